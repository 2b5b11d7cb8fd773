import { describe, expect, test } from 'vitest';
import { createRepository } from '../git/repository.js';
import { createProject, findingsOf, runCli, writeFiles } from '../support/project.js';
import { readTree, runNode } from './support.js';

const pair = (parent: string, child: string, constant: string) => ({
  [`${parent}.js`]: `import { ${child} } from './${child}.js';\nexport const ${constant} = 1;\nexport const ${parent} = () => ${child}() + ${child}();\n`,
  [`${child}.js`]: `import { ${constant} } from './${parent}.js';\nexport const ${child} = () => ${constant};\n`,
});
const TWO_CYCLES = {
  ...pair('order', 'invoice', 'TAX'),
  ...pair('cart', 'line', 'LIMIT'),
  'main.js': `import { order } from './order.js';\nimport { cart } from './cart.js';\nconsole.log(order(), cart());\n`,
};
const cyclesIn = (root: string, ...flags: string[]) =>
  JSON.parse(runCli(root, ['--only', 'circular-import', '--format', 'json', ...flags]).stdout).findings;
const stepsIn = (root: string) => cyclesIn(root).flatMap(({ data }) => data.steps);

describe('--step', () => {
  test('makes that step alone, and leaves the ids of the others as they were', () => {
    const root = createProject(TWO_CYCLES);
    const [first, second] = stepsIn(root);
    writeFiles(root, { 'order.js': `// edited\n\n${TWO_CYCLES['order.js']}` });
    expect(runCli(root, ['--fix', '--step', first.id]).stderr).toContain('4 before, 2 after');
    expect(stepsIn(root).map(({ id }) => id)).toEqual([second.id]);
    expect(runNode(root, 'main.js').stdout).toBe('2 2\n');
  });

  test('may be repeated, and previewed', () => {
    const root = createProject(TWO_CYCLES);
    const before = readTree(root);
    const flags = stepsIn(root).flatMap(({ id }) => ['--step', id]);
    expect(runCli(root, ['--fix-dry-run', ...flags])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/limit\.js[^]*tax\.js/),
    });
    expect(readTree(root)).toEqual(before);
    expect(runCli(root, ['--fix', ...flags]).status).toBe(0);
  });

  test('with an unknown id, lists the current steps and changes nothing', () => {
    const root = createProject(TWO_CYCLES);
    const [before, steps] = [readTree(root), stepsIn(root)];
    const { status, stderr } = runCli(root, ['--fix', '--step', steps[0].id, '--step', 'gone']);
    expect([status, readTree(root)]).toEqual([2, before]);
    for (const { id, title } of steps) expect(stderr).toContain(`${id}  safe    ${title}`);
  });

  test('that is declined fails, although the baseline accepts the cycle', () => {
    const root = createProject({
      ...TWO_CYCLES,
      'main.js': `${TWO_CYCLES['main.js']}export const load = (name) => import(\`./\${name}.js\`);\n`,
      'cart.js': `${TWO_CYCLES['cart.js']}console.log('cart');\n`,
    });
    const [{ id }] = stepsIn(root);
    runCli(root, ['baseline']);
    expect(runCli(root, ['--fix', '--step', id])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('1 declined'),
    });
  });

  test('needs a fix flag', () => {
    expect(runCli(createProject(TWO_CYCLES), ['--step', 'a'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--step needs --fix'),
    });
  });
});

