import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { STATIC_CLASS } from '../git/repository.js';
import { createProject, runCli, temporaryFolder, writeFiles } from '../support/project.js';
import { eventually, MODERN, startServer } from './client.js';

const CHAIN = { 'a.js': "import './b.js';\n", 'b.js': "// b\nimport './c.js';\n", 'c.js': '' };
const CYCLE = { ...CHAIN, 'c.js': "import './a.js';\n" };

test('an unsaved import shows its cycle in each of its files, until the text is dropped', async () => {
  const client = await startServer(createProject(CHAIN));
  client.open('c.js');
  await client.shows('c.js');
  client.type('c.js', "\n\n  import './a.js'; // é😀\n");
  await client.shows('c.js', '3 circular-import');
  await client.shows('a.js', '1 circular-import');
  await client.shows('b.js', '2 circular-import');
  expect(client.published('c.js').at(-1).version).toBe(2);
  expect(client.diagnostics('c.js')[0]).toMatchObject({
    source: 'archlint',
    severity: 1,
    range: { start: { character: 2 }, end: { character: 25 } },
    message: expect.stringContaining('a.js leads back here. 3 files load each other. Risk: deferred'),
    relatedInformation: ['a.js', 'b.js', 'c.js'].map((file) => ({ location: { uri: client.uriOf(file) } })),
  });
  client.close('c.js');
  for (const file of Object.keys(CHAIN)) await client.shows(file);
  expect(await client.stop()).toEqual({ code: 0, stray: '' });
});

test('a file that is not saved yet counts, a crash is an error, and a low finding is a hint', async () => {
  const client = await startServer(
    createProject({
      'package.json': { type: 'module', main: 'a.js' },
      'a.js': "import './new/b.js';\nexport const A = 1;\n",
      'examples/tools.js': STATIC_CLASS,
    }),
  );
  client.open('new/b.js', "import { A } from '../a.js';\nconsole.log(A);\n");
  await client.shows('new/b.js', '2 load-order', '1 circular-import');
  expect(client.diagnostics('new/b.js')[0].range).toEqual({
    start: { line: 1, character: 12 },
    end: { line: 1, character: 13 },
  });
  await client.shows('examples/tools.js', '1 static-only-class');
  expect(client.diagnostics('examples/tools.js')).toMatchObject([{ code: 'static-only-class', severity: 4 }]);
});

test('the disk, the configuration, comments and the baseline apply, and are followed', async () => {
  const root = createProject(CYCLE);
  const client = await startServer(root);
  await client.shows('a.js', '1 circular-import');
  writeFiles(root, { 'archlint.config.json': { rules: { 'circular-import': 'warn' } } });
  await eventually(() => expect(client.diagnostics('a.js')[0].severity).toBe(2));
  runCli(root, ['baseline']);
  await client.shows('a.js');

  client.open('a.js', "import './b.js';\nimport './c.js';\n");
  await client.shows('a.js', '2 circular-import');
  expect(client.diagnostics('b.js')).toEqual([]);
  client.type('a.js', "import './b.js';\nimport './c.js'; // archlint-disable-line\n");
  await client.shows('a.js');
  fs.rmSync(path.join(root, 'archlint-baseline.json'));
  await client.shows('b.js', '2 circular-import');
  fs.rmSync(path.join(root, 'c.js'));
  await client.shows('b.js');
  await client.shows('a.js', '2 unused-suppression');
});

test('a broken configuration gets one pop-up, and what it prints stays out of the protocol', async () => {
  const root = createProject({ ...CYCLE, 'archlint.config.js': "console.log('noise'); export default { rule: {} };" });
  const client = await startServer(root);
  await eventually(() => expect(client.popUps()).toEqual([expect.stringContaining('Did you mean "rules"?')]));
  client.open('a.js');
  writeFiles(root, { 'archlint.config.js': 'export default {' });
  expect(await client.actionsAt('a.js', 1)).toEqual([]);
  writeFiles(root, {
    'archlint.config.js': "process.stdout.write('noise'); setTimeout(() => null.late); export default {};",
  });
  await client.shows('a.js', '1 circular-import');
  expect([client.popUps().length, await client.stop()]).toEqual([1, { code: 0, stray: '' }]);
});

test('of fast typing only the last text is reported, and files that it leaves alone hear nothing', async () => {
  const client = await startServer(createProject({ ...CHAIN, 'tools.js': STATIC_CLASS }));
  client.open('c.js');
  await client.shows('c.js');
  const typed = "import './a.js'; class A { run() { return `${1}`; } }";
  for (let length = 1; length <= typed.length; length++) client.type('c.js', typed.slice(0, length));
  await client.shows('c.js', '1 circular-import');
  await eventually(() => expect(client.published('c.js').at(-1).version).toBe(typed.length + 1));
  expect(client.published('c.js').length).toBeLessThan(5);
  expect(client.published('tools.js')).toHaveLength(1);

  client.type('c.js', '\nimport "./a.js"; export class {{ (');
  await client.shows('c.js', '2 circular-import');
  expect(client.popUps()).toEqual([]);
});

