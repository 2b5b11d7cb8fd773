// Times whole processes.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const BIN = path.join(import.meta.dirname, '../bin/archlint.js');

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function run([command, ...args], cwd) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
  // 1 means findings to all of these tools.
  if (error || status === null || status > 1)
    throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

export function runCold(cwd, nodeFlags = []) {
  const preload = path.join(import.meta.dirname, 'peak-memory.cjs');
  const { seconds, stderr } = run([process.execPath, ...nodeFlags, '--require', preload, BIN, '--no-cache'], cwd);
  return { seconds, megabytes: Math.round(/peak-kb (\d+)/.exec(stderr)[1] / 1024) };
}

/** The median time of several runs, and the most memory that any of them held. */
export function summarise(runs) {
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...runs.map(({ megabytes = 0 }) => megabytes)),
  };
}
