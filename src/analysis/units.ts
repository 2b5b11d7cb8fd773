// Cycles between sets of files: packages or folders.
import { compareText, getOrCreate, groupBy, memoize, unique } from '../base/collections.js';
import { exactMatcher } from '../base/globs.js';
import { folderOf, foldersUpFrom } from '../base/paths.js';
import type { Edge, Home, Module } from '../graph/types.js';
import { objectOr } from '../project/json.js';
import type { ModuleRoles } from './module-roles.js';
import { feedbackArcs } from './cuts/feedback-arcs.js';
import { componentsOf } from './cycles/groups.js';

/** What package.json lists under `dependencies` is meant. Types are a little easier to move, and scripts much. */
const WEIGHTS = { declared: 1000, plain: 100, type: 99, nonProduction: 10 } as const;

/** Undefined for a file that is in none. */
export type UnitOf = (module: Module) => string | undefined;

/** All the imports of one unit by another. */
export interface Dependency {
  from: string;
  to: string;
  edges: Edge[];
}

export interface UnitGroup {
  /** Sorted. */
  units: string[];
  dependencies: Dependency[];
}

/** The packages of the workspace that hold code. Of several with one name, the one nearest the root comes first. */
export function membersOf(modules: readonly Module[]): Home[] {
  const members = unique(modules.flatMap(({ home }) => (home?.isMember ? home : [])));
  return members.sort((a, b) => a.folder.split('/').length - b.folder.split('/').length);
}

/** A package goes by its name, or by its folder if another has that name. */
export function packageUnits(modules: readonly Module[]): UnitOf {
  const namesakes = groupBy(membersOf(modules), ({ name }) => name);
  return ({ home }) => (!home?.isMember ? undefined : namesakes.get(home.name)![0] === home ? home.name : home.folder);
}

/** The folders around a file that the globs match, innermost first. */
export function foldersMatching(globs: readonly string[]): (module: Module) => string[] {
  const matches = exactMatcher(globs);
  const around = memoize((folder: string) => foldersUpFrom(folder).filter((at) => at !== '' && matches(at)));
  return ({ file }) => around(folderOf(file));
}

export function dependenciesAmong(edges: readonly Edge[], unitOf: UnitOf): Dependency[] {
  const byPair = new Map<string, Dependency>();
  for (const edge of edges) {
    const [from, to] = [unitOf(edge.from), unitOf(edge.to)];
    if (from === undefined || to === undefined || from === to) continue;
    getOrCreate(byPair, `${from}\0${to}`, () => ({ from, to, edges: [] as Edge[] })).edges.push(edge);
  }
  return [...byPair.values()];
}

export function unitGroups(dependencies: readonly Dependency[]): UnitGroup[] {
  const { units, numberOf } = numbered(dependencies);
  const successors = units.map((): number[] => []);
  for (const { from, to } of dependencies) successors[numberOf(from)]!.push(numberOf(to));
  const component = componentsOf(successors);
  const cyclic = dependencies.filter(({ from, to }) => component[numberOf(from)] === component[numberOf(to)]);
  return [...groupBy(cyclic, ({ from }) => component[numberOf(from)]).values()].map((own) => ({
    units: numbered(own).units,
    dependencies: own,
  }));
}

/** How hard it is to give the import up. */
export function weightOf({ from, to, kind }: Edge, roles: ModuleRoles): number {
  if (!roles.ships(from)) return WEIGHTS.nonProduction;
  const isDeclared = !!to.home && Object.hasOwn(objectOr(from.home?.manifest.dependencies), to.home.name);
  return isDeclared ? WEIGHTS.declared : kind === 'type' ? WEIGHTS.type : WEIGHTS.plain;
}

export function weightOfAll({ edges }: Dependency, roles: ModuleRoles): number {
  return edges.reduce((sum, edge) => sum + weightOf(edge, roles), 0);
}

/** The lightest of the ways, without which there is no cycle. */
export function againstMainDirection<Way extends Pick<Dependency, 'from' | 'to'>>(
  ways: readonly Way[],
  weigh: (way: Way) => number,
): Way[] {
  const { units, numberOf } = numbered(ways);
  const arcs = ways.map((way) => ({ from: numberOf(way.from), to: numberOf(way.to), weight: weigh(way), way }));
  const against = new Set(feedbackArcs(units.length, arcs).arcs.map(({ way }) => way));
  return ways.filter((way) => against.has(way));
}

/** Each unit comes before those that it depends on. The dependencies have no cycle. */
export function fromTheTop(dependencies: readonly Dependency[]): string[] {
  const outgoing = groupBy(dependencies, ({ from }) => from);
  const heightOf = memoize((unit: string): number =>
    Math.max(0, ...(outgoing.get(unit) ?? []).map(({ to }) => heightOf(to) + 1)),
  );
  return numbered(dependencies).units.sort((a, b) => heightOf(b) - heightOf(a));
}

function numbered(dependencies: readonly Pick<Dependency, 'from' | 'to'>[]): {
  units: string[];
  numberOf: (unit: string) => number;
} {
  const units = [...new Set(dependencies.flatMap(({ from, to }) => [from, to]))].sort(compareText);
  const numbers = new Map(units.map((unit, index) => [unit, index]));
  return { units, numberOf: (unit) => numbers.get(unit)! };
}
