// Loads each file of generated cyclic programs first in real Node, and compares with data.unsafeEntries.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { temporaryFolder, writeFiles } from '../support/project.js';
import { seededRandom, seeds } from '../support/random.js';
import { DIALECTS, generateProgram } from './cyclic-programs.js';

const ORACLE = `
  import { pathToFileURL } from 'node:url';
  import fs from 'node:fs';
  globalThis.check = (value) => { if (value === undefined) throw new Error('undefined'); return value; };
  // Node reports the failure of a module in a cycle a second time, as a rejection.
  process.on('unhandledRejection', () => {});
  const failed = [];
  for (const file of JSON.parse(fs.readFileSync(0, 'utf8'))) await import(pathToFileURL(file)).catch(() => failed.push(file));
  console.log(JSON.stringify(failed));`;

function compile(files: Record<string, string>, module: string) {
  const compilerOptions = { module, target: 'es2022' } as object;
  return Object.fromEntries(
    Object.entries(files).map(([file, text]) => [
      file.replace(/\.ts$/, '.js'),
      file.endsWith('.ts') ? ts.transpileModule(text, { compilerOptions }).outputText : text,
    ]),
  );
}

test('unsafeEntries agrees with Node both ways', { timeout: 3_600_000 }, async () => {
  const folder = temporaryFolder();
  const runner = [];
  for (const seed of seeds(120)) {
    const dialect = DIALECTS[seed % DIALECTS.length];
    const files = generateProgram(seededRandom(seed), dialect);
    const module = dialect.endsWith('esm') ? 'esnext' : 'commonjs';
    const manifest = { 'package.json': { type: module === 'esnext' ? 'module' : 'commonjs' } };
    const root = path.join(folder, `source-${seed}`);
    writeFiles(root, { ...manifest, ...files, 'tsconfig.json': { compilerOptions: { module, target: 'es2022' } } });
    const { findings, problems } = await lint({ cwd: root, only: ['circular-import'], cache: false });
    expect(problems).toEqual([]);

    const output = compile(files, module);
    for (const { data } of findings) {
      for (const file of data.files) {
        // A copy for each first file, because Node loads a module only once.
        const copy = path.join(folder, `run-${seed}-${file}`);
        writeFiles(copy, { ...manifest, ...output });
        const start = path.join(copy, file.replace(/\.ts$/, '.js'));
        runner.push({ seed, dialect, file, files, start, isClaimed: data.unsafeEntries.includes(file) });
      }
    }
  }

  const input = JSON.stringify(runner.map(({ start }) => start));
  const failed = new Set(
    JSON.parse(
      execFileSync(process.execPath, ['--no-warnings', '--input-type=module', '-e', ORACLE], {
        input,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    ),
  );
  const disagreements = runner.filter(({ start, isClaimed }) => failed.has(start) !== isClaimed);
  if (process.env.ARCHLINT_SAMPLES)
    console.log(`${runner.length} first files, ${failed.size} fail in Node, ${disagreements.length} disagreements`);
  expect(disagreements.slice(0, 3)).toEqual([]);
  expect(failed.size).toBeGreaterThan(runner.length / 10);
  expect(failed.size).toBeLessThan(runner.length * 0.9);
});
