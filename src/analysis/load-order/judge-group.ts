// Says what a group does from the project's starts, and from each of its files.
import type { Edge, Module, ProgramStart } from '../../graph/types.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import { findBreakages, type StartsVerdict } from './breakages.js';
import type { EarlyRead } from './early-read.js';
import { withBarrels } from './loading.js';
import { Replay } from './replay.js';
import type { SimulationRunner } from './simulation-runner.js';

export interface GroupVerdict extends StartsVerdict {
  modules: Module[];
  edges: Edge[];
  /** The files that hit an early read when loaded first, each with the first such read. */
  unsafe: Map<Module, EarlyRead>;
  /** A read that is too early if a condition holds which the simulation cannot decide. */
  possible?: EarlyRead;
  /** The files for which the work was bounded, so that they may be unsafe without being listed. */
  unchecked: Module[];
  /** The files that do something at load which others could notice. */
  actors: Module[];
}

export interface Circumstances {
  starts: readonly ProgramStart[];
  /** The distinct ones of the starts. */
  loaders: readonly Loader[];
  /** The verdict on the same group in another build. */
  twin: GroupVerdict | undefined;
  /** Code is missing and the verdict will be thrown away, so that little should be spent on it. */
  willBeRedone: () => boolean;
}

export function judgeGroup(
  group: Group,
  runner: SimulationRunner,
  { starts, loaders, twin, willBeRedone }: Circumstances,
): GroupVerdict {
  const { modules, edges } = group;
  const loader = withBarrels(modules[0]!.loader);
  const { dependsOnOrder, actors } = runner.probe(loader);
  // Finding the starts that reach a group can take a walk over the whole project.
  const mayBreak = (): boolean =>
    loaders.some((one) => {
      const run = runner.probe(one);
      return run.dependsOnOrder || run.replacesExports;
    });
  const found: StartsVerdict =
    willBeRedone() || !mayBreak()
      ? { breakages: [], staleImports: [], isBounded: false }
      : findBreakages(starts, runner, willBeRedone);
  const verdict: GroupVerdict = { ...found, modules, edges, unsafe: new Map(), unchecked: [], actors };
  if (!dependsOnOrder || willBeRedone()) return verdict;

  const replay = twin ? undefined : new Replay(group, runner, loader);
  const unchecked = new Set(twin?.unchecked);
  for (const [index, module] of modules.entries()) {
    const same = twin?.modules[index];
    const { read, possible, isUnchecked } = replay?.from(module) ?? {
      read: twin!.unsafe.get(same!),
      possible: twin!.possible,
      isUnchecked: unchecked.has(same!),
    };
    if (read) verdict.unsafe.set(module, read);
    else if (isUnchecked) verdict.unchecked.push(module);
    verdict.possible ??= possible;
  }
  return verdict;
}
