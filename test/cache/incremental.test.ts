// The steps that an edit does not reach are not run again, and the report does not show it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { prepareJob } from '../../src/engine/job.js';
import { checkProject } from '../../src/engine/check-project.js';
import { diskSource } from '../../src/project/disk.js';
import { lint } from '../../src/index.js';
import { DIALECTS, generateProgram } from '../graph/cyclic-programs.js';
import { createProject, writeFiles } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';

const { work, counted } = vi.hoisted(() => {
  const work = { simulate: 0 };
  const counted = (module: object, name: string) => ({
    ...module,
    [name]: (...args: unknown[]) => {
      work[name]++;
      return module[name](...args);
    },
  });
  return { work, counted };
});
vi.mock('../../src/analysis/load-order/interpreter/run.js', async (actual) => counted(await actual(), 'simulate'));

/** The report, which must be that of a cold run, and the work that it took. */
async function lintAgain(cwd: string, context = '') {
  const cold = JSON.stringify(await lint({ cwd, cache: false }), null, 1);
  Object.assign(work, { simulate: 0 });
  const report = await lint({ cwd });
  expect(JSON.stringify(report, null, 1), context).toBe(cold);
  return { report, ...work };
}

function randomEdit(random: Random, root: string, others: Record<string, string>) {
  const file = random.pick(fs.readdirSync(root).filter((name) => /\.[jt]s$/.test(name)));
  const lines = fs.readFileSync(path.join(root, file), 'utf8').split('\n');
  const [one, other] = [random.below(lines.length), random.below(lines.length)];
  const name = `${random.pick(['value', 'run', 'arrow', 'added', 'Base'])}${random.below(5)}`;
  const insert = (text: string) => () => lines.splice(one, 0, text);
  const replace = (pattern: RegExp, text: string) => () => (lines[one] = lines[one].replace(pattern, text));
  const configure = (settings: object) => () => writeFiles(root, { 'archlint.config.json': settings });
  random.pick([
    insert(''),
    insert('// a comment'),
    insert(`export function ${name}() { return 1; }`),
    insert(`export const ${name} = () => value0;`),
    insert(`function idle${random.below(99)}() {}`),
    insert(`exports.${name} = 1;`),
    insert("import * as all from './m0.js'; Object.values(all); ({ ...all });"),
    insert(`import './m${random.below(5)}.js';`),
    insert(random.pick((others[file] ?? '').split('\n'))),
    replace(/^/, '  '),
    replace(/\(/, '(\n'),
    replace(/return /, 'return 0; '),
    replace(/\b(value|run|arrow|Base)\d/, name),
    () => lines.splice(one, 1),
    () => ([lines[one], lines[other]] = [lines[other], lines[one]]),
    () => ([lines[one], lines[other]] = [lines[other], lines[one]]),
    random.pick([
      configure({ entries: [file] }),
      configure({ exclude: [file] }),
      configure({ alias: { './m1.js': './m0.js' } }),
      () => writeFiles(root, { [`main.${file.slice(-2)}`]: `import './m${random.below(3)}.js';` }),
    ]),
  ])();
  fs.writeFileSync(path.join(root, file), lines.join('\n'));
  if (random.chance(0.03))
    fs.renameSync(path.join(root, file), path.join(root, `m${random.below(6)}.${file.slice(-2)}`));
}

test.each(seeds(12))(
  'after each random edit of a cyclic program, the report is a cold one (seed %i)',
  { tags: 'slow' },
  async (seed) => {
    const random = seededRandom(seed);
    const dialect = DIALECTS[seed % DIALECTS.length];
    const module = dialect.endsWith('esm') ? 'esnext' : 'commonjs';
    const files = generateProgram(random, dialect);
    const others = generateProgram(random, dialect);
    const cwd = createProject({
      ...files,
      'keep.mjs': '',
      'node_modules/.keep': '',
      'package.json': { type: module === 'esnext' ? 'module' : 'commonjs', main: Object.keys(files)[0] },
      'tsconfig.json': { compilerOptions: { module, target: 'es2022' } },
    });
    for (let step = 0; step < 25; step++) {
      await lintAgain(cwd, `step ${step}`);
      if (step % 8 === 7) writeFiles(cwd, files);
      else randomEdit(random, cwd, others);
    }
  },
);

const CRASH = {
  'node_modules/.keep': '',
  'package.json': { type: 'module', main: 'a.js' },
  'a.js': "import './b.js';\nexport const A = 1;\nexport const later = () => 1;\n",
  'b.js': "import { A } from './a.js';\nconst read = () => A;\nread();\nexport function unused() { return 1; }\n",
};

test.each([
  ['a function at the top of the file that crashes', 'b.js', /^/, 'export function added() {}\n\n', 4],
  ['a constant at the top of the file that is read', 'a.js', /^/, 'export const added = () => 1;\n', 2],
  ['a change to a function that does not run at load', 'b.js', /return 1/, 'return A + 2', 2],
])('%s needs no simulation', async (_, file, pattern, text, line) => {
  const cwd = createProject(CRASH);
  await lint({ cwd });
  writeFiles(cwd, { [file]: CRASH[file].replace(pattern, text) });
  expect(await lintAgain(cwd)).toMatchObject({ simulate: 0, report: { findings: [{ rule: 'load-order', line }, {}] } });
});

test('a change to a function that runs at load is simulated', async () => {
  const cwd = createProject(CRASH);
  await lint({ cwd });
  writeFiles(cwd, { 'b.js': CRASH['b.js'].replace('=> A', '=> 1') });
  const { simulate, report } = await lintAgain(cwd);
  expect([simulate > 0, report.findings.map(({ rule }) => rule)]).toEqual([true, ['circular-import']]);
});

test('a new file above a large cycle has its starts simulated again, and not each of its files', async () => {
  const size = 150;
  // CommonJS, because the order of ES modules is replayed and not simulated.
  const ring = Array.from({ length: size }, (_, index) => [
    `m${index}.js`,
    `const next = require('./m${(index + 1) % size}.js');\nexports.value = 1;\n${index === 0 ? 'next.value;' : ''}`,
  ]);
  const cwd = createProject({ ...Object.fromEntries(ring), 'package.json': {}, 'node_modules/.keep': '' });
  expect((await lintAgain(cwd)).simulate).toBeGreaterThanOrEqual(size);
  writeFiles(cwd, { 'main.js': "require('./m1.js');" });
  const { simulate, report } = await lintAgain(cwd);
  expect([simulate < 5, report.findings[0].rule]).toEqual([true, 'load-order']);
});

test('a verdict is restored whole where a helper outside the cycle makes one of its imports', async () => {
  const cwd = createProject({
    'node_modules/.keep': '',
    'package.json': { main: 'main.js' },
    'main.js': "require('./a');",
    'a.js': "const util = require('./util'); util.load(); require('./b'); exports.A = { x: 1 };",
    'util.js': "require('fs'); require('os'); exports.load = () => require('./b');",
    'b.js': "const a = require('./a'); console.log(a.A.x);",
    'other.js': '',
  });
  await lint({ cwd });
  writeFiles(cwd, { 'other.js': '// a comment' });
  expect(await lintAgain(cwd)).toMatchObject({ simulate: 0, report: { findings: [{ rule: 'load-order' }, {}] } });
});

test('a file that is saved during a run is judged anew by the next', async () => {
  const cwd = createProject({ ...CRASH, 'a.js': "import './b.js';\nexport const Z = 1;\n" });
  const job = await prepareJob({ cwd });
  const disk = diskSource(job.root);
  const read = (file: string) => {
    const bytes = disk.read(file);
    if (file === 'a.js') writeFiles(cwd, CRASH);
    return bytes;
  };
  await checkProject(job, { ...disk, read });
  expect((await lintAgain(cwd)).report.findings[0].rule).toBe('load-order');
});

test('a build is judged by its own values, whichever file another build takes', async () => {
  const manifest = (file: string) => ({
    'package.json': { type: 'module', main: 'main.js', imports: { '#env': { browser: './web.js', default: file } } },
  });
  const cwd = createProject({
    ...manifest('./node.js'),
    'node_modules/.keep': '',
    'main.js': "import './b.js';",
    'a.js': "import './b.js'; export const A = 1;",
    'b.js': "import { early } from '#env'; import { A } from './a.js'; if (early) console.log(A);",
    'web.js': 'export const early = true;',
    'node.js': 'export const early = true;',
    'late.js': 'export const early = false;',
  });
  await lint({ cwd });
  writeFiles(cwd, manifest('./late.js'));
  expect((await lintAgain(cwd)).report.findings[0].data).toMatchObject({ risk: 'fragile', builds: ['browser'] });
});

test.each([
  ['an outer .gitignore', () => ({ '.gitignore': 'web/gen' })],
  [
    'an absolute path',
    (top) => ({
      'web/tsconfig.json': { compilerOptions: { paths: { '~/*': [`${top}/web/gen/*`] } } },
      'web/gen/b.js': "import '~/a.js';",
    }),
  ],
])('a project that has moved is judged anew, for %s', async (_, filesFor) => {
  const top = createProject({
    'web/archlint.config.json': {},
    'web/node_modules/.keep': '',
    'web/main.js': '',
    'web/gen/a.js': "import './b.js';",
    'web/gen/b.js': "import './a.js';",
  });
  const files = filesFor(top);
  writeFiles(top, files);
  if ('.gitignore' in files) execFileSync('git', ['init', '--quiet'], { cwd: top });
  const before = await lint({ cwd: path.join(top, 'web') });
  fs.renameSync(path.join(top, 'web'), path.join(top, 'site'));
  expect((await lintAgain(path.join(top, 'site'))).report.findings).not.toEqual(before.findings);
});

test('nothing is simulated for rules that do not ask about the order of loading', async () => {
  work.simulate = 0;
  await lint({ cwd: createProject(CRASH), only: ['mutable-singleton'] });
  expect(work.simulate).toBe(0);
});
