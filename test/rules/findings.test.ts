// What findings say: their data, evidence and suggestions. test/cases says which findings there are.
import { describe, expect, test } from 'vitest';
import { findingsOf, lintFiles } from '../support/project.js';

const SHAPES = {
  'shape.js': "import { Circle } from './circle.js';\nexport class Shape { unit() { return new Circle(); } }",
  'circle.js': "import { Shape } from './shape.js';\nexport class Circle extends Shape {}",
};
const evidenceOf = ({ related }) => related.map(({ file, line, message }) => `${file}:${line} ${message}`);

describe('circular-import', () => {
  const project = {
    'a.js': "import './b.js';",
    'b.js': "import './a.js';",
    ...Object.fromEntries(
      Object.entries(SHAPES).flatMap(([file, text]) => [
        [`ok/${file}`, text],
        [`worst/${file}`, text],
      ]),
    ),
    'main.js': "import './a.js'; import './ok/circle.js'; import './worst/shape.js';",
  };

  test('groups are sorted by risk, and minRisk tolerates the lesser ones', async () => {
    const risks = async (minRisk: string) => {
      const config = { rules: { 'circular-import': ['error', { minRisk }] } };
      const findings = await findingsOf('circular-import', { ...project, 'archlint.config.json': config });
      return findings.map(({ data }) => `${data.risk} ${data.unsafeEntries}`);
    };
    expect(await risks('deferred')).toEqual(['breaks worst/shape.js', 'fragile ok/shape.js', 'deferred ']);
    expect(await risks('fragile')).toHaveLength(2);
    expect(await risks('breaks')).toHaveLength(1);
  });

  test('include counts erased and lazy imports', async () => {
    const files = {
      'a.ts': "import type { B } from './b';",
      'b.ts': "export type B = 1; export const load = () => import('./a');",
    };
    const groups = async (include: string[]) =>
      (
        await findingsOf('circular-import', {
          ...files,
          'archlint.config.json': { rules: { 'circular-import': ['error', { include }] } },
        })
      ).length;
    expect([await groups([]), await groups(['type']), await groups(['type', 'lazy'])]).toEqual([0, 0, 1]);
  });

  test('the cycle shown is a shortest one, with its lines and names', async () => {
    const [finding] = await findingsOf('circular-import', {
      'a.js': "import './b.js';",
      'b.js': "import './c.js';",
      'c.js': "import './a.js';\nimport { x, y } from './d.js';\nexport const z = () => x + y;",
      'd.js': "import { z } from './c.js';\nexport const x = 1, y = () => z;",
    });
    expect(finding.data.cycle).toEqual(['c.js', 'd.js']);
    expect(evidenceOf(finding)).toEqual(['c.js:2 imports x and y from d.js', 'd.js:1 imports z from c.js']);
  });

  test.each([
    ['merge-files', 'circle.js', SHAPES],
    [
      'bypass-barrel',
      'a.js',
      {
        'index.js': "export * from './a.js'; export * from './b.js';",
        'a.js': "import { b } from './index.js'; export const a = b;",
        'b.js': 'export const b = 1;',
      },
    ],
    [
      'move-declarations',
      'b.js',
      {
        'a.js': "import { b } from './b.js'; export const MAX = 1; export const a = () => b;",
        'b.js': "import { MAX } from './a.js'; export const b = () => MAX;",
      },
    ],
    [
      'type-only',
      'b.ts',
      {
        'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
        'a.ts': "import { b } from './b'; export type A = 1; b();",
        'b.ts': "import { type A } from './a'; export const b = (a?: A) => a;",
      },
    ],
    [
      'load-lazily',
      'a.cjs',
      {
        'a.cjs': "const b = require('./b.cjs'); exports.a = async () => b.b();",
        'b.cjs': "const a = require('./a.cjs'); exports.b = a.a;",
      },
    ],
  ])('the cheapest import is cut: %s', async (remedy, from, files) => {
    const [finding] = await findingsOf('circular-import', files);
    expect(finding.data.cuts).toMatchObject([{ from, remedy }]);
  });
});

test('load-order shows the entry, the chain, the calls, the declaration and the error', async () => {
  const [finding] = await findingsOf('load-order', {
    'main.js': "import './a.js';",
    'a.js': "import './b.js';\nconst FACTOR = 2;\nexport function scale(n) { return n * FACTOR; }",
    'b.js': "import { scale } from './a.js';\nscale(2);",
  });
  expect(finding).toMatchObject({
    file: 'a.js',
    line: 3,
    data: { entry: 'main.js', chain: ['main.js', 'a.js', 'b.js'] },
  });
  expect(finding.message).toContain("Cannot access 'FACTOR' before initialization");
  expect(evidenceOf(finding)).toEqual([
    'main.js:1 loads a.js',
    'a.js:1 loads b.js',
    'b.js:2 runs scale() at load',
    'a.js:2 FACTOR is not ready: this line has not run yet',
  ]);
});

