// V8's flags hold for the whole process, so only the command line sets them. None of them changes a result.
import { THREADS_CHANNEL } from '../base/channels.js';

const { setFlagsFromString } = process.getBuiltinModule('node:v8');
const { subscribe } = process.getBuiltinModule('node:diagnostics_channel');

interface Tuning {
  always: readonly string[];
  /** The flag that says how hot code has to be before V8 optimises it, its usual value, and a high one. */
  threshold: [flag: string, usual: number, high: number];
}

const COMMON = [
  // Inlining less keeps each optimisation short.
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=200',
  // Nearly all that a run decodes lives on, and a small young generation would copy it again and again.
  '--semi-space-growth-factor=16',
];

/** V8 complains about flags that it does not know, so these are set only where they were measured: on Node 20 and 24. */
const BY_VERSION: Readonly<Record<string, Tuning>> = {
  '11.3': {
    // V8 would take the simulation's short-lived values for lasting ones, and keep them in the old generation.
    always: [...COMMON, '--no-allocation-site-pretenuring'],
    threshold: ['--interrupt-budget', 67_584, 300_000],
  },
  '13.6': { always: COMMON, threshold: ['--invocation-count-for-turbofan', 3000, 60_000] },
};

const tuning = BY_VERSION[process.versions.v8.split('.', 2).join('.')];

export function tuneV8(): void {
  if (!tuning) return;
  for (const flag of tuning.always) setFlagsFromString(flag);
  optimiseEagerly(false);
  // A run that needs threads is a long one, and has spare cores once they are done.
  subscribe(THREADS_CHANNEL, (areBusy) => {
    optimiseEagerly(!areBusy);
    setFlagsFromString(areBusy ? '--no-parallel-scavenge' : '--parallel-scavenge');
  });
}

/** In a short run, or while every core parses, optimising takes more time than it gives. */
export function optimiseEagerly(isEager: boolean): void {
  if (!tuning) return;
  const [flag, usual, high] = tuning.threshold;
  setFlagsFromString(`${flag}=${isEager ? usual : high}`);
}

/** Where one analysis follows another, V8 would let the heap grow fourfold before it collects the old ones. */
export function tuneV8ForManyAnalyses(): void {
  optimiseEagerly(true);
  setFlagsFromString('--heap-growing-percent=40');
}
