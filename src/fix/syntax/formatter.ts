// The settings of Prettier, Biome and .editorconfig that hold for a file. Settings in code are read, not run.
import { ts } from 'ts-morph';
import { firstFound } from '../../base/collections.js';
import { decode } from '../../base/encoding.js';
import { exactMatcher } from '../../base/globs.js';
import { baseName, folderOf, foldersUpFrom, join } from '../../base/paths.js';
import { kindAt, type FileSource } from '../../project/file-source.js';

/** What is absent has to be told from the file itself. */
export interface Formatting {
  width?: number;
  indent?: string;
  tabWidth: number;
  padding?: ' ' | '';
  trailingComma: ',' | '';
}

type Options = Record<string, unknown>;

interface Settings extends Options {
  prettier?: Settings | string;
  formatter?: Options;
  javascript?: { formatter?: Options };
  overrides?: { files?: string | string[]; excludeFiles?: string | string[]; options?: Options }[];
}

const SETTINGS_FILES = [
  ...['', '.json', '.json5', '.yaml', '.yml', '.toml', '.js', '.cjs', '.mjs', '.ts'].map((end) => `.prettierrc${end}`),
  ...['js', 'cjs', 'mjs', 'ts'].map((end) => `prettier.config.${end}`),
  'biome.json',
  'biome.jsonc',
  'package.json',
];

export function formattingOf(source: FileSource, file: string): Formatting | undefined {
  const editor = editorOptions(source, file);
  const candidates = foldersUpFrom(folderOf(file)).flatMap((folder) =>
    SETTINGS_FILES.map((name) => join(folder, name)),
  );
  const own = firstFound(candidates, (candidate) => formatterOptions(source, candidate, file));
  const numberOf = (...values: unknown[]): number | undefined => values.map(Number).find((value) => value > 0);
  const width = numberOf(own?.printWidth, own?.lineWidth, editor.max_line_length);
  if (!own && width === undefined) return undefined;

  const size = numberOf(own?.tabWidth, own?.indentWidth, editor.indent_size, editor.tab_width);
  const kind = own?.useTabs ?? own?.indentStyle ?? editor.indent_style ?? own?.usualIndentStyle;
  const hasTabs = kind === true || kind === 'tab';
  return {
    width,
    indent: hasTabs ? '\t' : size === undefined ? undefined : ' '.repeat(size),
    tabWidth: size ?? 2,
    padding: own?.bracketSpacing === undefined ? undefined : own.bracketSpacing ? ' ' : '',
    trailingComma: (own?.trailingComma ?? own?.trailingCommas) === 'none' ? '' : ',',
  };
}

function formatterOptions(source: FileSource, path: string, file: string): Options | undefined {
  const text = textAt(source, path);
  if (text === undefined) return undefined;
  const json = ts.parseConfigFileTextToJson(path, text);
  const all = json.error ? undefined : (json.config as Settings);
  if (baseName(path).startsWith('biome'))
    return { usualIndentStyle: all?.extends ? undefined : 'tab', ...all?.formatter, ...all?.javascript?.formatter };
  const settings = baseName(path) === 'package.json' ? all?.prettier : (all ?? optionsInCode(text));
  if (typeof settings !== 'object' || settings === null) return settings ? {} : undefined;
  const matches = (globs: unknown): boolean =>
    [globs].flat().some((glob) => typeof glob === 'string' && isMatch(glob, path, file));
  return (Array.isArray(settings.overrides) ? settings.overrides : [])
    .filter((override) => matches(override?.files) && !matches(override.excludeFiles))
    .reduce<Options>((merged, { options }) => ({ ...merged, ...options }), settings);
}

/** The plain values of YAML, TOML or a script, as far as they come before any overrides. */
function optionsInCode(text: string): Settings {
  const pairs = text
    .replace(/^\s*(#|\/\/).*|\boverrides\b[^]*/gm, '')
    .matchAll(/(\w+)['"]?[ \t]*[:=][ \t]*['"]?(\w+)/g);
  return Object.fromEntries(
    [...pairs].map(([, key, value]) => [key!, value === 'true' || (value !== 'false' && value)]),
  );
}

function editorOptions(source: FileSource, file: string): Options {
  let options: Options = {};
  for (const path of foldersUpFrom(folderOf(file)).map((folder) => join(folder, '.editorconfig'))) {
    const [preamble, ...sections] = (textAt(source, path) ?? '').split(/^[ \t]*\[(.+)\][ \t]*$/m);
    const pairs = sections
      .filter((_, index) => index % 2 === 1 && isMatch(sections[index - 1]!, path, file))
      .flatMap((section) => [...section.toLowerCase().matchAll(/^[ \t]*(\w+)[ \t]*=[ \t]*(\w+)/gm)]);
    options = { ...Object.fromEntries(pairs.map(([, key, value]) => [key!, value])), ...options };
    if (/^\s*root\s*=\s*true/im.test(preamble!)) break;
  }
  return options;
}

/** A glob without a slash holds in every folder below its settings file. */
function isMatch(glob: string, settingsFile: string, file: string): boolean {
  const below = file.slice(settingsFile.length - baseName(settingsFile).length);
  return exactMatcher([glob.replace(/^\//, '')])(glob.includes('/') ? below : baseName(file));
}

function textAt(source: FileSource, path: string): string | undefined {
  return kindAt(source, path) === 'file' ? decode(source.read(path)).text : undefined;
}