test('load-order knows what TypeScript compiled to CommonJS throws', async () => {
  const typed = Object.fromEntries(Object.entries(SHAPES).map(([file, text]) => [file.replace('.js', '.ts'), text]));
  const [finding] = await findingsOf('load-order', {
    ...typed,
    'main.ts': "import './shape';",
    'tsconfig.json': { compilerOptions: { module: 'commonjs', noEmit: true } },
  });
  expect(finding.data.error).toBe('TypeError: Class extends value undefined is not a constructor or null');
});

test('static-only-class counts the call sites, and wants an instance where there is state', async () => {
  const [db, text] = await findingsOf('static-only-class', {
    'db.js':
      "import { Pool } from 'pg';\nexport class Db { static pool = new Pool(); static query() { return Db.pool.query(); } }",
    'text.js': 'export class Text { static trim(s) { return s; } static pad(s) { return Text.trim(s); } }',
    'use.js':
      "import { Text } from './text.js'; import { Db } from './db.js';\nText.trim(Text.trim(Text.pad(Db.query())));",
  });
  expect(text.suggestions[0].title).toMatch(/trim and pad .* 3 call sites in 1 file/);
  expect(db.suggestions[0].title).toMatch(/real instance.*use\.js/);
});

describe('mutable-singleton', () => {
  test.each([
    [
      'cache',
      'const sizes = new Map(); export function size(k) { if (!sizes.has(k)) sizes.set(k, k.length); return sizes.get(k); }',
    ],
    ['registry', 'const plugins = {}; export function register(name, plugin) { plugins[name] = plugin; }'],
    ['counter', 'let id = 0; export const next = () => id++;'],
    ['lazy-instance', 'let client; export const get = () => (client ??= new Client());'],
    ['lazy-instance', "let client; app.get('/', (req, res) => { client ??= new Client(); res.send(client); });"],
    [
      'ignored-arguments',
      'let client; export function get(url) { if (client) return client; client = new Client(url); return client; }',
    ],
    [
      'request-state',
      'let user; app.use((req, res, next) => { user = req.user; next(); }); export const who = () => user;',
    ],
    [
      'request-state',
      'let user; export const who = () => user; function keep(u) { user = u; } export async function GET(request) { keep(request.user); }',
    ],
    [
      'request-state',
      'export let locale; export default async function Page({ params }) { locale = params.locale; return <p />; }',
    ],
    [
      'shared-connection',
      "let current; app.post('/', async (req, res) => { current = await pool.connect(); await current.query(); });",
    ],
    ['variable', 'let user; export const who = () => user; export function keep(u) { user = u; }'],
  ])('tells %s from the other kinds (%#)', async (kind, text) => {
    expect((await findingsOf('mutable-singleton', { 'a.js': text })).map(({ data }) => data.kind)).toEqual([kind]);
    const config = { rules: { 'mutable-singleton': ['warn', { allow: [kind] }] } };
    expect(await findingsOf('mutable-singleton', { 'a.js': text, 'archlint.config.json': config })).toEqual([]);
  });

  test('shows the writes, and advises what fits the state', async () => {
    const [finding] = await findingsOf('mutable-singleton', {
      'jobs.js': 'const jobs = [];\nexport function add(job) { jobs.push(job); }',
      'use.js': "import { add } from './jobs.js'; add(1);",
    });
    expect(evidenceOf(finding)).toEqual(['jobs.js:2 .push() is called in add()']);
    expect(finding.suggestions[0].title).toMatch(/^Checked: /);
  });

  test('gives one suggestion for the state of a file, and names only the modules that write it', async () => {
    const findings = await findingsOf('mutable-singleton', {
      'dialog.js': 'export const isOpen = { value: false }; export const title = { value: 0 };',
      'open.js':
        "import { isOpen, title } from './dialog.js'; export function open() { isOpen.value = true; title.value = 1; }",
      'show.js': "import { isOpen } from './dialog.js'; export const show = () => isOpen.value;",
    });
    expect(findings.map(({ suggestions }) => suggestions[0].title)).toEqual(
      Array(2).fill(
        'Let only dialog.js change isOpen and title: export functions for the changes that open.js makes, or call a factory, createDialogState(), once where each program starts, and pass the result to open.js and show.js.',
      ),
    );
  });
});

test('import-side-effect counts who pays', async () => {
  const [finding] = await findingsOf('import-side-effect', {
    'db.js': "import pg from 'pg'; export const pool = new pg.Pool();",
    'orders.js': "import './db.js';",
    'main.js': "import './orders.js';",
    'orders.test.js': "import './orders.js';",
  });
  expect(finding.data).toEqual({ opens: 'connection', modules: 2, tests: 1 });
  expect(finding.suggestions[0].title).toMatch(/createPool\(\).*main\.js/);
});

test('fingerprints are unique, and survive moved lines', async () => {
  const text = "export const a = process.env.VITEST, b = process.env.VITEST;\nimport './a.js';";
  const fingerprints = async (content: string) =>
    (await lintFiles({ 'a.js': content })).findings.map(({ fingerprint }) => fingerprint);
  const before = await fingerprints(text);
  expect(new Set(before).size).toBe(3);
  expect(await fingerprints(`\n\n${text}`)).toEqual(before);
});
