// Says what a group does from the project's starts, and from each of its files.
import type { Edge, Module, ProgramStart } from '../../graph/types.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import { findBreakages, type StartsVerdict } from './breakages.js';
import type { EarlyRead } from './interpreter/values.js';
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
  { modules, edges }: Group,
  runner: SimulationRunner,
  { starts, loaders, twin, willBeRedone }: Circumstances,
): GroupVerdict {
  const { loader } = modules[0]!;
  const { dependsOnOrder } = runner.probe(loader);
  // Finding the starts that reach a group can take a walk over the whole project.
  const mayBreak = (): boolean =>
    loaders.some((one) => {
      const run = runner.probe(one);
      return run.dependsOnOrder || run.replacesExports;
    });
  const found: StartsVerdict =
    willBeRedone() || !mayBreak()
      ? { breakages: [], staleImports: [], isBounded: false }
      : findBreakages(starts, runner);
  const verdict: GroupVerdict = { ...found, modules, edges, unsafe: new Map(), unchecked: [] };

  for (const [index, module] of dependsOnOrder && !willBeRedone() ? modules.entries() : []) {
    const outcome = twin || runner.isSpent ? undefined : runner.from(module, { loader });
    const read = twin ? twin.unsafe.get(twin.modules[index]!) : outcome?.certain[0];
    if (read) verdict.unsafe.set(module, read);
    else if (twin ? twin.unchecked.includes(twin.modules[index]!) : (outcome?.isCutShort ?? true))
      verdict.unchecked.push(module);
    verdict.possible ??= twin?.possible ?? outcome?.possible[0];
  }
  return verdict;
}
