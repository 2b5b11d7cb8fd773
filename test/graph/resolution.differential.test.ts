// Generated trees of files, with each import resolved by archlint and by the compiler, Node or Metro.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import metro from 'metro-resolver';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { analyse } from '../../src/engine/analyse.js';
import { prepareJob } from '../../src/engine/job.js';
import { diskSource } from '../../src/project/disk.js';
import { createProject } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';

const STEMS = ['a', 'b', 'a/index', 'b/index', 'a/b', 'index'];

function someFiles(random: Random, folders: string[], endings: string[]) {
  const stems = folders.flatMap((folder) => STEMS.map((stem) => `${folder}/${stem}`));
  return Object.fromEntries(
    stems.flatMap((stem) =>
      endings.filter(() => random.chance(0.3)).map((ending) => [stem + ending, ending === '.json' ? '{}' : '']),
    ),
  );
}

/** Where the oracle finds a file, archlint must find the same. Elsewhere it may be more lenient. */
async function compare(root: string, importer: string, oracle: (specifier: string) => string | undefined) {
  const { graph } = await analyse(await prepareJob({ cwd: root, cache: false }), diskSource(root));
  const pairs = graph.byFile.get(importer).imports.flatMap(({ fact: { specifier }, to }) => {
    const found = oracle(specifier);
    return found === undefined
      ? []
      : { specifier, found: to?.file, expected: found.endsWith('.json') ? undefined : path.relative(root, found) };
  });
  expect(pairs.filter(({ found, expected }) => found !== expected)).toEqual([]);
  expect(pairs.length).toBeGreaterThan(0);
}

test.each(seeds(25))('imports lead where ts.resolveModuleName says (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const compilerOptions = {
    module: 'esnext',
    moduleResolution: 'bundler',
    paths: {
      '@/*': random.pick([['./src/*'], ['./gen/*', './src/*']]),
      '@/a/*': ['./gen/*'],
      '/x/*': ['./gen/*'],
      top: ['./src'],
    },
    ...(random.chance(0.5) && { baseUrl: '.' }),
    ...(random.chance(0.5) && {
      rootDirs: random.pick([
        ['.', 'src', 'gen'],
        ['gen', 'src'],
      ]),
    }),
    ...(random.chance(0.5) && { moduleSuffixes: ['.ios', ''] }),
    ...(random.chance(0.5) && { customConditions: ['worker'] }),
  };
  const tails = ['a', 'b', 'a/', 'a/b', 'a.js', 'b/index', 'index.js'];
  const specifiers = [
    ...['./', '../gen/', '@/', '/x/', 'src/', '#p/', 'self/'].flatMap((head) => tails.map((tail) => head + tail)),
    '.',
    'top',
    '#c',
  ];
  const root = createProject({
    ...someFiles(random, ['src', 'gen'], ['.ts', '.tsx', '.ios.ts']),
    'package.json': {
      name: 'self',
      type: 'module',
      imports: { '#p/*': './gen/*', '#c': { node: './c1.js', worker: './c2.js', default: './c3.js' } },
      exports: { './*': { worker: './gen/*', import: './src/*' } },
    },
    ...Object.fromEntries(['c1.ts', 'c2.ts', 'c3.ts'].map((file) => [file, ''])),
    'tsconfig.json': { compilerOptions },
    'src/main.ts': specifiers.map((specifier) => `import '${specifier}';`).join('\n'),
  });
  const { options } = ts.parseJsonConfigFileContent(
    { compilerOptions },
    ts.sys,
    root,
    undefined,
    path.join(root, 'tsconfig.json'),
  );
  await compare(
    root,
    'src/main.ts',
    (specifier) =>
      ts.resolveModuleName(specifier, path.join(root, 'src/main.ts'), options, ts.sys).resolvedModule?.resolvedFileName,
  );
});

test.each(seeds(25))('require leads where Node says (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const tails = ['a', 'b', 'a/', 'a/.', 'a/b', 'a.js', 'a.cjs', 'b/index', 'a/..'];
  const specifiers = [
    ...['./', '../lib/', '#p/', 'self/'].flatMap((head) => tails.map((tail) => head + tail)),
    '.',
    '..',
    '#c',
  ];
  const root = createProject({
    ...someFiles(random, ['src', 'lib'], ['.js', '.cjs', '.json']),
    'package.json': {
      name: 'self',
      main: random.pick(['lib', 'lib/a', 'src/b.js']),
      source: 'src/main.js',
      imports: { '#p/*': './lib/*', '#c': { import: './src/a.js', node: './src/b.js', default: './lib/a.js' } },
      exports: { './*': { import: './lib/*', require: './src/*' } },
    },
    'src/a/package.json': random.chance(0.5) ? { main: random.pick(['b', '../b', '..', 'gone.js']) } : null,
    'src/main.js': specifiers.map((specifier) => `require('${specifier}');`).join('\n'),
  });
  const { resolve } = createRequire(path.join(root, 'src/main.js'));
  await compare(root, 'src/main.js', (specifier) => {
    try {
      return resolve(specifier);
    } catch {
      return undefined;
    }
  });
});

test.each(seeds(25))('imports lead where metro-resolver says (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const tails = ['a', 'b', 'a/', 'a/b', 'a.js', 'a.ts', 'b.native', 'b/index', 'b/index.js'];
  const specifiers = [...['./', '../lib/', '#p/'].flatMap((head) => tails.map((tail) => head + tail)), '.', '#c'];
  const fields = ['react-native', 'browser', 'module', 'main'].filter(() => random.chance(0.5));
  const root = createProject({
    ...someFiles(random, ['src'], ['.js', '.ios.js', '.native.js', '.android.js', '.json']),
    ...someFiles(random, ['lib'], ['.ts', '.tsx', '.ios.tsx', '.native.ts', '.native.jsx']),
    ...Object.fromEntries(fields.map((field) => [`src/a/${field}.js`, ''])),
    'src/a/package.json': Object.fromEntries(fields.map((field) => [field, `${field}.js`])),
    'package.json': {
      dependencies: { 'react-native': '*' },
      imports: { '#p/*': './src/*', '#c': { node: './src/b.js', 'react-native': './src/a.js' } },
    },
    'src/main.js': specifiers.map((specifier) => `import '${specifier}';`).join('\n'),
  });
  const getPackage = (file: string) => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : null);
  const fileSystemLookup = (file: string) =>
    fs.existsSync(file)
      ? { exists: true, type: fs.statSync(file).isFile() ? 'f' : 'd', realPath: file }
      : { exists: false };
  // React Native's defaults.
  const context = {
    originModulePath: path.join(root, 'src/main.js'),
    sourceExts: ['js', 'jsx', 'json', 'ts', 'tsx'],
    assetExts: new Set(),
    mainFields: ['react-native', 'browser', 'main'],
    preferNativePlatform: true,
    nodeModulesPaths: [],
    isESMImport: true,
    unstable_conditionNames: ['react-native'],
    unstable_conditionsByPlatform: {},
    unstable_enablePackageExports: true,
    unstable_logWarning() {},
    fileSystemLookup,
    doesFileExist: (file: string) => fileSystemLookup(file).type === 'f',
    getPackage,
    getPackageForModule: (file: string) => ({
      rootPath: root,
      packageJson: getPackage(path.join(root, 'package.json')),
      packageRelativePath: path.relative(root, file),
    }),
  };
  await compare(root, 'src/main.js', (specifier) => {
    try {
      return (metro.resolve(context as never, specifier, 'ios') as { filePath?: string }).filePath;
    } catch {
      return undefined;
    }
  });
});
