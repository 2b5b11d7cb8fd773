// Runs parse tasks, on worker threads where there is enough to do to repay starting them.
import { once } from 'node:events';
import os from 'node:os';
import { packageFile } from '../base/installation.js';
import type { ParseTask } from '../parse/task.js';

/** Each thread has to load the parser and warm it up, which takes as long as parsing about this much. */
const BYTES_PER_THREAD = 1_500_000;
const MOST_THREADS = 6;
const BATCH_BYTES = 200_000;
/** What a file costs apart from its length. */
const BYTES_PER_FILE = 500;

export type OnResult = (index: number, json: string) => void;

export async function runTasks(tasks: readonly ParseTask[], onResult: OnResult): Promise<void> {
  if (tasks.length === 0) return;
  const costOf = (index: number): number => tasks[index]!.bytes.length + BYTES_PER_FILE;
  const pending = new Set([...tasks.keys()].sort((a, b) => costOf(b) - costOf(a)));
  const threads = threadCount([...pending].reduce((sum, index) => sum + costOf(index), 0));
  const finish: OnResult = (index, json) => {
    pending.delete(index);
    onResult(index, json);
  };

  if (threads > 1) {
    (await import('./tune-v8.js')).tuneV8ForParsing();
    // Largest first, so that no thread is left with a long file at the end.
    const queue = [...pending].reverse();
    const nextBatch = (): number[] => {
      const batch: number[] = [];
      for (let bytes = 0; bytes < BATCH_BYTES && queue.length > 0; bytes += costOf(batch.at(-1)!))
        batch.push(queue.pop()!);
      return batch;
    };
    await Promise.allSettled(
      Array.from({ length: Math.min(threads, tasks.length) }, () => serve(tasks, nextBatch, finish)),
    );
  }
  // Also whatever a thread failed at: if the fault was in the file, it shows again here.
  if (pending.size === 0) return;
  const { runTask } = await import('../parse/task.js');
  for (const index of pending) finish(index, runTask(tasks[index]!));
}

function threadCount(bytes: number): number {
  const chosen = Number(process.env.ARCHLINT_THREADS);
  return chosen >= 1
    ? Math.floor(chosen)
    : Math.min(os.availableParallelism(), MOST_THREADS, Math.floor(bytes / BYTES_PER_THREAD));
}

async function serve(tasks: readonly ParseTask[], nextBatch: () => number[], onResult: OnResult): Promise<void> {
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(packageFile('dist/worker.js'), {
    execArgv: [],
    // A young generation that holds a whole syntax tree lets most trees die without being copied. The stack is as
    // deep as the main thread's.
    resourceLimits: { maxYoungGenerationSizeMb: 48, stackSizeMb: 1.2 },
  });
  try {
    for (let batch = nextBatch(); batch.length > 0; batch = nextBatch()) {
      worker.postMessage(batch.map((index) => tasks[index]));
      const [results] = (await once(worker, 'message')) as [string[]];
      results.forEach((json, position) => onResult(batch[position]!, json));
    }
  } finally {
    void worker.terminate();
  }
}
