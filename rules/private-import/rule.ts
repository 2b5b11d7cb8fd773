import * as v from 'valibot';
import { described, strict } from '../../src/base/validation.js';
import { listOf } from '../../src/base/wording.js';
import { isEdge, type Import } from '../../src/graph/types.js';
import type { Suggestion } from '../../src/model/report.js';
import { evidence, locate, manual, type Rule, type RuleFinding } from '../rule.js';
import { breachFinder, type Breach } from './breaches.js';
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
        return breach ? report(link, breach, replacements) : [];
      });
  },
};

function report(link: Import, breach: Breach, replacements: Replacements): RuleFinding {
  const { from, fact } = link;
  const found = isEdge(link) ? replacements.of(link, breach.doors) : undefined;
  const face = found ?? breach.doors[0];
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    topic: breach.unit,
    message: `The import of ${fact.specifier} ${breach.what}.`,
    related: face ? [evidence(face.module, { line: 1, column: 1 }, `is what ${breach.unit} offers`)] : [],
    suggestions: [found ? adviceToUse(link, breach.unit, found) : manual(adviceToOffer(link, breach, replacements))],
    data: {
      unit: breach.unit,
      ...(found && { replacement: { file: found.module.file, specifier: found.specifier, names: [...found.names] } }),
    },
  };
}

function adviceToUse(
  { from }: Import,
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

function adviceToOffer(link: Import, { unit, doors }: Breach, replacements: Replacements): string {
  const [door] = doors;
  const missing = link.fact.names
    .map(({ name }) => name)
    .filter((name) => !door || !isEdge(link) || replacements.publicName(link, name, door.module).length === 0);
  const names = missing.filter((name) => name !== '*' && name !== 'default');
  const needed = names.length > 0 ? listOf(names) : 'what is needed';
  if (!door) return `${unit} offers nothing to import. Move ${needed} into a package that both import.`;
  const face = door.specifier === undefined ? door.module.file : `"${door.specifier}"`;
  return names.length > 0
    ? `Export ${needed} from ${door.module.file} and import it from ${door.specifier === undefined ? 'there' : face}, or move the code that needs it into ${unit}.`
    : `Take what is needed from ${face}, and export it in ${door.module.file} if it is not there yet.`;
}
