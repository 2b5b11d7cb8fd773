// Spaces and wraps new import lists as the project's formatter would.
import { ts } from 'ts-morph';
import { firstFound } from '../../base/collections.js';
import { decode } from '../../base/encoding.js';
import { folderOf, foldersUpFrom, join } from '../../base/paths.js';
import { kindAt, type FileSource } from '../../project/file-source.js';
import { Edits } from './edits.js';
import { Parsed } from './parsed.js';
import { braces } from './style.js';

const USUAL_WIDTH = 80;
const SETTINGS_FILES = [
  ...['', '.json', '.json5', '.yaml', '.yml', '.toml', '.js', '.cjs', '.mjs', '.ts'].map((end) => `.prettierrc${end}`),
  ...['js', 'cjs', 'mjs', 'ts'].map((end) => `prettier.config.${end}`),
  'biome.json',
  'biome.jsonc',
  'package.json',
];
const LIST_ON_ONE_LINE = /^(?:import|export) [^{\r\n]*\{[^}\r\n]*\} from .*$/gm;

export function withListsWrapped(source: FileSource, file: string, before: string, after: string): string {
  const added = after.match(LIST_ON_ONE_LINE)?.filter((line) => !before.includes(line)) ?? [];
  const settings = added.length > 0 ? settingsFor(source, file) : undefined;
  if (settings === undefined) return after;
  // A shared configuration is not read, but the lines that it has left alone show its least width.
  const widest = Math.max(
    USUAL_WIDTH,
    ...(before.match(LIST_ON_ONE_LINE) ?? []).filter((line) => line.includes(',')).map(({ length }) => length),
  );
  const width = Number(/(?:print|line)Width\W+(\d+)/.exec(settings)?.[1] ?? widest);
  const comma = /trailingCommas?\W+none/.test(settings) ? '' : ',';

  const padding = /bracketSpacing\W+false/.test(settings) ? '' : undefined;

  const edits = new Edits(new Parsed(file, after));
  const { ast, style } = edits.parsed;
  for (const statement of ast.statements) {
    const list = ts.isImportDeclaration(statement)
      ? statement.importClause?.namedBindings
      : ts.isExportDeclaration(statement)
        ? statement.exportClause
        : undefined;
    const text = statement.getText();
    if (!list || !('elements' in list) || !added.includes(text) || text.includes('/*')) continue;
    const items = list.elements.map((element) => element.getText());
    const inLine = padding === undefined ? list.getText() : braces({ ...style, padding }, items);
    const fits = items.length < 2 || text.length - list.getWidth() + inLine.length <= width;
    edits.replace(list, fits ? inLine : `{\n${items.map((item) => style.indent + item).join(',\n')}${comma}\n}`);
  }
  return edits.wholeFile();
}

function settingsFor(source: FileSource, file: string): string | undefined {
  const candidates = foldersUpFrom(folderOf(file)).flatMap((folder) =>
    SETTINGS_FILES.map((name) => join(folder, name)),
  );
  return firstFound(candidates, (candidate) => {
    const text = kindAt(source, candidate) === 'file' ? decode(source.read(candidate)).text : undefined;
    const hasSettings = !candidate.endsWith('package.json') || /"prettier"\s*:\s*(\{|"[@a-z.])/.test(text ?? '');
    return hasSettings ? text : undefined;
  });
}
