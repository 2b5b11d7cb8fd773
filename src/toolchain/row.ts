// A tool that is described by where its configuration names entries and aliases.

import { folderOf, foldersUpFrom, isWithin, join, pathBelow, withoutExtension } from '../base/paths.js';
import { hasSourceExtension } from '../project/file-kinds.js';
import { objectOr, stringsOf, type JsonObject } from '../project/json.js';
import { aliasesFrom } from './aliases.js';
import { optionValues, operandsOf, type Invocation } from './commands.js';
import { isWritten, itemsIn, valuesAt } from './config/unknown.js';
import { inEachMode } from './modes.js';
import { inOrder, startsAt, type Setup, type Start } from './setup.js';
import type { Site } from './site.js';
import type { Tool } from './tool.js';

/** Keys are dotted paths into the configuration, with `*` for any key. Paths and globs start at the package. */
export interface Row extends Omit<Tool, 'read'> {
  /** Its configurations; those that are scripts without their extension. One of the three tells that it is used. */
  files?: string[];
  packages?: string[];
  /** The files that these are given take the place of `entries`. */
  programs?: string[];
  /** Keys that hold an entry, a list of them, or a table of them by name. */
  entries?: string[];
  usualEntries?: unknown[];
  /** Globs of the files that are loaded, in this order, before anything else. */
  first?: string[];
  /** Globs of the files that it loads for lying where they do, and what they are called. */
  routes?: { globs: string[]; noun: string };
  /** Keys that hold aliases, and the aliases that it always has. */
  aliases?: string[];
  folders?: Record<string, string>;
  /** Keys that say where the entries are built to. */
  output?: { folder: string; file?: string; usualFolder?: string };
  /** It compiles each file by itself, so that being among its entries makes no start. */
  isUnbundled?: boolean;
  /** Its entries share chunks, whose files run in the order that the first entry to load them gives. */
  sharesChunks?: boolean;
  setup?: Setup;
  /** What depends on the package or on the configuration. */
  adjust?(config: JsonObject, site: Site, run?: Invocation): Partial<Row>;
}

const FILE_OPTIONS = ['-o', '--file', '--outfile'];
const FOLDER_OPTIONS = ['-d', '--dir', '--outdir', '--out-dir'];
const VALUED_OPTIONS = [...FILE_OPTIONS, ...'-c --config -p --plugin -e --external --inject --watch'.split(' ')];
const ENVIRONMENT = { command: 'build', mode: 'production', env: 'production' };
/** A longer list was made from a folder, and holds helpers too. */
const MAX_LISTED_ENTRIES = 20;

export function toolOf(row: Row): Tool {
  const { name, replaces, files = [], packages = [], programs = [] } = row;
  return {
    name,
    replaces,
    async read(site) {
      const runs = site.runs(...programs);
      const usual = site.first(...files) ?? site.config(...files);
      const configs = site.configs(runs, usual);
      if (configs.length + runs.length === 0 && !site.dependsOn(...packages)) return [];
      const setups: Setup[] = [];
      for (const file of usual === undefined ? [undefined, ...configs] : configs) {
        const read = async (run?: Invocation): Promise<Setup[]> => {
          const parts = itemsIn(await site.valueFor(run, file, ENVIRONMENT)).map(objectOr);
          return (parts.length > 0 ? parts : [{}]).map((config) =>
            setupOf({ ...row, ...row.adjust?.(config, site, run) }, site, config, file, run),
          );
        };
        setups.push(...(await inEachMode(file, usual, runs, read)));
      }
      return setups.filter(({ starts, aliases }) => starts!.length + aliases!.length > 0);
    },
  };
}

function setupOf(row: Row, site: Site, config: JsonObject, file: string | undefined, run?: Invocation): Setup {
  const at = (keys: readonly string[] = []): unknown[] => keys.flatMap((key) => valuesAt(config, key));
  const given = run
    ? [...operandsOf(run, VALUED_OPTIONS), ...optionValues(run, '--input', '--entry')]
        .filter((word) => (hasSourceExtension(word) || word.includes('*')) && !word.includes(' '))
        .map((word) => word.replace(/^[\w/-]+=/, ''))
    : [];
  const written = [given, itemsIn(at(row.entries))].find(({ length }) => length > 0) ?? row.usualEntries ?? [];
  const base = given.length > 0 ? run!.cwd : site.folder;
  const [first, why] = [
    site.glob(row.first ?? []),
    `an entry of ${given.length > 0 ? run!.origin : (file ?? row.name)}`,
  ];

  const listed = site.glob(stringsOf(written), base);
  const named = written.filter(isWritten).flatMap((table) => Object.entries(table));
  const sequences = [...listed.map((path) => [path]), ...named.map(([, point]) => filesOfEntry(site, point))];
  const isGuess = sequences.length > MAX_LISTED_ENTRIES || stringsOf(written).join().includes('*');
  const entries = (row.sharesChunks ? [sequences.flat()] : sequences).flatMap((paths) =>
    inOrder([...first, ...paths], why).slice(first.length),
  );
  const routes = site.glob(row.routes?.globs ?? []).filter((path) => site.holds(path));
  const starts: Start[] = [
    ...inOrder(first, `loaded by ${row.name}`),
    ...(row.isUnbundled ? [] : entries).map((start) => ({ ...start, isGuess })),
    ...startsAt(routes, row.routes?.noun ?? '', first).map((start) => ({ ...start, isGuess: true })),
  ];
  const top = commonFolderOf(listed);
  const names = [...listed.map((path) => withoutExtension(pathBelow(top, path))), ...named.map(([name]) => name)];
  return {
    ...row.setup,
    config: file,
    aliases: [
      ...at(row.aliases).flatMap((table) => aliasesFrom(table, site.bundlerAnchor())),
      ...aliasesFrom(row.folders, site.anchor()),
    ],
    starts,
    outputs: row.output && outputsOf(row.output, site, config, run, names, sequences),
  };
}

/** `'a.js'`, `['polyfill.js', 'a.js']` or `{ import: 'a.js' }` */
function filesOfEntry(site: Site, point: unknown): string[] {
  return site.paths(objectOr(point).import ?? point);
}

function outputsOf(
  { folder, file, usualFolder }: NonNullable<Row['output']>,
  site: Site,
  config: JsonObject,
  run: Invocation | undefined,
  names: readonly string[],
  sequences: readonly string[][],
): Setup['outputs'] {
  const places = (key: string | undefined, options: string[]): string[] =>
    site.paths([key && valuesAt(config, key), run && optionValues(run, ...options)]);
  const folders = places(folder, FOLDER_OPTIONS);
  const files = sequences.length === 1 ? places(file, FILE_OPTIONS).map(withoutExtension) : [];
  return sequences.flatMap((paths, index) => {
    const stems = (folders.length > 0 ? folders : site.paths(usualFolder)).map((top) => join(top, names[index]!));
    return paths.slice(-1).flatMap((source) => [...files, ...stems].map((stem): [string, string] => [stem, source]));
  });
}

function commonFolderOf(files: readonly string[]): string {
  return foldersUpFrom(folderOf(files[0] ?? '')).find((folder) => files.every((file) => isWithin(folder, file))) ?? '';
}
