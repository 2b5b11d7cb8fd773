// A file that uses names which its framework imports for it is read again, with those imports added.
import path from 'node:path';
import { getOrCreate, memoize } from '../base/collections.js';
import { baseName, folderOf, join, withoutExtension } from '../base/paths.js';
import { camelCase, wordsOf } from '../base/wording.js';
import type { ParsedFile } from '../graph/builds.js';
import { AUTO_IMPORT_MODULE } from '../libraries/build-tools.js';
import type { AddedImport, ModuleFacts } from '../model/facts.js';
import { SOURCE_EXTENSIONS } from '../project/file-kinds.js';
import type { AutoImports } from '../toolchain/setup.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import type { FactReader } from './read-facts.js';

type Parsed = Omit<ParsedFile, 'format'>;
/** The file and the export that each name stands for. */
type Offers = Map<string, [file: string, name: string]>;

export async function withAutoImports(sources: Parsed[], { setups }: Toolchain, reader: FactReader): Promise<Parsed[]> {
  const all = setups.flatMap(({ autoImports = [] }) => autoImports);
  if (all.length === 0) return sources;
  const byFile = new Map(sources.map((parsed) => [parsed.file, parsed]));
  const offersOf = memoize((own: AutoImports) => offersIn(own.files, byFile));
  const added = sources.flatMap(({ file, facts }): [string, AddedImport[]][] => {
    const own = facts.isEsSyntax && !facts.problem ? all.find(({ appliesTo }) => appliesTo(file)) : undefined;
    const imports = own ? importsFor(file, facts, own, offersOf(own)) : [];
    return imports.length > 0 ? [[file, imports]] : [];
  });
  for (const parsed of await reader.factsWith(added)) byFile.set(parsed.file, parsed);
  return [...byFile.values()];
}

function offersIn(files: readonly string[], byFile: ReadonlyMap<string, Parsed>): Offers {
  const offers: Offers = new Map();
  const reached = new Set(files);
  for (const file of reached) {
    const { exports = [], starExports = [], imports = [] } = byFile.get(file)?.facts ?? {};
    const stem = baseName(withoutExtension(file).replace(/\/index$/, ''));
    const defaultName = /[-_.]/.test(stem) ? camelCase(wordsOf(stem)) : stem;
    for (const { name, typeOnly } of exports)
      if (!typeOnly) getOrCreate(offers, name === 'default' ? defaultName : name, () => [file, name]);
    for (const index of starExports) {
      const base = join(folderOf(file), imports[index]!.specifier.replace(/\.js$/, ''));
      const paths = [base, ...SOURCE_EXTENSIONS.flatMap((type) => [`${base}.${type}`, `${base}/index.${type}`])];
      reached.add(paths.find((one) => byFile.has(one)) ?? file);
    }
  }
  return offers;
}

/** The imports of tags go above those that are written, and the others below. */
function importsFor(file: string, facts: ModuleFacts, own: AutoImports, offers: Offers): AddedImport[] {
  const asked = facts.imports
    .filter(({ specifier, syntax }) => syntax === 'import' && AUTO_IMPORT_MODULE.test(specifier))
    .flatMap(({ names, line, specifier }) =>
      names
        .filter(({ use }) => use !== 'type')
        .map(({ name, local = name }) => ({ name: specifier === '#components' ? `<${name}` : name, local, line })),
    );
  const free = (facts.freeNames ?? [])
    .filter(([name]) => !own.isOnRequest || name.startsWith('<'))
    .map(([name, line]) => ({ name, local: name.replace('<', ''), line }));
  return [...free, ...asked].flatMap(({ name, local, line }, index, { length }): AddedImport | [] => {
    const isTag = name.startsWith('<');
    const isLazy = name.startsWith('<Lazy');
    const component = isTag ? own.components?.get(name.slice(isLazy ? '<Lazy'.length : 1).toLowerCase()) : undefined;
    const [target, exported] = component === undefined ? (offers.get(name) ?? []) : [component, 'default'];
    if (target === undefined || target === file) return [];
    const specifier = path.posix.relative(`/${folderOf(file)}`, `/${target}`).replace(/^(?!\.\.\/)/, './');
    // A server's component is fetched when it is shown.
    const loadsLater = isLazy || /\.(server|island)\.|\/islands\//.test(component ?? '');
    return {
      specifier,
      name: loadsLater ? undefined : exported,
      local,
      line,
      turn: isTag ? index - length : index + 1,
    };
  });
}
