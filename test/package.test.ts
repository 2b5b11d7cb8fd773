// The package as users get it: only what `npm pack` ships, beside only its declared dependencies.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Project } from 'ts-morph';
import { expect, test } from 'vitest';
import { createProject, REPOSITORY, runCli } from './support/project.js';

const manifest = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package.json'), 'utf8'));

function install(root: string) {
  const home = path.join(root, 'node_modules/archlint');
  for (const shipped of [...manifest.files, 'package.json']) {
    const [folder, pageName] = shipped.split('/*/');
    const filter = (file: string) => !pageName || fs.statSync(file).isDirectory() || file.endsWith(pageName);
    fs.cpSync(path.join(REPOSITORY, folder), path.join(home, folder), { recursive: true, filter });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), path.join(root, 'node_modules', name));
  }
  return (...args: string[]) =>
    execFileSync(process.execPath, [path.join(home, manifest.bin.archlint), ...args], {
      cwd: root,
      encoding: 'utf8',
      stdio: 'pipe',
    });
}

const CONFIG = `
  import { defineConfig, defineRule, lint, type Report } from 'archlint';
  const rule = defineRule({ name: 'own', description: '', options: { most: 1 }, check: ({ graph, options }) => graph.files.slice(options.most + 9).map(({ path }) => ({ file: path, message: '' })) });
  export const run = (): Promise<Report> => lint({ paths: ['src'], baseline: false });
  // @ts-expect-error: not a level
  defineConfig({ rules: { own: 'loud' } });
  export default defineConfig({ plugins: [rule] });`;

test("the installed package lints, explains and fixes without the user's TypeScript", () => {
  const root = createProject({
    'archlint.config.ts': CONFIG,
    'main.ts': "import { Tools } from './tools.js';\nTools.run();\n",
    'tools.ts': 'export class Tools {\n  static run() {}\n}\n',
    'node_modules/typescript/index.js': "throw new Error('not to be loaded');",
  });
  const archlint = install(root);
  expect(archlint()).toContain('0 errors and 1 warning');
  expect(archlint('explain', 'static-only-class')).toContain('## When to leave it alone');
  expect(archlint('--fix', '--quiet')).toContain('No findings');
});

test('the published types stand alone', () => {
  const root = createProject({
    'archlint.config.ts': CONFIG,
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', types: [] } },
  });
  install(root);
  const diagnostics = new Project({ tsConfigFilePath: path.join(root, 'tsconfig.json') }).getPreEmitDiagnostics();
  expect(diagnostics.map((diagnostic) => diagnostic.getMessageText())).toEqual([]);
});

test('the README shows what the example really prints', () => {
  const shown = /^```text\n([^]*?)^```/m.exec(fs.readFileSync(path.join(REPOSITORY, 'README.md'), 'utf8'))![1];
  const { stdout } = runCli(REPOSITORY, ['examples/shop', '--no-cache']);
  for (const part of shown.split('…\n')) expect(stdout).toContain(part.trim());
});
