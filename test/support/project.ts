import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { lint } from '../../dist/index.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = path.join(REPOSITORY, 'bin/archlint.js');

/** Contents by path. An object is written as JSON, and null leaves the file out. */
export type Files = Record<string, string | Buffer | object | null>;

/** A folder that is removed when the test ends. */
export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'archlint-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(root: string, files: Files) {
  for (const [file, content] of Object.entries(files)) {
    if (content === null) continue;
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), isText ? content : JSON.stringify(content));
  }
}

/** A project of ES modules, unless `files` has a package.json of its own. */
export function createProject(files: Files) {
  const root = temporaryFolder();
  writeFiles(root, { 'package.json': { name: 'sample', type: 'module' }, ...files });
  return root;
}

export function lintFiles(files: Files, options = {}) {
  return lint({ cwd: createProject(files), cache: false, ...options });
}

export async function findingsOf(rule: string, files: Files) {
  return (await lintFiles(files, { only: [rule] })).findings;
}

export function runCli(cwd: string, args: string[] = [], env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr };
}
