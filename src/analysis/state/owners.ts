// Where an instance could be made, and which files are parts of one program.
import { weakMemo } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import { Reach } from '../../graph/reach.js';
import type { Module } from '../../graph/types.js';

const aboveOf = weakMemo(
  (module: Module) => new Reach([module], 'importers', ({ kind, from }) => kind !== 'type' && !from.isTest),
);

/** The nearest file that is, or loads, each of the users, and so can hand something down to all. */
export function commonImporterOf([first, ...others]: readonly Module[]): Module | undefined {
  if (!first || (others.length === 0 && !isBarrel(first))) return first;
  const sets = others.slice(0, MAX_USERS).map(aboveOf);
  return aboveOf(first).modules.find((module) => !isBarrel(module) && sets.every((set) => set.has(module)));
}

function isBarrel({ facts }: Module): boolean {
  return facts.bindings.length === 0 && facts.uses.length === 0;
}

const MAX_USERS = 20;

/** False only if each is loaded by programs of its own. The routes of one framework are one program, and so is all that nothing names as one. */
export function shareProgram({ starts }: Graph, modules: readonly Module[]): boolean {
  const taken = new Set<unknown>();
  return modules.some((module) => {
    const users = aboveOf(module);
    const own = starts.filter(({ isTest, sequence }) => !isTest && sequence.some((one) => users.has(one)));
    const programs = new Set(
      own.map(({ setup, sequence }) => {
        const first = sequence.at(-1)!;
        return setup?.startsAreRoutes
          ? setup
          : first.entry === 'executable' || first.entry === 'configured'
            ? first
            : undefined;
      }),
    );
    return programs.size === 0 || [...programs].some((program) => taken.has(program) || !taken.add(program));
  });
}
