import * as v from 'valibot';
import { described, strict } from '../../src/base/validation.js';
import { listOf } from '../../src/base/wording.js';
import type { Edge } from '../../src/graph/types.js';
import type { Suggestion } from '../../src/model/report.js';
import { evidence, locate, manual, type Rule, type RuleFinding } from '../rule.js';
import { breachFinder, type Breach } from './breaches.js';
import type { Door } from './doors.js';
import { Replacements, type Replacement } from './replacement.js';

export const privateImport: Rule<{ folders: string[] }> = {
  name: 'private-import',
  description: 'An import that goes past the public face of a package or a folder.',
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
  const { edge, doors } = breach;
  const { from, to, fact } = edge;
  const found = replacements.of(edge, doors);
  const face = found ?? mainDoor(breach);
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    topic: breach.unit,
    message: `The import of ${fact.specifier} ${breach.what}.`,
    related: face ? [evidence(face.module, { line: 1, column: 1 }, `is what ${breach.unit} offers`)] : [],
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
function mainDoor({ unit, doors, edge }: Breach): Door | undefined {
  return doors.find(({ specifier }) => specifier === unit || unit !== edge.to.home?.name);
}

function adviceToOffer(breach: Breach, replacements: Replacements): string {
  const { edge, unit, doors } = breach;
  const door = mainDoor(breach);
  const names = edge.fact.names
    .map(({ name }) => name)
    .filter(
      (name) =>
        name !== '*' && name !== 'default' && !(door && replacements.publicName(edge, name, door.module).length > 0),
    );
  const needed = names.length > 0 ? listOf(names) : 'what is needed';
  if (doors.length === 0) return `${unit} offers nothing to import. Move ${needed} into a package that both import.`;
  const file = door?.module.file ?? `an entry of ${unit}`;
  const face = door?.specifier === undefined ? 'there' : `"${door.specifier}"`;
  return names.length > 0
    ? `Export ${needed} from ${file} and import it from ${face}, or move the code that needs it into ${unit}.`
    : `See that ${file} exports what is needed, and import it from ${face}.`;
}
