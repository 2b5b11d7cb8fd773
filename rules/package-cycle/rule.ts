import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import {
  againstMainDirection,
  dependenciesAmong,
  foldersMatching,
  packageUnits,
  unitGroups,
  weightOf,
  weightOfAll,
  type Dependency,
  type UnitGroup,
  type UnitOf,
} from '../../src/analysis/units.js';
import { compareText, unique } from '../../src/base/collections.js';
import { listOption, strict } from '../../src/base/validation.js';
import { count, listOf } from '../../src/base/wording.js';
import { describeEdge, namedImportsOf } from '../../src/graph/edge-wording.js';
import type { Edge } from '../../src/graph/types.js';
import { EDGE_KINDS } from '../../src/model/edge-kinds.js';
import { evidence, locate, manual, type Messages, type Rule, type RuleFinding } from '../rule.js';

const MESSAGES = {
  finding: (kind: Kind, units: readonly string[], against: number, all: number) =>
    `${count(units.length, kind)} import each other: ${listOf(units, 6)}. ${against} of the ${all} imports between them ${against === 1 ? 'runs' : 'run'} against the main direction.`,
  remove: (kind: Kind, { from, to, edges }: Dependency, imported: string) =>
    `Remove ${count(edges.length, 'import')} of ${to} in ${from}: move ${imported} into ${from}, or into a ${kind} that both import.`,
} satisfies Messages;

type Kind = 'package' | 'folder';

const MAX_IMPORTS_SHOWN = 100;

export const packageCycle: Rule<{ folders: string[] }> = {
  name: 'package-cycle',
  description: 'Packages or folders that import each other.',
  defaultLevel: 'off',
  exemptsImports: true,
  options: strict({
    folders: listOption('Globs of folders that count as packages do, such as src/features/*.'),
  }),
  globOptions: ['folders'],
  check({ graph, options, isExempt }) {
    const edges = graph.edges(EDGE_KINDS).filter(({ from }) => !from.isTest);
    const foldersAround = foldersMatching(options.folders);
    const groupsOf = (unitOf: UnitOf): UnitGroup[] => {
      // Only imports on a cycle are asked about, so that a comment on any other import shows up as unused.
      const cyclic = unitGroups(dependenciesAmong(edges, unitOf)).flatMap(edgesIn);
      return unitGroups(
        dependenciesAmong(
          cyclic.filter((edge) => !isExempt(edge)),
          unitOf,
        ),
      );
    };
    const ofFolders = groupsOf((module) => foldersAround(module)[0]);
    // The globs may match the packages' own folders.
    const told = new Set(ofFolders.flatMap(edgesIn));
    const ofPackages = groupsOf(packageUnits(graph.modules)).filter(
      (group) => !edgesIn(group).every((edge) => told.has(edge)),
    );
    return [
      ...ofPackages.map((group) => report(graph, group, 'package')),
      ...ofFolders.map((group) => report(graph, group, 'folder')),
    ];
  },
};

function edgesIn({ dependencies }: Pick<UnitGroup, 'dependencies'>): Edge[] {
  return dependencies.flatMap(({ edges }) => edges);
}

function report({ roles }: AnalysedGraph, { units, dependencies }: UnitGroup, kind: Kind): RuleFinding {
  const against = againstMainDirection(dependencies, (one) => weightOfAll(one, roles)).sort(
    (a, b) => a.edges.length - b.edges.length,
  );
  const [all, few] = [edgesIn({ dependencies }), edgesIn({ dependencies: against })];
  const shipped = dependencies.filter(({ edges }) => edges.some(({ from }) => roles.ships(from)));
  return {
    ...locate(few[0]!.from, few[0]!.fact),
    message: MESSAGES.finding(kind, units, few.length, all.length),
    priority: unitGroups(shipped).length > 0 ? 'normal' : 'low',
    related: few.slice(0, MAX_IMPORTS_SHOWN).map((edge) => evidence(edge.from, edge.fact, describeEdge(edge))),
    suggestions: against.map((dependency) => manual(adviceOn(dependency, kind))),
    data: {
      units,
      files: unique(all.map(({ from }) => from.file)).sort(compareText),
      imports: dependencies.flatMap((dependency) =>
        dependency.edges.map((edge) => ({
          from: edge.from.file,
          to: edge.to.file,
          line: edge.fact.line,
          units: [dependency.from, dependency.to],
          weight: weightOf(edge, roles),
          isAgainst: against.includes(dependency),
        })),
      ),
    },
    rank: 1 / (units.length + 1),
  };
}

function adviceOn(dependency: Dependency, kind: Kind): string {
  const names = unique(dependency.edges.flatMap(namedImportsOf));
  const files = unique(dependency.edges.map(({ to }) => to.file));
  return MESSAGES.remove(kind, dependency, names.length > 0 ? listOf(names) : listOf(files, 2));
}
