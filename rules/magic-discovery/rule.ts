import { escapeGlob, exactMatcher } from '../../src/base/globs.js';
import { folderOf, foldersUpFrom, isWithin, join, pathBelow } from '../../src/base/paths.js';
import { count, listOf } from '../../src/base/wording.js';
import type { Graph } from '../../src/graph/graph.js';
import { servesAs } from '../../src/graph/roles.js';
import type { Module } from '../../src/graph/types.js';
import { OUTPUT_PREFIX } from '../../src/libraries/path-hints.js';
import type { Discovery } from '../../src/model/facts.js';
import { evidence, locate, manual, type Messages, type Rule, type RuleFinding } from '../rule.js';

const MESSAGES = {
  finding: (call: string, files: number, folder: string) =>
    `${call} lists source files, which are then loaded. No tool can see who uses them, and any new file there is run. Today it finds ${count(files, 'file')} in ${folder || 'the root'}.`,
  loads: 'loads them',
  found: 'is found',
  importByName: (files: string[]) => `Import ${listOf(files, 8)} by name, and keep an explicit list.`,
  register: 'Or export a register() function, and let the entry call it for each.',
} satisfies Messages;

const MAX_FILES_SHOWN = 20;

export const magicDiscovery: Rule = {
  name: 'magic-discovery',
  description: "Code that lists a folder of the project's source, and loads what it finds.",
  defaultLevel: 'off',
  check: ({ graph }) =>
    graph.modules.flatMap((module) =>
      searchesIn(graph, module).flatMap((search) => {
        const found = foundBy(module, search, graph.modules);
        return found.length > 0 ? report(module, search, found) : [];
      }),
    ),
};

interface Search extends Discovery {
  /** Where `load` is. */
  loader: Module;
}

function searchesIn({ names }: Graph, module: Module): Search[] {
  const { discoveries } = module.facts;
  if (!discoveries || module.isTest) return [];
  const throughHelpers = discoveries.folderArguments.flatMap(({ callee, index, paths, ...call }) => {
    const target = names.resolve(module, callee);
    if (target?.kind !== 'binding' || target.path.length > 0) return [];
    const helper = target.module.facts.discoveries?.helpers.find(
      (one) => one.index === index && one.ref === target.binding.name,
    );
    const patterns = paths.flatMap((path) => helper?.patterns.map((glob) => `${path}/${glob}`) ?? []);
    return helper ? { ...helper, ...call, patterns, loader: target.module } : [];
  });
  return [...discoveries.listings.map((listing) => ({ ...listing, loader: module })), ...throughHelpers];
}

function foundBy(lister: Module, { patterns, endings, inEach }: Discovery, modules: readonly Module[]): Module[] {
  const home = lister.home?.folder ?? '';
  // What runs may be compiled, and lists what is compiled.
  const globs = patterns.flatMap((glob) =>
    glob.startsWith('./')
      ? join(escapeGlob(folderOf(lister.file)), glob)
      : [glob, glob.replace(OUTPUT_PREFIX, 'src/'), glob.replace(OUTPUT_PREFIX, '')].map((one) =>
          join(escapeGlob(home), one),
        ),
  );
  const candidates = modules.filter(
    (module) => module !== lister && module.home === lister.home && !module.isTest && !servesAs(module, 'migration'),
  );
  const namesOf = ({ file }: Module): string[] => [file, file.replace(/\.([cm]?)tsx?$/, '.$1js')];
  const matching = (suffix: string): Module[] => {
    const matches = exactMatcher(globs.flatMap((glob) => (suffix === '' || glob.endsWith('/*') ? glob + suffix : [])));
    return candidates.filter((module) => namesOf(module).some(matches));
  };
  if (inEach !== undefined) return [inEach, `${inEach}.*`, `${inEach}/index.*`].flatMap(matching);
  // A listing also holds folders, which are loaded by their index, or else by a file in each.
  const direct = [...matching(''), ...matching('/index.*')];
  return (direct.length > 0 ? direct : matching('/**')).filter(
    (module) => endings.length === 0 || namesOf(module).some((name) => endings.some((ending) => name.endsWith(ending))),
  );
}

function report(module: Module, { text, load, loader, ...place }: Search, found: readonly Module[]): RuleFinding {
  const common = foldersUpFrom(folderOf(found[0]!.file)).find((folder) =>
    found.every(({ file }) => isWithin(folder, file)),
  )!;
  const names = found.map(({ file }) => pathBelow(common, file));
  return {
    ...locate(module, place),
    statementLine: place.statementLine,
    symbol: text,
    message: MESSAGES.finding(text, found.length, common),
    related: [
      ...(loader === module && load.line === place.line ? [] : [evidence(loader, load, MESSAGES.loads)]),
      ...found.slice(0, MAX_FILES_SHOWN).map((one) => evidence(one, { line: 1, column: 1 }, MESSAGES.found)),
    ],
    suggestions: [manual(MESSAGES.importByName(names)), manual(MESSAGES.register)],
    data: { found: found.map(({ file }) => file) },
  };
}
