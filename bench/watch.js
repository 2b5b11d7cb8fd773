// Times edits under a running `archlint --watch`.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN } from './measure.js';

const END_OF_REPORT = 'Watching for changes';
const QUIET_MS = 300;
const TIMEOUT_MS = 120_000;

/** One process serves all rounds. It is suspended between its turns, or it would work during those of the others. */
export function watcherOf(folder) {
  let child;
  let notes = '';
  let reports = 0;
  let waiting;

  function start() {
    // With a cache of its own, it neither helps the other runs nor is helped by them.
    const env = { ...process.env, ARCHLINT_CACHE_DIR: path.join(folder, 'node_modules/.cache/watch') };
    child = spawn(process.execPath, [BIN, '--watch'], { cwd: folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
    child.stdout.resume();
    child.on('close', () => waiting.reject(new Error(`archlint --watch ended: ${notes}`)));
    createInterface({ input: child.stderr }).on('line', (line) => {
      notes += `${line}\n`;
      if (line.startsWith('archlint: ')) waiting.reject(new Error(line));
      if (!line.startsWith(END_OF_REPORT)) return;
      reports++;
      waiting.resolve();
    });
  }

  function nextReport() {
    let timer;
    return new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      timer = setTimeout(() => reject(new Error(`archlint --watch gave no report: ${notes}`)), TIMEOUT_MS);
    }).finally(() => clearTimeout(timer));
  }

  async function awaitQuiet() {
    for (let seen; seen !== reports; await sleep(QUIET_MS)) seen = reports;
  }

  return {
    /** Lets it catch up with what changed since its last turn. Something must have. */
    async resume() {
      if (child) child.kill('SIGCONT');
      else start();
      await nextReport();
    },
    async time(edit) {
      await awaitQuiet();
      const begin = performance.now();
      edit();
      await nextReport();
      return { seconds: (performance.now() - begin) / 1000 };
    },
    async suspend() {
      await awaitQuiet();
      child.kill('SIGSTOP');
    },
    // A suspended process acts on no other signal.
    stop: () => child?.kill('SIGKILL'),
  };
}