test('a large cycle is marked at its own place and in the open files', async () => {
  const ring = Array.from({ length: 60 }, (_, index) => [`m${index}.js`, `import './m${(index + 1) % 60}.js';`]);
  const client = await startServer(createProject(Object.fromEntries(ring)));
  client.open('m30.js');
  await client.shows('m30.js', '1 circular-import');
  expect(ring.map(([file]) => file).filter(client.diagnostics)).toEqual(['m0.js', 'm30.js']);
});

test('workspace folders come and go, each with its own configuration, also behind a link', async () => {
  const top = temporaryFolder();
  const warns = { 'archlint.config.json': { rules: { 'circular-import': 'warn' } } };
  writeFiles(path.join(top, 'one'), { ...CYCLE, 'package.json': {} });
  writeFiles(path.join(top, 'one/nested'), { ...CYCLE, ...warns });
  fs.symlinkSync(createProject({ ...CYCLE, ...warns }), path.join(top, 'two'));
  const client = await startServer(top, MODERN, ['one']);
  client.open('two/a.js');
  client.open('one/node_modules/a.js', "import './a.js';");
  await client.shows('one/b.js', '2 circular-import');
  expect(client.diagnostics('two/a.js')).toBeUndefined();

  client.open('one/nested/a.js');
  await eventually(() => expect(client.diagnostics('one/nested/a.js')).toMatchObject([{ severity: 2 }]));
  client.changeFolders(['two'], ['one']);
  await client.shows('one/b.js');
  await client.shows('two/b.js', '2 circular-import');
  expect(client.diagnostics('two/a.js')).toMatchObject([{ severity: 2 }]);
  expect(client.diagnostics('one/node_modules/a.js')).toBeUndefined();
});

test('a project inside another marks its files while it is served, and hands them back', async () => {
  const root = createProject({ 'package.json': {} });
  const nested = { ...CYCLE, 'tools.js': STATIC_CLASS };
  const rules = { 'circular-import': 'warn', 'static-only-class': 'off' };
  writeFiles(path.join(root, 'nested'), { ...nested, 'archlint.config.json': { rules } });
  const client = await startServer(root);
  const severitiesAre = (...expected: number[][]) =>
    eventually(() =>
      expect(
        Object.keys(nested).map((file) => client.diagnostics(`nested/${file}`)?.map(({ severity }) => severity)),
      ).toEqual(expected),
    );
  await severitiesAre([1], [1], [1], [2]);
  client.open('nested/a.js');
  await severitiesAre([2], [2], [2], []);
  client.close('nested/a.js');
  await severitiesAre([1], [1], [1], [2]);
});

test('a file that is open by two paths is followed after one of them closes', async () => {
  const root = createProject(CYCLE);
  fs.symlinkSync('a.js', path.join(root, 'link.js'));
  const client = await startServer(root);
  client.open('a.js', `\n${CYCLE['a.js']}`);
  client.open('link.js');
  await client.shows('link.js', '1 circular-import');
  client.close('link.js');
  await client.shows('a.js', '2 circular-import');
  client.type('a.js', `\n\n${CYCLE['a.js']}`);
  await client.shows('a.js', '3 circular-import');
});

test('a client that spells a URI in its own way keeps the diagnostics of the file that it opens', async () => {
  const client = await startServer(createProject({ '[id]/a.js': "import './a.js';" }));
  const all = () => client.received('textDocument/publishDiagnostics');
  await eventually(() => expect(all()).toHaveLength(1));
  const uri = `${client.uriOf('')}/%5bid%5d/a.js`;
  client.notify('textDocument/didOpen', {
    textDocument: { uri, languageId: '', version: 1, text: "import './a.js';" },
  });
  await eventually(() => expect(all()).toHaveLength(3));
  expect(all().slice(1)).toMatchObject([{ diagnostics: [] }, { uri, diagnostics: [{ code: 'circular-import' }] }]);
});

test('after shutdown the server refuses requests and checks nothing', async () => {
  const client = await startServer(createProject(CYCLE));
  await client.shows('c.js', '1 circular-import');
  await client.request('shutdown');
  const count = client.published('c.js').length;
  client.open('c.js');
  await expect(client.actionsAt('c.js', 1)).rejects.toThrow('shut down');
  await expect(client.request('textDocument/hover', {})).rejects.toThrow('shut down');
  expect(await client.stop()).toEqual({ code: 0, stray: '' });
  expect(client.published('c.js')).toHaveLength(count);
});
