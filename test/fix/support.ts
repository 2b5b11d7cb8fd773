import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { accountOf } from '../../src/cli/fix-account.js';
import { analyse } from '../../src/engine/analyse.js';
import { prepareJob } from '../../src/engine/job.js';
import { planFixes } from '../../src/fix/plan-fixes.js';
import { fileChanges, snapshot } from '../../src/fix/snapshot.js';
import { writeAll } from '../../src/fix/write.js';
import { diskSource } from '../../src/project/disk.js';

/** What `--fix` does, without the start-up of a process. */
export async function fixProject(root: string, isUnsafe = false, steps?: string[]) {
  const job = await prepareJob({ cwd: root, cache: false });
  const source = snapshot(diskSource(root));
  const plan = await planFixes(job, await analyse(job, source), { isUnsafe, steps, fullConfig: job.config });
  await writeAll(root, fileChanges(source, plan.changes), new AbortController().signal);
  return { ...plan, account: accountOf(plan, {}) };
}

/** Every file's bytes, as Latin-1 text. */
export function readTree(root: string) {
  const files = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    files
      .filter((file) => !/^(out|\.git|node_modules)\b/.test(file) && fs.statSync(path.join(root, file)).isFile())
      .map((file) => [file.replaceAll(path.sep, '/'), fs.readFileSync(path.join(root, file), 'latin1')]),
  );
}

const libraries = new Map();

/** Compiles with a TypeScript other than the one that archlint uses. Returns the errors. */
export function compile(root: string) {
  fs.rmSync(path.join(root, 'out'), { recursive: true, force: true });
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!name.includes('node_modules/typescript/')) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  const program = ts.createProgram(fileNames, options, host);
  const errors = ts.getPreEmitDiagnostics(program);
  program.emit();
  return errors.map(({ code, messageText }) => `TS${code} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
}

export function runNode(root: string, file: string) {
  const { status, stdout } = spawnSync(process.execPath, [file], { cwd: root, encoding: 'utf8' });
  return { status, stdout };
}
