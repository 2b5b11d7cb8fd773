import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createRepository, createSandbox, inBrief, modules, STATIC_CLASS, type Sandbox } from '../git/repository.js';

const FILE = 'archlint-baseline.json';
const VERSION_1 = fs.readFileSync(path.join(import.meta.dirname, 'version-1.json'), 'utf8');
const PINNED_PROJECT = { ...modules('a: b', 'b: a', 'main: a generated'), 'util.js': STATIC_CLASS };

function baselined(files, create = createSandbox) {
  const project = create(files);
  expect(project.archlint('baseline').status).toBe(0);
  return project;
}

async function check({ folder }: Sandbox, options = {}) {
  const { findings, baseline } = await lint({ cwd: folder, cache: false, ...options });
  const repaired = baseline?.repaired.map(({ file, imports, symbol }) => `${file} ${imports ?? symbol}`);
  return { found: findings.map(inBrief), repaired, findings };
}

describe('the file', () => {
  test('of version 1 is read, whatever is written today', async () => {
    const project = createSandbox({ ...PINNED_PROJECT, [FILE]: VERSION_1 });
    expect(await check(project)).toMatchObject({ found: [], repaired: [] });
    expect((await check(project, { baseline: false })).found).toHaveLength(2);
  });

  test('is written in the pinned layout, and not again if nothing has changed', () => {
    const project = baselined(PINNED_PROJECT);
    expect(project.read(FILE)).toBe(VERSION_1);
    const reformatted = JSON.stringify(JSON.parse(VERSION_1), null, '\t');
    expect(project.write({ [FILE]: reformatted }).archlint('baseline').stderr).toContain('is unchanged');
    expect(project.read(FILE)).toBe(reformatted);
    expect(fs.readdirSync(project.folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  test.each([
    ['a byte-order mark and CRLF', `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${VERSION_1}`, 'utf16le')],
    ['a file listed twice', VERSION_1.replace('"util.js"', '"a.js": { "gone": { "x": 1 } }, "util.js"')],
  ])('may have %s', async (_, content) => {
    expect((await check(createSandbox({ ...PINNED_PROJECT, [FILE]: content }))).found).toEqual([]);
  });

  test.each([
    ['', ':1: The file is empty'],
    [VERSION_1.slice(0, 90), 'Invalid JSON'],
    ['[]', ':1: An object is expected'],
    ['{"findings":{}}', '"version" is missing'],
    ['{"version":"1","findings":{}}', '"version" must be 1'],
    ['{"version":1}', '"findings" is missing'],
    ['{"version":1,"findings":{},"more":1}', '"more" is not a known key'],
    [VERSION_1.replace('"Util": 1', '"Util": -1'), ':16: A count of 1 or more'],
    [VERSION_1.replace('deferred', 'harmless'), ':6: A count of 1 or more'],
  ])('is rejected when damaged: %#', async (content, message) => {
    await expect(check(createSandbox({ ...modules('a'), [FILE]: content }))).rejects.toThrow(message);
  });

  test.each([
    [
      VERSION_1.replace('    "b.js": {', '<<<<<<< HEAD\n=======\n>>>>>>> other\n$&'),
      `${FILE}:9: the baseline has merge conflict markers`,
    ],
    ['{"version":2,"entries":[]}', 'written by a newer archlint'],
    ['{', 'damaged'],
  ])('is left as it is by every command when it cannot be read: %#', (content, message) => {
    const project = createSandbox({ ...modules('a'), [FILE]: content });
    for (const args of [[], ['baseline'], ['baseline', '--prune']]) {
      expect(project.archlint(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    }
    expect(project.read(FILE)).toBe(content);
  });

  test('merges when two branches repair different findings', async () => {
    const project = baselined(modules('a: b', 'b: a', 'c: d', 'd: c', 'e: f', 'f: e'), createRepository).commit();
    for (const [branch, repair] of [
      ['one', 'b'],
      ['two', 'f'],
    ]) {
      project.git('checkout', '-q', '-b', branch, 'main');
      project.write(modules(repair)).archlint('baseline', '--prune');
      project.commit();
    }
    project.git('merge', '-q', '--no-edit', 'one');
    expect(Object.keys(JSON.parse(project.read(FILE)).findings)).toEqual(['c.js', 'd.js']);
  });
});

describe('a known group', () => {
  const GROUP = modules('a: b', 'b: a c', 'c: d', 'd: c a');

  test('may move, shrink and split, and what is repaired cannot come back once pruned', async () => {
    const project = baselined(GROUP);
    project.write({ 'a.js': '// moved\n\nimport "./b.js"\nimport {} from "./b.js"' });
    expect(await check(project)).toMatchObject({ found: [], repaired: [] });

    project.write(modules('d: c'));
    expect(await check(project)).toMatchObject({ found: [], repaired: ['b.js c.js', 'd.js a.js'] });
    const { status, stdout } = project.archlint();
    expect(status).toBe(0);
    expect(stdout).toContain('2 baseline entries are repaired: run "archlint baseline --prune"');

    expect(project.archlint('baseline', '--prune').stderr).toContain('Dropped 2 repaired entries');
    expect((await check(project.write(GROUP))).found).toEqual(['a.js b.js c.js d.js']);
  });

  test('may gain neither an import nor a file, and is reported at what is new', async () => {
    const project = baselined(GROUP);
    expect((await check(project.write(modules('c: d b')))).findings).toMatchObject([
      { file: 'c.js', line: 2, message: expect.stringMatching(/^New in a known cycle: c.js imports b.js\./) },
    ]);
    expect((await check(project.write(modules('c: d e', 'e: d')))).found).toEqual(['a.js b.js c.js d.js e.js']);
    expect(project.archlint('baseline', '--prune').stderr).toContain('1 finding is new and not in it');
    expect(project.archlint().status).toBe(1);
  });

  test('may not become riskier', async () => {
    const project = baselined(modules('a: b', 'b: a', 'main: b'));
    project.write({ 'b.js': "import { name } from './a.js';\nexport const copy = name;\n" });
    expect((await check(project)).findings).toMatchObject([{ data: { risk: 'fragile', knownRisk: 'deferred' } }]);
  });
});

test('findings that share rule, file and symbol are counted', async () => {
  const scoped = (name) => `export namespace ${name} {\n${STATIC_CLASS}}\n`;
  const project = baselined({ 'a.ts': scoped('One') + scoped('Two') });
  expect(await check(project)).toMatchObject({ found: [], repaired: [] });
  expect((await check(project.write({ 'a.ts': scoped('One') + scoped('Two') + scoped('Three') }))).found).toHaveLength(
    1,
  );
  expect((await check(project.write({ 'a.ts': scoped('Two') }))).repaired).toHaveLength(1);
});

describe('what a run has not seen is not repaired', () => {
  const FILES = { ...modules('a: b', 'b: c', 'c: a'), 'lib/util.js': STATIC_CLASS };

  test('outside --only, the paths and the rules that are on', async () => {
    const project = baselined(FILES);
    const before = project.read(FILE);
    project.write(modules('c'));
    expect((await check(project, { only: ['static-only-class'] })).repaired).toEqual([]);
    expect((await check(project, { paths: ['lib'] })).repaired).toEqual([]);
    project.archlint('baseline', '--only', 'static-only-class');
    project.archlint('baseline', '--prune', 'lib');
    project.write({ 'archlint.config.json': { rules: { 'circular-import': 'off' } } }).archlint('baseline');
    expect(project.read(FILE)).toBe(before);
  });

  test.each([
    ['a syntax error', 'import { from'],
    ['an import that leads nowhere', "import './typo.js';"],
  ])('behind %s', async (_, broken) => {
    const project = baselined(FILES);
    const before = project.read(FILE);
    expect((await check(project.write({ 'c.js': broken }))).repaired).toEqual([]);
    expect(project.archlint('baseline').stderr).toContain('Kept 3 entries that a problem may hide');
    project.archlint('baseline', '--prune');
    expect(project.read(FILE)).toBe(before);
  });

  test('but a problem that was always there does not stand in the way', async () => {
    const project = createSandbox({ ...PINNED_PROJECT, ...modules('b'), [FILE]: VERSION_1 });
    expect((await check(project)).repaired).toEqual(['a.js b.js', 'b.js a.js']);
  });
});

test('paths record the findings of those files only', async () => {
  const project = createSandbox({ ...modules('a: b', 'b: a'), 'lib/util.js': STATIC_CLASS });
  project.archlint('baseline', 'lib');
  expect((await check(project)).found).toEqual(['a.js b.js']);
});

test('--prune takes entries along with files that git sees as renamed', async () => {
  const project = baselined({ ...modules('a: b', 'b: a'), 'util.js': STATIC_CLASS }, createRepository).commit();
  project.commit({ 'util.js': null, 'helpers.js': STATIC_CLASS });
  project.write({ 'b.js': null, 'moved.js': project.read('b.js'), ...modules('a: moved') });
  expect(project.archlint('baseline', '--prune').stderr).toContain('Followed 2 renamed files');
  expect(await check(project)).toMatchObject({ found: [], repaired: [] });
});

test('--prune without a baseline writes none', () => {
  const project = createSandbox(modules('a: b', 'b: a'));
  expect(project.archlint('baseline', '--prune')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`no ${FILE}`),
  });
  expect(project.has(FILE)).toBe(false);
});

test('under --only, code that was accepted under a more specific rule is not new', async () => {
  const counter = (name) =>
    `export class ${name} {\n  static total = 0;\n  static add() {\n    ${name}.total++;\n  }\n}\n`;
  const project = baselined({ 'a.js': counter('Old') });
  const only = ['mutable-singleton'];
  expect((await check(project, { only, baseline: false })).found).toEqual(['mutable-singleton a.js Old.total']);
  project.write({ 'b.js': counter('New') });
  expect((await check(project, { only })).found).toEqual(['mutable-singleton b.js New.total']);
});
