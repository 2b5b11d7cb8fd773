// The package as users get it: only what `npm pack` ships, beside only its declared dependencies.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Project } from 'ts-morph';
import { expect, test } from 'vitest';
import { install } from './support/install.js';
import { createProject, REPOSITORY } from './support/project.js';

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
  const command = install(root);
  const archlint = (...args: string[]) =>
    execFileSync(process.execPath, [command, ...args], { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  expect(archlint()).toContain('0 errors and 1 warning');
  expect(archlint('explain', 'static-only-class')).toContain('## When to leave it alone');
  expect(archlint('--fix', '--quiet')).toContain('No findings');
});

test('the published types stand alone', { tags: 'slow' }, () => {
  const root = createProject({
    'archlint.config.ts': CONFIG,
    'eslint.config.ts': "import archlint from 'archlint/eslint';\nexport default [archlint.configs.recommended];",
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', types: [] } },
  });
  install(root);
  const diagnostics = new Project({ tsConfigFilePath: path.join(root, 'tsconfig.json') }).getPreEmitDiagnostics();
  expect(diagnostics.map((diagnostic) => diagnostic.getMessageText())).toEqual([]);
});

test("the notices hold the whole of the compiler's licence, and madge's", () => {
  const notices = fs.readFileSync(path.join(REPOSITORY, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/^TypeScript [^]*END OF TERMS AND CONDITIONS[^]*^madge 8/m);
});

test.each(['eslint', 'eslint9'])("the plugin's types fit defineConfig of %s", { tags: 'slow' }, (name) => {
  const root = createProject({
    'eslint.config.ts': `import archlint from 'archlint/eslint';
      import { defineConfig } from 'eslint/config';
      export default defineConfig([archlint.configs.recommended, { plugins: { archlint } }]);`,
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', types: [], skipLibCheck: true } },
  });
  install(root);
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), path.join(root, 'node_modules/eslint'));
  const diagnostics = new Project({ tsConfigFilePath: path.join(root, 'tsconfig.json') }).getPreEmitDiagnostics();
  expect(diagnostics.map((diagnostic) => diagnostic.getMessageText())).toEqual([]);
});
