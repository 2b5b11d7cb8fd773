import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { install } from '../support/install.js';
import { createProject, REPOSITORY } from '../support/project.js';

test("oxlint runs the ESLint plugin, also on each of a component's scripts", () => {
  const root = createProject({
    '.oxlintrc.json': { jsPlugins: ['archlint/eslint'], rules: { 'archlint/circular-import': 'error' } },
    'a.ts': "\nimport './B.vue';\n",
    'c.ts': "import './B.vue';\n",
    'B.vue': `<template>\n  <p>é</p>\n</template>\n<script>import './c';</script>\n<script setup>\n\n  import './a';\n</script>\n`,
  });
  install(root);
  const command = [path.join(REPOSITORY, 'node_modules/oxlint/bin/oxlint'), '--format', 'json', 'a.ts', 'B.vue'];
  const { status, stdout } = spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
  const found = JSON.parse(stdout).diagnostics.map(
    ({ code, filename, labels: [{ span }] }) => `${code} ${filename}:${span.line}:${span.column}`,
  );
  expect(found.sort()).toEqual(['B.vue:4:9', 'B.vue:7:3', 'a.ts:2:1'].map((at) => `archlint(circular-import) ${at}`));
  expect(status).toBe(1);
});
