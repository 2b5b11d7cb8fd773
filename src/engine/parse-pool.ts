// Runs parse tasks, on worker threads where there is enough to do to repay starting them.
// archlint-disable-file mutable-singleton -- threads belong to the process
import { channel } from 'node:diagnostics_channel';
import { on } from 'node:events';
import os from 'node:os';
import type { Worker } from 'node:worker_threads';
import { THREADS_CHANNEL } from '../base/channels.js';
import { packageFile } from '../base/installation.js';
import type { ParseTask } from '../parse/task.js';

/** Each thread has to load the parser and warm it up, which takes as long as parsing about this much. */
const BYTES_PER_THREAD = 1_500_000;
const MAX_THREADS = 6;
const BATCH_BYTES = 200_000;
/** What a file costs apart from its length. */
const BYTES_PER_FILE = 500;

export type OnResult = (index: number, json: string) => void;

/** A thread that has parsed a project is several times faster than a new one, so it waits for the next tasks. */
const idle: Worker[] = [];
const MAX_IDLE_MS = 2000;
let idleTimer: NodeJS.Timeout | undefined;

export async function runTasks(tasks: readonly ParseTask[], onResult: OnResult): Promise<void> {
  if (tasks.length === 0) return;
  const costOf = (index: number): number => tasks[index]!.bytes.length + BYTES_PER_FILE;
  const pending = new Set([...tasks.keys()].sort((a, b) => costOf(b) - costOf(a)));
  const bytes = [...pending].reduce((sum, index) => sum + costOf(index), 0);
  const threads = Math.max(idle.length, threadCount(bytes));
  const finish: OnResult = (index, json) => {
    pending.delete(index);
    onResult(index, json);
  };

  if (threads > 1) {
    // Largest first, so that no thread is left with a long file at the end.
    const queue = [...pending].reverse();
    const batchBytes = Math.min(BATCH_BYTES, bytes / threads / 4);
    const nextBatch = (): number[] => {
      const batch: number[] = [];
      for (let size = 0; size < batchBytes && queue.length > 0; size += costOf(batch.at(-1)!)) batch.push(queue.pop()!);
      return batch;
    };
    channel(THREADS_CHANNEL).publish(true);
    await Promise.allSettled(
      Array.from({ length: Math.min(threads, tasks.length) }, () => serve(tasks, nextBatch, finish)),
    );
    channel(THREADS_CHANNEL).publish(false);
  }
  // Also whatever a thread failed at: if the fault was in the file, it shows again here.
  if (pending.size === 0) return;
  const { runTask } = await import('../parse/task.js');
  for (const index of pending) finish(index, runTask(tasks[index]!));
}

function dismissThreads(): void {
  for (const worker of idle.splice(0)) void worker.terminate();
}

function threadCount(bytes: number): number {
  const chosen = Number(process.env.ARCHLINT_THREADS);
  return chosen >= 1
    ? Math.floor(chosen)
    : Math.min(os.availableParallelism(), MAX_THREADS, Math.floor(bytes / BYTES_PER_THREAD));
}

async function serve(tasks: readonly ParseTask[], nextBatch: () => number[], onResult: OnResult): Promise<void> {
  const worker = idle.pop() ?? (await startThread());
  const sent: number[][] = [];
  const send = (): void => {
    const batch = nextBatch();
    if (batch.length === 0) return;
    sent.push(batch);
    worker.postMessage(batch.map((index) => tasks[index]));
  };
  try {
    worker.ref();
    // With a second batch in its queue, the thread works on while this one decodes its results.
    send();
    send();
    const messages = on(worker, 'message') as AsyncIterableIterator<[string[]]>;
    for (let batch = sent.shift(); batch; batch = sent.shift()) {
      const [results] = (await messages.next()).value as [string[]];
      send();
      results.forEach((json, position) => onResult(batch[position]!, json));
    }
    await messages.return!();
    worker.unref();
    idle.push(worker);
    idleTimer = idleTimer?.refresh() ?? setTimeout(dismissThreads, MAX_IDLE_MS).unref();
  } catch (error) {
    void worker.terminate();
    throw error;
  }
}

async function startThread(): Promise<Worker> {
  const { Worker } = await import('node:worker_threads');
  return new Worker(packageFile('dist/worker.js'), {
    execArgv: [],
    // A young generation that holds a whole syntax tree lets most trees die without being copied. The stack is as
    // deep as the main thread's.
    resourceLimits: { maxYoungGenerationSizeMb: 48, stackSizeMb: 1.2 },
  });
}
