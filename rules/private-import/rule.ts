import * as v from 'valibot';
import { described, listOption, strict } from '../../src/base/validation.js';
import { namedImportsOf } from '../../src/graph/edge-wording.js';
import type { Edge } from '../../src/graph/types.js';
import type { ImportFact } from '../../src/model/facts.js';
import type { Suggestion } from '../../src/model/report.js';
import { evidence, locate, manual, sentences, type Rule, type RuleFinding } from '../rule.js';
import { breachFinder, type Boundaries, type Breach } from './breaches.js';
import { MESSAGES } from './messages.js';
import type { PublicImport } from './public-imports.js';
import { Replacements, type Replacement } from './replacement.js';

export const privateImport: Rule<Boundaries> = {
  name: 'private-import',
  description: 'An import that goes past the public entry of a package or a folder.',
  defaultLevel: 'off',
  options: strict({
    folders: listOption('Globs of folders that are imported only through their index.'),
    entries: v.optional(described(v.array(v.string()), "The names of a folder's public files, or globs of them."), [
      'index',
    ]),
  }),
  globOptions: ['folders'],
  importPolicy({ graph, options }) {
    const breachOf = breachFinder(graph, options);
    return (from, to) =>
      from.home === to.home
        ? !breachOf({ from, to, fact: { specifier: '.' } as ImportFact, kind: 'load' })
        : !to.home?.isMember || to.home.publicEntries.some(({ module }) => module.file === to.file);
  },
  check({ graph, options }) {
    const breachOf = breachFinder(graph, options);
    const replacements = new Replacements(graph);
    return graph.modules
      .flatMap(({ imports }) => imports)
      .flatMap((link) => {
        const breach = breachOf(link);
        return breach ? report(breach, replacements) : [];
      });
  },
};

function report(breach: Breach, replacements: Replacements): RuleFinding {
  const { edge, publicImports } = breach;
  const { from, to, fact } = edge;
  const found = replacements.of(edge, publicImports);
  const entry = found ?? mainPublicImport(breach);
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    topic: breach.unit,
    message: MESSAGES[breach.kind](fact.specifier, breach.unit),
    related: entry ? [evidence(entry.module, { line: 1, column: 1 }, MESSAGES.entry(breach.unit))] : [],
    suggestions: [found ? adviceToUse(edge, breach.unit, found) : manual(adviceToOffer(breach, replacements))],
    data: {
      unit: breach.unit,
      target: to.file,
      ...(found && { replacement: { file: found.module.file, specifier: found.specifier, names: [...found.names] } }),
    },
  };
}

function adviceToUse(
  { from }: Edge,
  unit: string,
  { module, specifier, names, lacksDependency, isBuilt, closesCycle, isAutomatic }: Replacement,
): Suggestion {
  const source = specifier === undefined ? module.file : `"${specifier}"`;
  const taken = [...names].filter(([, name]) => name !== '*');
  const title = taken.length > 0 ? MESSAGES.importNames(taken, source) : MESSAGES.importModule(source);
  if (closesCycle) return manual(sentences(title, MESSAGES.closesCycle(module.file, from.file)));
  if (lacksDependency !== undefined) return manual(sentences(title, MESSAGES.addDependency(lacksDependency, unit)));
  const fix = !isAutomatic ? 'manual' : isBuilt ? 'unsafe' : 'safe';
  return { title: sentences(title, isBuilt && MESSAGES.mayLoadBuild(unit)), fix };
}

/** The index of a folder, or the main entry of a package. */
function mainPublicImport({ unit, publicImports, edge }: Breach): PublicImport | undefined {
  return publicImports.find(({ specifier }) => specifier === unit || unit !== edge.to.home?.name);
}

function adviceToOffer(breach: Breach, replacements: Replacements): string {
  const { edge, unit, publicImports } = breach;
  const publicImport = mainPublicImport(breach);
  const names = namedImportsOf(edge).filter(
    (name) => !(publicImport && replacements.publicName(edge, name, publicImport.module).length > 0),
  );
  if (publicImports.length === 0 && breach.kind === 'intoProject') return MESSAGES.useAlias(edge.to.file);
  if (publicImports.length === 0) return MESSAGES.noEntry(unit, names);
  return names.length > 0 ? MESSAGES.exportNames(unit, names, publicImport) : MESSAGES.exportNeeded(unit, publicImport);
}
