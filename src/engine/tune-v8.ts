import v8 from 'node:v8';

/** Optimise later and inline less, and leave the other cores to the parsing threads. None of it changes a result. */
const FLAGS = [
  '--interrupt-budget=500000',
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=200',
  '--no-parallel-scavenge',
];

/**
 * With V8's defaults, a third of a cold run's processor time goes into optimising the parser again on each thread.
 * V8 complains about flags that it does not know, so they are set only for the version that they were measured on,
 * which is Node 20's.
 */
export function tuneV8ForParsing(): void {
  if (process.versions.v8.startsWith('11.3.')) for (const flag of FLAGS) v8.setFlagsFromString(flag);
}

/** Fixing drops one analysis after another, and V8 would let the heap grow fourfold before it collects them. */
export function tuneV8ForFixing(): void {
  v8.setFlagsFromString('--heap-growing-percent=40');
}
