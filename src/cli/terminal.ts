import fs from 'node:fs';
import path from 'node:path';
import { ArchlintError, attempt, causeOf } from '../base/errors.js';
import { writeAtomically } from '../base/write-atomically.js';
import type { Progress } from '../engine/read-facts.js';
import type { Problem } from '../model/report.js';
import { printable } from '../report/printable.js';

const PROGRESS_INTERVAL_MS = 200;
const STEP_INTERVAL_MS = 3000;
const MAX_PROBLEMS = 10;

/** Everything but a command's result goes to stderr. */
export function printNote(message: string): void {
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

export function printError(message: string): void {
  printNote(`archlint: ${message}`);
}

/** The first few, and then how many more there are, with `hint` behind that. */
export function problemLines(problems: readonly Problem[], hint = ''): string[] {
  const lines = problems.slice(0, MAX_PROBLEMS).map(({ file, line, message }) => `  ${file}:${line}  ${message}`);
  return problems.length > MAX_PROBLEMS ? [...lines, `  … and ${problems.length - MAX_PROBLEMS} more${hint}`] : lines;
}

/** Writes a command's result to the file, or else to stdout. `isLive`: others may read the file meanwhile. */
export function deliver(result: string | Uint8Array, file?: string, isLive = false): void {
  if (file === undefined) {
    process.stdout.write(result);
    return;
  }
  // A device or a pipe must not be replaced.
  if (isLive && attempt(() => fs.statSync(file).isFile()) !== false) return writeAtomically(file, result, file);
  try {
    fs.mkdirSync(path.dirname(path.resolve(file)), { recursive: true });
    fs.writeFileSync(file, result);
  } catch (error) {
    throw new ArchlintError(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}

export function wantsColor(): boolean {
  return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** Shows a counter on a terminal while a long task runs, and clears it afterwards. */
export async function withProgress<Result>(task: (onProgress?: Progress) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return task();
  let shownAt = Date.now();
  let width = 0;
  try {
    return await task((done, total) => {
      if (Date.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      shownAt = Date.now();
      const line = `Reading files: ${done} of ${total}`;
      width = line.length;
      process.stderr.write(`\r${line}`);
    });
  } finally {
    if (width > 0) process.stderr.write(`\r${' '.repeat(width)}\r`);
  }
}

/** Lines that also suit a log: the first after a while, so that quick runs stay silent. */
export function stepPrinter(): (step: string) => void {
  let shownAt = Date.now();
  return (step) => {
    if (Date.now() - shownAt < STEP_INTERVAL_MS) return;
    shownAt = Date.now();
    printNote(`${step}…`);
  };
}
