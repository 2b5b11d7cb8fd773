import * as v from 'valibot';
import { described, strict } from '../../src/base/validation.js';
import { listOf } from '../../src/base/wording.js';
import type { Edge } from '../../src/graph/types.js';
import type { Suggestion } from '../../src/model/report.js';
import { evidence, locate, manual, type Rule, type RuleFinding } from '../rule.js';
import { breachFinder, type Breach } from './breaches.js';
import type { PublicImport } from './public-imports.js';
import { Replacements, type Replacement } from './replacement.js';

export const privateImport: Rule<{ folders: string[] }> = {
  name: 'private-import',
  description: 'An import that goes past the public entry of a package or a folder.',
  defaultLevel: 'off',
  options: strict({
    folders: v.optional(
      described(v.array(v.string()), 'Globs of folders that are imported only through their index.'),
      [],
    ),
  }),
  globOptions: ['folders'],
  check({ graph, options }) {
    const breachOf = breachFinder(graph, options.folders);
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
    message: `The import of ${fact.specifier} ${breach.what}.`,
    related: entry ? [evidence(entry.module, { line: 1, column: 1 }, `is what ${breach.unit} offers`)] : [],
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
  const taken = [...names].flatMap(([old, name]) =>
    name === '*' ? [] : old === name || old === 'default' ? name : `${old}, which is called ${name} there,`,
  );
  const title = `Import ${taken.length > 0 ? `${listOf(taken)} from ` : ''}${specifier === undefined ? module.file : `"${specifier}"`} instead.`;
  if (closesCycle)
    return manual(
      `${title} That would close a cycle, since ${module.file} loads ${from.file}: remove that dependency first.`,
    );
  if (lacksDependency !== undefined) return manual(`${title} For that, ${lacksDependency} has to depend on ${unit}.`);
  const caveat = isBuilt ? ` That may load a build of ${unit}, and not this source.` : '';
  return { title: title + caveat, fix: !isAutomatic ? 'manual' : isBuilt ? 'unsafe' : 'safe' };
}

/** The index of a folder, or the main entry of a package. */
function mainPublicImport({ unit, publicImports, edge }: Breach): PublicImport | undefined {
  return publicImports.find(({ specifier }) => specifier === unit || unit !== edge.to.home?.name);
}

function adviceToOffer(breach: Breach, replacements: Replacements): string {
  const { edge, unit, publicImports } = breach;
  const publicImport = mainPublicImport(breach);
  const names = edge.fact.names
    .map(({ name }) => name)
    .filter(
      (name) =>
        name !== '*' &&
        name !== 'default' &&
        !(publicImport && replacements.publicName(edge, name, publicImport.module).length > 0),
    );
  const needed = names.length > 0 ? listOf(names) : 'what is needed';
  if (publicImports.length === 0)
    return `${unit} offers nothing to import. Move ${needed} into a package that both import.`;
  const file = publicImport?.module.file ?? `an entry of ${unit}`;
  const entry = publicImport?.specifier === undefined ? 'there' : `"${publicImport.specifier}"`;
  return names.length > 0
    ? `Export ${needed} from ${file} and import it from ${entry}, or move the code that needs it into ${unit}.`
    : `See that ${file} exports what is needed, and import it from ${entry}.`;
}
