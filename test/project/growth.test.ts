// Work is counted in calls of the helpers that every step uses.
import { expect, test, vi } from 'vitest';
import { lint } from '../../src/index.js';
import { createProject, lintFiles, type Files } from '../support/project.js';

// archlint-disable-next-line shared-test-state -- each measurement starts by setting the counts to 0
const { work, counted } = vi.hoisted(() => {
  const work: Record<string, number> = {};
  const counted = (module: object, ...names: string[]) => {
    const wrap =
      (name: string) =>
      (...args: unknown[]) => {
        work[name] = (work[name] ?? 0) + 1;
        return module[name](...args);
      };
    return { ...module, ...Object.fromEntries(names.map((name) => [name, wrap(name)])) };
  };
  return { work, counted };
});
vi.mock('../../src/base/paths.js', async (actual) => counted(await actual(), 'join', 'folderOf', 'isWithin'));
vi.mock('../../src/base/globs.js', async (actual) => {
  const globs = await actual<typeof import('../../src/base/globs.js')>();
  const globMatcher = (patterns: string[]) => counted({ match: globs.globMatcher(patterns) }, 'match').match;
  return counted({ ...globs, globMatcher }, 'matchStar');
});
vi.mock('../../src/analysis/load-order/loading.js', async (actual) => counted(await actual(), 'inLoadingOrder'));
vi.mock('../../src/base/collections.js', async (actual) => counted(await actual(), 'getOrCreate', 'firstFound'));

/** Each package refers to the one before it, and has a bundler and a cycle of its own. */
async function workFor(size: number, hasPaths: boolean) {
  const ids = [...Array(size).keys()];
  const paths = Object.fromEntries(ids.map((id) => [`@m/p${id}/*`, [`packages/p${id}/src/*`]]));
  const files: Files = {
    'package.json': { workspaces: ['packages/*'] },
    'tsconfig.base.json': { compilerOptions: hasPaths ? { paths } : {} },
    'tsconfig.json': { files: [], references: ids.map((id) => ({ path: `packages/p${id}` })) },
  };
  for (const id of ids) {
    const before = Math.max(0, id - 1);
    const own = {
      'package.json': {
        name: `@m/p${id}`,
        main: 'src/index.ts',
        exports: { '.': './src/index.ts', './*': './src/*.ts' },
      },
      'tsconfig.json': {
        extends: '../../tsconfig.base.json',
        include: ['src'],
        references: [{ path: `../p${before}` }],
      },
      'vite.config.ts': "export default { resolve: { alias: { '~': '/src' } } };",
      'index.html': '<script type="module" src="/src/index.ts"></script>',
      'src/index.ts': `import '@m/p${before}/index';\nimport 'undeclared';\nimport './a';`,
      'src/a.ts': "import './index';",
    };
    for (const [file, content] of Object.entries(own)) files[`packages/p${id}/${file}`] = content;
  }
  for (const name in work) work[name] = 0;
  const { findings, problems } = await lint({ cwd: createProject(files), cache: false });
  expect([findings.filter(({ rule }) => rule === 'circular-import').length, problems]).toEqual([size, []]);
  return { ...work };
}

test.each([true, false])(
  'work grows linearly with the packages (shared paths: %s)',
  { tags: 'slow' },
  async (hasPaths) => {
    const [small, large] = [await workFor(30, hasPaths), await workFor(120, hasPaths)];
    expect(small.join).toBeGreaterThan(0);
    for (const name in small) expect(large[name], name).toBeLessThanOrEqual(small[name] * 4.4);
  },
);

const SHAPES: Record<string, (ids: number[]) => Files> = {
  'files and overrides': (ids) => ({
    ...Object.fromEntries(ids.map((id) => [`p${id}/src/a.js`, 'export class A { static b() {} }'])),
    'archlint.config.json': {
      overrides: ids.map((id) => ({ files: `p${id}/src`, rules: { 'mutable-singleton': ['error', { allow: [] }] } })),
    },
  }),
  'findings and their suppressions': (ids) => ({
    'a.js': ids.map((id) => `// archlint-disable-next-line\nexport class A${id} { static b() {} }\n`).join(''),
  }),
  'bases that are shared': (ids) => ({
    ...Object.fromEntries(ids.map((id) => [`${id}.json`, { extends: [`./${id + 1}.json`, `./${id + 2}.json`] }])),
    'tsconfig.json': { extends: './0.json' },
    'a.ts': '',
  }),
};

async function workOn(files: Files) {
  for (const name in work) work[name] = 0;
  const report = await lint({ cwd: createProject(files), cache: false });
  expect(report.problems).toEqual([]);
  return { ...work, findings: report.findings.length };
}

test.each(Object.keys(SHAPES))('ten times the %s take at most twelve times the work', async (shape) => {
  const [small, large] = [
    await workOn(SHAPES[shape]([...Array(9).keys()])),
    await workOn(SHAPES[shape]([...Array(90).keys()])),
  ];
  for (const name in small) expect(large[name], name).toBeLessThanOrEqual(small[name] * 12);
});

test('a chain of packages with fragile cycles is not walked from each start to each cycle', async () => {
  const chain = (size: number) => {
    const files: Files = { 'package.json': { workspaces: ['*'] } };
    for (let id = 0; id < size; id++) {
      files[`p${id}/package.json`] = { name: `p${id}`, type: 'module', main: 'index.js' };
      files[`p${id}/index.js`] = `import 'p${id + 1}';\nimport './b.js';`;
      files[`p${id}/a.js`] = "import { B } from './b.js';\nexport class A { b = () => new B(); }";
      files[`p${id}/b.js`] = "import { A } from './a.js';\nexport class B extends A {}";
    }
    return files;
  };
  const [small, large] = [await workOn(chain(5)), await workOn(chain(50))];
  expect([small.findings, large.findings]).toEqual([5, 50]);
  expect(small.inLoadingOrder).toBeGreaterThan(0);
  expect(large.inLoadingOrder).toBeLessThanOrEqual(small.inLoadingOrder * 12);
});

test('a file is governed by the first configuration that includes it, else by the nearest', async () => {
  const leadingTo = (target: string) => ({ compilerOptions: { paths: { '~': [`../${target}.ts`] } } });
  const importer = "import '~';";
  const { findings, problems } = await lintFiles({
    'tsconfig.json': { files: [], references: [{ path: 'far' }] },
    'far/tsconfig.json': { ...leadingTo('far'), include: ['../app/**/*.far.ts', '../app/lib'] },
    'app/tsconfig.json': { files: [], references: [{ path: 'tsconfig.lib.json' }] },
    'app/tsconfig.lib.json': { ...leadingTo('near'), include: ['lib'] },
    'app/lib/both.ts': importer,
    'app/stray.ts': importer,
    'app/only.far.ts': importer,
    'near.ts': "import './app/lib/both';\nimport './app/stray';",
    'far.ts': "import './app/only.far';",
  });
  expect(problems).toEqual([]);
  expect(findings.map(({ data }) => data.files)).toEqual(
    expect.arrayContaining([
      ['app/lib/both.ts', 'app/stray.ts', 'near.ts'],
      ['app/only.far.ts', 'far.ts'],
    ]),
  );
});
