// V8's flags hold for the whole process, so only the command line sets them. None of them changes a result.
import { THREADS_CHANNEL } from '../base/channels.js';

const { setFlagsFromString } = process.getBuiltinModule('node:v8');
const { subscribe } = process.getBuiltinModule('node:diagnostics_channel');

const FLAGS = [
  // Inlining less keeps each optimisation short.
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=200',
  // Nearly all that a run decodes lives on, and a small young generation would copy it again and again.
  '--semi-space-growth-factor=16',
  // V8 would take the simulation's short-lived values for lasting ones, and keep them in the old generation.
  '--no-allocation-site-pretenuring',
];

/** V8 complains about flags that it does not know, so they are set only where they were measured: on Node 20. */
export function tuneV8(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  for (const flag of FLAGS) setFlagsFromString(flag);
  // While every core parses, optimising takes more time than it gives. Otherwise spare cores do that, and collect garbage.
  subscribe(THREADS_CHANNEL, (areBusy) => {
    setFlagsFromString(`--interrupt-budget=${areBusy ? 1_500_000 : 67_584}`);
    setFlagsFromString(areBusy ? '--no-parallel-scavenge' : '--parallel-scavenge');
  });
}

/** Where one analysis follows another, V8 would let the heap grow fourfold before it collects the old ones. */
export function tuneV8ForManyAnalyses(): void {
  setFlagsFromString('--heap-growing-percent=40');
}
