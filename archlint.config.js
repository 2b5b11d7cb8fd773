import { defineConfig } from 'archlint';

/** From the top down, as in docs/architecture.md. Each folder may use only those that come after it. */
const LAYERS = {
  interfaces: ['src/cli', 'src/editor'],
  jobs: ['src/live', 'src/fix', 'src/init', 'src/changes', 'src/report', 'src/baseline', 'src/git'],
  engine: ['src/engine', 'src/config', 'src/plugins', 'src/cache'],
  rules: ['rules'],
  analyses: ['src/analysis'],
  graph: ['src/graph'],
  facts: ['src/toolchain', 'src/parse', 'src/project'],
  ground: ['src/libraries', 'src/model', 'src/base'],
};

const folders = ['src/*.ts', ...Object.values(LAYERS).flat()];

export default defineConfig({
  exclude: ['examples'],
  layers: folders.map((folder, index) => ({ name: folder, files: folder, imports: folders.slice(index + 1) })),
  forbidden: [
    {
      from: ['rules', 'src/analysis'],
      to: ['ts-morph', 'node:child_process'],
      transitive: true,
      kinds: ['load'],
      message: 'A run that parses nothing must not load the compiler.',
    },
    {
      from: 'src/report/html/page',
      to: 'node:*',
      transitive: true,
      kinds: ['load', 'lazy'],
      message: 'The page runs in a browser.',
    },
  ],
  rules: {
    'server-in-client': 'error',
    'undeclared-dependency': 'error',
    'heavy-barrel': 'error',
    'circular-import': ['error', { include: ['type', 'lazy'] }],
    'package-cycle': ['error', { folders: ['src/*', 'rules/*'] }],
    'private-import': 'error',
    'eager-optional-dependency': 'error',
    'magic-discovery': 'error',
  },
});
