import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { STATIC_CLASS } from '../git/repository.js';
import { BIN, createProject, writeFiles } from '../support/project.js';

/** Returns a function that writes files and waits for a text. */
function watch(start, folder = '') {
  const root = createProject(start);
  const child = spawn(process.execPath, [BIN, '--watch'], { cwd: `${root}/${folder}` });
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  return async (files, expected: string) => {
    output = '';
    writeFiles(root, files);
    await vi.waitFor(() => expect(output).toContain(expected), { timeout: 60_000 });
  };
}

test('--watch reports after an edit, a new folder and a broken configuration', async () => {
  const after = watch({ 'src/a.js': "import './b.js';", 'src/b.js': '' });
  await after({}, 'No findings in 2 files');
  await after({ 'src/b.js': "import './a.js';" }, '1 error and 0 warnings in 2 files');
  await after({ 'src/deep/er/tools.js': STATIC_CLASS }, '1 error and 1 warning in 3 files');
  await after({ 'archlint.config.json': '{ "rule": {} }' }, 'Did you mean "rules"?');
  await after({ 'archlint.config.json': { rules: { 'circular-import': 'off' } } }, '0 errors and 1 warning');
});

test('--watch runs a configuration, its plugins and what they import anew', async () => {
  const config = (level, start = '') => `import { defineConfig } from 'archlint';${start}
    export default defineConfig({ exclude: ['tools'], plugins: ['./tools/rule.mjs'], rules: { mine: '${level}' } });`;
  const after = watch({
    'a.js': '',
    'archlint.config.mjs': config('warn'),
    'tools/rule.mjs': `import { message } from './words.cjs';
      export default { name: 'mine', description: '', check: () => [{ file: 'a.js', message }] };`,
    'tools/words.cjs': "exports.message = 'first wording';",
  });
  await after({}, 'first wording');
  await after({ 'tools/words.cjs': "exports.message = 'second wording';" }, 'second wording');
  await after({ 'archlint.config.mjs': config('error') }, '1 error and 0 warnings');
  await after({ 'archlint.config.mjs': config('off', 'await null;') }, 'No findings');
});

test('--watch takes up a file that its configuration was missing, and a configuration that moves the root', async () => {
  const after = watch(
    {
      'archlint.config.ts': "export { default } from './tools/lint/rules.js';",
      'pkg/a.js': "import './b.js';",
      'pkg/b.js': "import './a.js';",
    },
    'pkg',
  );
  await after({}, 'Cannot load');
  await after({ 'tools/lint/rules.js': 'export default {};' }, '1 error and 0 warnings in 4 files');
  await after({ 'pkg/archlint.config.json': {} }, '1 error and 0 warnings in 2 files');
});

test('--watch --output replaces the file, so that a reader never finds it half written', async () => {
  const root = createProject({ 'a.js': '', 'report.txt': 'earlier' });
  const reader = fs.openSync(`${root}/report.txt`, 'r');
  const child = spawn(process.execPath, [BIN, '--watch', '--output', 'report.txt'], { cwd: root });
  onTestFinished(() => (child.kill(), fs.closeSync(reader)));
  await vi.waitFor(() => expect(fs.readFileSync(`${root}/report.txt`, 'utf8')).toContain('No findings'), 60_000);
  expect(fs.readFileSync(reader, 'utf8')).toBe('earlier');
});
