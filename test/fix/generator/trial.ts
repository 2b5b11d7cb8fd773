// Runs a program, fixes it, and runs it again.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import type { Fixer } from './fixer.js';
import type { Program } from './program.js';

export interface Trial {
  /** `invalid` is the generator's fault: the program failed before the fix. */
  outcome: 'invalid' | 'unchanged' | 'same' | 'differs';
  /** The error, or the first line that differs. */
  symptom?: string;
  fixes: string[];
  account?: string;
}

const TIME_LIMIT_MS = 20_000;

/** A thread has Node's own loaders, a fresh global object and a copy of the environment. */
async function run(root: string) {
  const worker = new Worker(path.join(root, 'main.js'), { stdout: true, stderr: true, execArgv: [], env: {} });
  const timer = setTimeout(() => worker.terminate(), TIME_LIMIT_MS);
  let error: string | undefined;
  worker.on('error', (thrown) => (error = String(thrown).replaceAll(root, '').split('\n')[0]));
  const [output, status] = await Promise.all([text(worker.stdout), new Promise((done) => worker.on('exit', done))]);
  clearTimeout(timer);
  return { lines: output.split('\n'), failure: status === 0 ? undefined : (error ?? `Exit code ${status}`) };
}

export function writeProgram(root: string, { files }: Program) {
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), content);
  }
}

/** Leaves the fixed program in the folder. */
export async function tryIn(root: string, program: Program, fix: Fixer): Promise<Trial> {
  writeProgram(root, program);
  const before = await run(root);
  if (before.failure) return { outcome: 'invalid', symptom: before.failure, fixes: [] };
  const result = await fix(root, program.isUnsafe).catch((error: unknown) => String(error));
  if (typeof result === 'string') return { outcome: 'differs', symptom: `Fixer failed: ${result}`, fixes: [] };
  const done = { fixes: result.fixed.map(({ summary }) => summary), account: result.account };
  const isIntact = ([file, content]: string[]) =>
    fs.existsSync(path.join(root, file)) && fs.readFileSync(path.join(root, file), 'utf8') === content;
  if (Object.entries(program.files).every(isIntact)) return { outcome: 'unchanged', ...done };

  const after = await run(root);
  const line = before.lines.findIndex((expected, index) => expected !== after.lines[index]);
  const symptom = after.failure ?? (line >= 0 && `Output: "${after.lines[line]}" for "${before.lines[line]}"`);
  return symptom ? { outcome: 'differs', symptom, ...done } : { outcome: 'same', ...done };
}

export async function tryProgram(program: Program, fix: Fixer) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'archlint-generated-')));
  try {
    return await tryIn(root, program, fix);
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}
