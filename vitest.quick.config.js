// `npm run test:quick`: the tests that need no process, browser or real tool, and are not tagged `slow`.
import fs from 'node:fs';
import { defineConfig } from 'vitest/config';
import full from './vitest.config.js';

const files = fs
  .readdirSync('test', { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && !file.endsWith('.differential.test.ts'));

// Files share a worker, which then loads the product and the compilers once. A mocked module would outlive its file.
const mocksModules = (file) => /^vi\.mock\(/m.test(fs.readFileSync(file, 'utf8'));

const project = (name, isolate) => ({
  test: {
    ...full.test,
    name,
    isolate,
    restoreMocks: true,
    unstubEnvs: true,
    include: files.filter((file) => mocksModules(file) === isolate),
    setupFiles: ['test/support/skip-processes.ts'],
  },
});

export default defineConfig({
  test: { projects: [project('shared', false), project('isolated', true)], maxWorkers: '100%' },
});