describe('a step that rests on an assumption', () => {
  const BARREL = {
    'package.json': { type: 'module', main: 'main.js', devDependencies: { vitest: '3' } },
    'index.js': `export * from './a.js';\nexport * from './b.js';\n`,
    'a.js': `import { b } from './index.js';\nexport const a = () => b;\n`,
    'b.js': `export const b = 1;\n`,
    'main.js': `import { a } from './index.js';\nconsole.log(a());\n`,
  };
  const MOCKED = { ...BARREL, 'a.test.js': `import { a } from './a.js';\nvi.mock('./index.js');\ntest('a', a);\n` };
  const SPIED = {
    ...BARREL,
    'a.test.js': `import * as all from './index.js';\nvi.spyOn(all, 'b', 'get');\ntest('a', all.a);\n`,
  };
  const ORDERED = {
    ...BARREL,
    'a.js': `${BARREL['a.js']}console.log('a');\n`,
    'b.js': `${BARREL['b.js']}console.log('b');\n`,
  };

  test.each([
    ['a mock', MOCKED, 'a.test.js mocks index.js'],
    ['a spy', SPIED, 'a.test.js mocks index.js'],
    ['the order of side effects', ORDERED, 'another order'],
  ])('about %s is made only when it is named, with --unsafe', (_, files, caveat) => {
    const root = createProject(files);
    const [before, [step]] = [readTree(root), stepsIn(root)];
    expect(step).toMatchObject({ fix: 'unsafe', remedy: 'bypass-barrel', caveat: expect.stringContaining(caveat) });
    expect(runCli(root, ['--fix', '--unsafe']).stderr).toContain(`--unsafe --step ${step.id}`);
    runCli(root, ['--fix', '--step', step.id]);
    expect(readTree(root)).toEqual(before);
    expect(runCli(root, ['--fix', '--unsafe', '--step', step.id]).status).toBe(0);
  });

  describe('is not needed where the mock can go along', () => {
    const testWith = (more: string) =>
      `import { a } from './a.js';\nimport { b } from './index.js';\n${more}vi.mock('./index.js', () => ({ b: 2 }));\ntest('./index.js', () => expect(a()).toBe(b));\n`;

    test('as no other code of the test loads the barrel or the file behind it', () => {
      const root = createProject({ ...BARREL, 'a.test.js': testWith('') });
      expect(stepsIn(root)).toMatchObject([{ fix: 'safe', title: expect.stringContaining('a.test.js') }]);
      expect(runCli(root, ['--fix']).status).toBe(0);
      expect(readTree(root)['a.test.js']).toBe(testWith('').replace(/(from |mock\()'.\/index/g, "$1'./b"));
    });

    // The barrel's side effect is lost to the test only if the test loaded it before.
    test.each([
      ['a hoisted mock', `vi.mock('./index.js', () => ({ b: 2 }));`, 0],
      ['a mock that comes after the imports', `vi.doMock('./index.js', () => ({ b: 2 }));`, 1],
      ['importActual', `vi.mock('./index.js', () => ({ b: 2 }));\nawait vi.importActual('./index.js');`, 1],
      ['unmock', `vi.mock('./index.js', () => ({ b: 2 }));\nvi.unmock('./index.js');`, 1],
      ['a parameter', `vi.mock('./index.js', async function (load) { await load(); return { b: 2 }; });`, 1],
      ['a mock inside a test', `test('b', () => { jest.mock('./index.js', () => ({ b: 2 })); });`, 1],
    ])('and a side effect behind the barrel is judged by what %s lets load', (_, mock, status) => {
      const root = createProject({
        ...BARREL,
        'index.js': `import './log.js';\n${BARREL['index.js']}`,
        'log.js': `console.log('log');\n`,
        'a.test.js': `import { a } from './a.js';\n${mock}\ntest('a', a);\n`,
      });
      const [step] = stepsIn(root);
      const result = runCli(root, ['--fix', '--step', step.id]);
      expect([step.fix, result.status], result.stderr).toEqual(['safe', status]);
      expect(result.stderr.includes('log.js:1 would no longer run')).toBe(status === 1);
    });

    test.each([
      ['Jest runs ES modules, and so hoists no mock', 'NODE_OPTIONS=--experimental-vm-modules jest', './index.js'],
      ['the mock is of another file, whose original may load', 'jest', './user.js'],
    ])('but a side effect still counts where %s', (_, script, mocked) => {
      const root = createProject({
        ...BARREL,
        'package.json': {
          type: 'module',
          main: 'main.js',
          scripts: { test: script },
          devDependencies: { jest: '29' },
          jest: { transform: {} },
        },
        'index.js': `import './log.js';\n${BARREL['index.js']}`,
        'log.js': `console.log('log');\n`,
        'user.js': `import { a } from './a.js';\nexport const use = () => a();\n`,
        'a.test.js': `import { use } from './user.js';\njest.mock('${mocked}', () => ({ b: 2 }));\ntest('a', use);\n`,
      });
      const before = readTree(root);
      expect(runCli(root, ['--fix']).stderr).toContain('log.js:1 would no longer run');
      expect(readTree(root)).toEqual(before);
    });

    test.each([
      ['the barrel', `import { b } from './index.js';\nexport const c = b;\n`],
      ['the file behind it', `import { b } from './b.js';\nexport const c = b;\n`],
    ])('but is where another file loads %s', (_, text) => {
      const root = createProject({ ...BARREL, 'c.js': text, 'a.test.js': testWith(`import './c.js';\n`) });
      expect(stepsIn(root)).toMatchObject([{ fix: 'unsafe' }]);
    });
  });

  test('says what it assumed', () => {
    const root = createProject(ORDERED);
    expect(runCli(root, ['--fix', '--unsafe', '--step', stepsIn(root)[0].id]).stderr).toMatch(
      /Assumed to be harmless:\n.*b\.js:2 would run before that of a\.js:3/,
    );
  });
});

test('every format shows the same step', () => {
  const root = createProject(TWO_CYCLES);
  const [{ file, line, data }] = cyclesIn(root);
  const [{ id, imports }] = data.steps;
  expect(imports[0]).toMatchObject({ from: file, line });
  for (const format of ['text', 'markdown', 'sarif', 'github'])
    expect(runCli(root, ['--format', format]).stdout).toContain(`--fix --step ${id}`);
  const { edges } = JSON.parse(runCli(root, ['graph', '--format', 'json']).stdout);
  expect(edges.flatMap((edge) => edge.imports)).toContainEqual(expect.objectContaining({ ...imports[0], step: 1 }));
});

test('a step adds no import that the layers forbid, also under --only', async () => {
  const files = {
    'api/index.js': `export * from '../db/rows.js';\nexport * from '../ui/view.js';\n`,
    'db/rows.js': `export const rows = [];\n`,
    'ui/view.js': `import { rows } from '../api/index.js';\nexport const view = () => rows;\n`,
  };
  const layers = [
    { name: 'ui', files: 'ui/**', imports: ['api'] },
    { name: 'api', files: 'api/**' },
    { name: 'db', files: 'db/**' },
  ];
  const remedies = async (all) => (await findingsOf('circular-import', all))[0].data.steps.map(({ remedy }) => remedy);
  expect(await remedies(files)).toEqual(['bypass-barrel']);
  expect(await remedies({ ...files, 'archlint.config.json': { layers } })).not.toContain('bypass-barrel');
});

test('under --staged, the plan is about the added import alone, and its step can be made', () => {
  const { 'order.js': order, 'invoice.js': invoice } = TWO_CYCLES;
  const repository = createRepository({
    'order.js': `import { note } from './note.js';\n${order}export const RATE = 2;\nexport const notes = () => note();\n`,
    'invoice.js': invoice,
    'note.js': 'export const note = () => 0;\n',
  })
    .commit()
    .stage({ 'note.js': `import { RATE } from './order.js';\nexport const note = () => RATE;\n` });
  const [{ file, data }] = cyclesIn(repository.folder, '--staged');
  expect([file, data.steps]).toMatchObject(['note.js', [{ imports: [{ from: 'note.js', to: 'order.js' }], frees: 1 }]]);
  expect(repository.archlint('--fix', '--step', data.steps[0].id).stderr).toContain('3 before, 2 after');
});
