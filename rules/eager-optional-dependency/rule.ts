import { isBuiltin } from 'node:module';
import { groupBy, unique } from '../../src/base/collections.js';
import { isSureToLoad, type Edge, type Home, type Import, type Module } from '../../src/graph/types.js';
import { objectOr } from '../../src/project/json.js';
import { subpathTargets } from '../../src/project/package-targets.js';
import { splitSpecifier } from '../../src/project/packages.js';
import { evidence, locate, manual, type Messages, type Rule, type RuleFinding } from '../rule.js';

const MESSAGES = {
  finding: (name: string, kind: 'peer' | 'dependency', home: Home, entry: Module) =>
    `${name} is an optional ${kind} of ${home.name || 'the package'}, but its main entry ${entry.file} loads it for everyone. Without ${name}, importing the package fails.`,
  loads: ({ file }: Module) => `loads ${file}`,
  requireLazily: (specifier: string) => `Load it where it is used, with require('${specifier}').`,
  importLazily: (specifier: string) => `Load it where it is used, with await import('${specifier}').`,
  offerSubpath: (file = 'the code that needs it') =>
    `Or offer ${file} under a subpath of "exports", and keep it out of the main entry.`,
  takeParameter: (name: string) => `Or take what ${name} provides as a parameter, so that only its users import it.`,
} satisfies Messages;

export const eagerOptionalDependency: Rule = {
  name: 'eager-optional-dependency',
  description: "An optional dependency that a package's main entry loads for everyone.",
  defaultLevel: 'off',
  check({ graph }) {
    const findings = unique(graph.modules.flatMap(({ home }) => home ?? [])).flatMap(eagerLoadsIn);
    // The entries of several packages may lead to one import.
    const byPlace = groupBy(findings, ({ file, symbol }) => `${file}\0${symbol}`);
    return [...byPlace.values()].map((same) => same.toSorted((a, b) => a.related.length - b.related.length)[0]!);
  },
};

/** The kind of each, by name. An optional peer that is also a plain dependency is always there. */
export function optionalDependenciesOf({ manifest }: Pick<Home, 'manifest'>): Map<string, 'peer' | 'dependency'> {
  const peers = Object.entries(objectOr(manifest.peerDependenciesMeta)).filter(
    ([name, meta]) => objectOr(meta).optional === true && !dependsOn({ manifest }, name),
  );
  return new Map([
    ...peers.map(([name]) => [name, 'peer'] as const),
    ...Object.keys(objectOr(manifest.optionalDependencies)).map((name) => [name, 'dependency'] as const),
  ]);
}

function eagerLoadsIn(home: Home): RuleFinding[] {
  const optional = optionalDependenciesOf(home);
  const entries =
    optional.size > 0 ? home.publicEntries.filter(({ subpath, isUsual }) => subpath === '.' && isUsual) : [];
  const loadedBy = new Map<Module, Edge | undefined>(entries.map(({ module }) => [module, undefined]));
  const findings: RuleFinding[] = [];
  for (const module of loadedBy.keys()) {
    const told = new Set<string>();
    for (const link of module.imports.filter((one) => isSureToLoad(one) && !one.isWorker)) {
      const { to, fact, external } = link;
      const [name] = splitSpecifier(specifierOf(link));
      // Another package of the workspace brings its own dependencies along.
      const isOptional = optional.has(name) && (module.home === home || !dependsOn(module.home, name));
      if (isOptional && to?.home !== home && (to ?? external) && !isBuiltin(fact.specifier)) {
        if (!told.has(name)) findings.push(report(link, name, optional.get(name)!, home, loadedBy));
        told.add(name);
      } else if (to && !loadedBy.has(to)) {
        loadedBy.set(to, link as Edge);
      }
    }
  }
  return findings;
}

/** `imports` may give a package another name. */
function specifierOf({ from: { home }, fact: { specifier } }: Import): string {
  const targets =
    home && specifier.startsWith('#') ? subpathTargets(home, specifier, { syntax: 'import', conditions: [] }) : [];
  return targets.length === 1 ? targets[0]! : specifier;
}

function dependsOn(home: Pick<Home, 'manifest'> | undefined, name: string): boolean {
  return Object.hasOwn(objectOr(home?.manifest.dependencies), name);
}

function report(
  { from, fact }: Import,
  name: string,
  kind: 'peer' | 'dependency',
  home: Home,
  loadedBy: ReadonlyMap<Module, Edge | undefined>,
): RuleFinding {
  const chain: Edge[] = [];
  for (let edge = loadedBy.get(from); edge; edge = loadedBy.get(edge.from)) chain.unshift(edge);
  const entry = chain[0]?.from ?? from;
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: name,
    topic: name,
    priority: 'high',
    message: MESSAGES.finding(name, kind, home, entry),
    related: chain.map((edge) => evidence(edge.from, edge.fact, MESSAGES.loads(edge.to))),
    suggestions: [
      manual(
        fact.syntax === 'require' ? MESSAGES.requireLazily(fact.specifier) : MESSAGES.importLazily(fact.specifier),
      ),
      manual(MESSAGES.offerSubpath(from === entry ? undefined : from.file)),
      manual(MESSAGES.takeParameter(name)),
    ],
    data: { chain: [entry, ...chain.map(({ to }) => to)].map(({ file }) => file) },
  };
}
