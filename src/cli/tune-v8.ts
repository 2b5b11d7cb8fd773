// V8's flags hold for the whole process, so only the command line sets them. None of them changes a result.
import v8 from 'node:v8';

const FLAGS = [
  // With the defaults, a third of a run's processor time goes into optimising code that is about to finish.
  '--interrupt-budget=1500000',
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=200',
  // The other cores are for parsing.
  '--no-parallel-scavenge',
  // Nearly all that a run decodes lives on, and a small young generation would copy it again and again.
  '--semi-space-growth-factor=16',
  // V8 would take the simulation's short-lived values for lasting ones, and keep them in the old generation.
  '--no-allocation-site-pretenuring',
];

/** V8 complains about flags that it does not know, so they are set only where they were measured: on Node 20. */
export function tuneV8(): void {
  if (process.versions.v8.startsWith('11.3.')) for (const flag of FLAGS) v8.setFlagsFromString(flag);
}

/** Where one analysis follows another, V8 would let the heap grow fourfold before it collects the old ones. */
export function tuneV8ForManyAnalyses(): void {
  v8.setFlagsFromString('--heap-growing-percent=40');
}
