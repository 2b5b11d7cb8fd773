// Each tool's own start and alias lead to the same crash, and a dead file beside them leads to none.
import { describe, expect, test } from 'vitest';
import { createProject, lintFiles, runCli } from '../support/project.js';

const cycle = (folder: string, prefix: string) => ({
  [`${folder}/shape.ts`]: `import { Circle } from '${prefix}circle';\nexport class Shape { round() { return new Circle(); } }`,
  [`${folder}/circle.ts`]: `import { Shape } from '${prefix}shape';\nexport class Circle extends Shape {}`,
});
const uses = (...names: string[]) => ({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });
const ALIAS = `{ '@lib': path.resolve(__dirname, 'lib') }`;
const PATH = `import path from 'node:path';`;
const PATHS = { compilerOptions: { module: 'esnext', paths: { '@lib/*': ['./lib/*'] } } };

/** The manifest, the other files, the start, and the folder and prefix of the cycle if they are not the usual ones. */
const TOOLS: Record<string, [object, object, string, string?, string?]> = {
  Vite: [
    {},
    {
      'vite.config.ts': `${PATH} export default { root: 'web', resolve: { alias: ${ALIAS} } };`,
      'web/index.html':
        '<!-- <script type="module" src="/dead.ts"></script> --><script type=module src="/boot.ts"></script>',
    },
    'web/boot.ts',
  ],
  'Vite, named by a script': [
    { scripts: { build: 'cross-env A=1 vite build --config tools/v.mts' } },
    {
      'tools/v.mts': `export default { build: { rollupOptions: { input: { a: 'boot.ts' } } }, resolve: { alias: [{ find: /^@lib\\/(.*)/, replacement: new URL('../lib/$1', import.meta.url).pathname }] } };`,
    },
    'boot.ts',
  ],
  webpack: [
    {},
    {
      'webpack.config.js': `const { merge } = require('webpack-merge'); module.exports = (env) => [merge(require('./base'), { entry: { app: { import: './boot' } } })];`,
      'base.js': `const path = require('path'); module.exports = { resolve: { alias: ${ALIAS} } };`,
    },
    'boot.ts',
  ],
  Rspack: [
    {},
    {
      'rspack.config.mjs': `${PATH} export default defineConfig({ entry: ['./boot.ts'], resolve: { alias: ${ALIAS} } });`,
    },
    'boot.ts',
  ],
  'Vue CLI': [
    uses('@vue/cli-service'),
    {
      'vue.config.js': `module.exports = { chainWebpack(config) { config.resolve.alias.set('@x', '/x').set('@lib', __dirname + '/lib'); } };`,
    },
    'src/main.ts',
  ],
  'Create React App': [uses('react-scripts'), { 'tsconfig.json': PATHS }, 'src/index.tsx'],
  'Next.js': [
    uses('next'),
    {
      'next.config.js': `${PATH} export default withSentry({ webpack(config) { config.resolve.alias = { ...config.resolve.alias, ...${ALIAS} }; return config; } }, { org: 'a' });`,
    },
    'src/app/(shop)/[id]/page.tsx',
  ],
  'Next.js pages': [uses('next'), { 'tsconfig.json': PATHS }, 'pages/api/ping.ts'],
  Nuxt: [
    {},
    { 'nuxt.config.ts': `export default defineNuxtConfig({ srcDir: 'client' });` },
    'client/plugins/boot.ts',
    'client/lib',
    '~/lib/',
  ],
  SvelteKit: [
    uses('@sveltejs/kit'),
    { 'svelte.config.js': `export default { kit: { alias: { '@lib/*': 'lib/*' } } };` },
    'src/routes/a/+page.server.ts',
  ],
  Astro: [
    {},
    { 'astro.config.mjs': `export default defineConfig({ vite: { resolve: { alias: { '@lib': '/lib' } } } });` },
    'src/pages/feed.ts',
  ],
  'React Router': [
    uses('@react-router/dev'),
    {
      'tsconfig.json': PATHS,
      'app/routes.ts': `import { layout, route } from '@react-router/dev/routes'; export default [layout('frame.tsx', [route('a', 'shop/cart.tsx')])];`,
    },
    'app/shop/cart.tsx',
  ],
  Remix: [uses('@remix-run/dev'), { 'tsconfig.json': PATHS }, 'app/routes/shop.$id/route.tsx'],
  Docusaurus: [uses('@docusaurus/core'), {}, 'src/pages/index.tsx', 'lib', '@site/lib/'],
  Angular: [
    {},
    {
      'tsconfig.json': PATHS,
      'angular.json': {
        projects: {
          a: { architect: { build: { builder: '@angular/build:application', options: { browser: 'src/boot.ts' } } } },
        },
      },
    },
    'src/boot.ts',
  ],
  Nx: [
    {},
    {
      'tsconfig.base.json': PATHS,
      'nx.json': {},
      'apps/api/project.json': { targets: { build: { options: { main: 'apps/api/boot.ts' } } } },
    },
    'apps/api/boot.ts',
  ],
  Nest: [
    {},
    { 'tsconfig.json': PATHS, 'nest-cli.json': { sourceRoot: 'server', entryFile: 'boot' } },
    'server/boot.ts',
  ],
  'Expo, with Babel’s resolver': [
    { ...uses('expo', 'expo-router'), main: 'expo-router/entry' },
    {
      'babel.config.js': `module.exports = (api) => { api.cache(true); return { plugins: [['module-resolver', { alias: { '^@lib/(.+)': './lib/\\\\1' } }]] }; };`,
    },
    'app/(tabs)/home.tsx',
  ],
  Jest: [
    {},
    {
      'jest.config.js': `module.exports = { moduleNameMapper: { '^@lib/(.*)$': '<rootDir>/lib/$1' }, testRegex: '\\\\.check\\\\.ts$' };`,
      'index.ts': '',
    },
    'a.check.ts',
  ],
  Vitest: [
    {},
    {
      'vitest.config.ts': `${PATH} export default { test: { projects: [{ test: { alias: ${ALIAS}, include: ['checks/*'] } }] } };`,
      'index.ts': '',
    },
    'checks/a.ts',
  ],
  Mocha: [{}, { '.mocharc.yml': 'spec: checks/*.ts', 'tsconfig.json': PATHS, 'index.ts': '' }, 'checks/a.ts'],
  'node:test': [
    { scripts: { test: 'node --import tsx --test checks/*.ts' } },
    { 'tsconfig.json': PATHS, 'index.ts': '' },
    'checks/a.ts',
  ],
  Deno: [
    {},
    {
      'deno.jsonc':
        '{ "importMap": "./map.json", /* run */ "tasks": { "start": "deno run -A --watch=a/,b/ boot.ts" } }',
      'map.json': { imports: { '@lib/': './lib/' } },
    },
    'boot.ts',
  ],
  Bun: [{ scripts: { dev: 'bun --hot run boot.ts' } }, { 'tsconfig.json': PATHS }, 'boot.ts'],
  tsx: [
    { scripts: { dev: 'concurrently "tsx watch --tsconfig tsconfig.json boot.ts" "echo"' } },
    { 'tsconfig.json': PATHS },
    'boot.ts',
  ],
  'a Dockerfile': [
    {},
    { Dockerfile: 'FROM node\nCMD ["node", "dist/boot.js"]\n', 'tsconfig.json': PATHS },
    'src/boot.ts',
  ],
};

