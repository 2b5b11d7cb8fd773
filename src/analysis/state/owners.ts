// Where an instance could be made, and which files are parts of one program.
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import { upstreamOf } from '../load-order/ways-in.js';

const above = (module: Module): Module[] => [...upstreamOf([module], ['load', 'lazy'])].filter(({ isTest }) => !isTest);

/** The nearest file that is, or loads, each of the users, and so can hand something down to all. */
export function commonImporterOf(users: readonly Module[]): Module | undefined {
  const [first = [], ...others] = users.slice(0, MAX_USERS).map(above);
  const sets = others.map((modules) => new Set(modules));
  const isBarrel = ({ facts }: Module): boolean => facts.bindings.length === 0 && facts.uses.length === 0;
  return first.find((module) => !isBarrel(module) && sets.every((set) => set.has(module)));
}

const MAX_USERS = 20;

/** False only if each is loaded by programs of its own. The routes of one framework are one program, and so is all that nothing names as one. */
export function shareProgram({ starts }: Graph, modules: readonly Module[]): boolean {
  const taken = new Set<unknown>();
  return modules.some((module) => {
    const users = new Set(above(module));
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
