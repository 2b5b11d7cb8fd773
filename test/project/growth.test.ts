// Work is counted in calls of the helpers that every step uses.
import { expect, test, vi } from 'vitest';
import { lint } from '../../src/index.js';
import { createProject, lintFiles, type Files } from '../support/project.js';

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
vi.mock('../../src/base/globs.js', async (actual) => counted(await actual(), 'matchStar'));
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