describe.each(Object.entries(TOOLS))('%s', (_, [manifest, files, start, folder = 'lib', prefix = '@lib/']) => {
  const lint = (first: string, dead: string) =>
    lintFiles(
      {
        'package.json': { type: 'module', ...manifest, ...('index.ts' in files && { main: 'index.ts' }) },
        ...files,
        ...cycle(folder, prefix),
        [start]: `import '${prefix}${first}';`,
        'dead.ts': `import '${prefix}${dead}';`,
      },
      { only: ['load-order', 'circular-import'] },
    );

  test('finds the crash behind its start', async () => {
    const { findings, problems } = await lint('shape', 'circle');
    expect(problems).toEqual([]);
    expect(findings[0]).toMatchObject({ rule: 'load-order', symbol: 'Shape', data: { entries: [start] } });
  });

  test('claims none from a dead file', async () => {
    const { findings } = await lint('circle', 'shape');
    expect(findings.map(({ data }) => data.risk)).toEqual(['fragile']);
  });
});

test('the message names the start, why it is one, and what its loader shows', async () => {
  const { findings } = await lintFiles({
    'package.json': { scripts: { test: 'jest' } },
    ...cycle('lib', './'),
    'a.test.ts': `import './lib/shape';`,
    'index.ts': `import './lib/circle';`,
  });
  expect(findings[0].message).toBe(
    'Starting from a.test.ts, Shape is read before lib/shape.ts has initialised it. Under Jest: TypeError: Class extends value undefined is not a constructor or null. a.test.ts is a test that Jest runs.',
  );
});

test('--verbose says what was recognised, and the configuration wins over it', () => {
  const root = createProject({
    ...TOOLS.Vite[1],
    ...cycle('other', '@lib/'),
    'lib/shape.ts': '',
    'lib/circle.ts': '',
    'web/boot.ts': `import '@lib/shape';`,
    'archlint.config.json': { alias: { '@lib': 'other' }, entries: ['!web/boot.ts'] },
  });
  const { stdout } = runCli(root, ['--verbose']);
  expect(stdout).toContain('Recognised\n  vite.config.ts  Vite: resolves @lib; builds for browser\n');
  expect(stdout).toContain('2 files load each other. Risk: fragile');
  expect(runCli(root).stdout).not.toContain('Recognised');
});

test('one cause is shown once, with its count and its cure', () => {
  const root = createProject({ 'a.js': `import '@/x';\nimport '@/y';`, 'b.js': `import '@/z';` });
  const lines = runCli(root)
    .stdout.split('\n')
    .filter((line) => line.includes('Cannot find'));
  expect(lines).toEqual([expect.stringMatching(/Nothing declares "@"\. .* "alias" .* in 3 places, in 2 files\.$/)]);
});
