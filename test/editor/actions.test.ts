import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, runCli, writeFiles } from '../support/project.js';
import { applyEdit, eventually, startServer } from './client.js';

const CLASSES = 'export class One {\r\n  static run() {}\r\n}\r\nexport class Two {\r\n  static walk() {}\r\n}\r\n';
const USER = {
  'package.json': { type: 'module', private: true, main: 'main.js' },
  'main.js': "import { One, Two } from './tools.js';\nOne.run();\nTwo.walk();\n",
};
const CYCLE = {
  'package.json': { type: 'module', private: true, main: 'main.js' },
  'main.js': "import { total } from './cart.js';\nconsole.log(total());\n",
  'cart.js': "import { tax } from './tax.js';\nexport const RATE = 2;\nexport const total = () => tax(10);\n",
  'tax.js': "import { RATE } from './cart.js';\nexport const tax = (sum) => sum * RATE;\n",
};
const read = (root: string, file: string) => fs.readFileSync(path.join(root, file), 'utf8');

test('a fix is planned when it is chosen, from the unsaved text, and may create a file', async () => {
  const root = createProject(CYCLE);
  const client = await startServer(root);
  const unsaved = `// unsaved\n${CYCLE['cart.js'].replace('= 2', '= 3')}`;
  client.open('cart.js', unsaved);
  const [fix] = await client.actionsAt('cart.js', 2);
  expect([fix.title, fix.edit]).toEqual([expect.stringContaining('RATE'), undefined]);
  const { edit } = await client.request('codeAction/resolve', fix);
  expect(edit.documentChanges).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ kind: 'create' }),
      expect.objectContaining({ textDocument: { uri: client.uriOf('cart.js'), version: 1 } }),
    ]),
  );
  expect(read(root, 'tax.js')).toBe(CYCLE['tax.js']);
  writeFiles(root, { 'cart.js': unsaved });
  applyEdit(edit);
  expect(execFileSync(process.execPath, ['main.js'], { cwd: root, encoding: 'utf8' })).toBe('30\n');
  expect(runCli(root).stdout).toBe('No findings in 4 files.\n');
});

test('a simple client gets the edit at once, for the one finding, and no fix that it cannot make', async () => {
  const root = createProject({ ...CYCLE, ...USER, 'tools.js': CLASSES });
  const client = await startServer(root, {});
  client.open('tools.js');
  client.open('tax.js');
  expect((await client.actionsAt('tax.js', 1)).map(({ title }) => title)).toEqual([
    'Suppress circular-import for line 1',
  ]);
  applyEdit((await client.actionsAt('tools.js', 4))[0].edit);
  expect(read(root, 'tools.js')).toBe(CLASSES.replace(/export class Two[^]*/, 'export function walk() {}\r\n'));
  expect(read(root, 'main.js')).toContain('One.run();\nwalk();');
});

test('Neovim, which names no documentChanges, gets a fix that creates a file', async () => {
  const root = createProject(CYCLE);
  const client = await startServer(root, { workspace: { workspaceEdit: { resourceOperations: ['create'] } } });
  client.open('tax.js');
  applyEdit((await client.actionsAt('tax.js', 1))[0].edit);
  expect(runCli(root).stdout).toBe('No findings in 4 files.\n');
});

test('a fix that cannot be proven says why', async () => {
  const client = await startServer(
    createProject({
      ...USER,
      'tools.js': CLASSES,
      run: "#!/usr/bin/env node\nimport('./tools.js').then((tools) => tools.One.run());",
    }),
  );
  client.open('tools.js');
  const [fix] = await client.actionsAt('tools.js', 1);
  expect((await client.request('codeAction/resolve', fix)).edit).toBeUndefined();
  await eventually(() =>
    expect(client.popUps()).toEqual([expect.stringMatching(/^archlint declines this fix: .*run/)]),
  );
});

const SWITCH = "process.env.NODE_ENV === 'test'";

test.each([
  [
    'code',
    'a.js',
    `export function run() {\r\n\treturn ${SWITCH};\r\n}`,
    '\t// archlint-disable-next-line test-switch\r\n',
  ],
  [
    'JSX',
    'a.jsx',
    `export const View = () => <p>\n  {${SWITCH} && 1}\n</p>;`,
    '  {/* archlint-disable-next-line test-switch */}\n',
  ],
  [
    'a component',
    'a.vue',
    `<script>\nexport const is = ${SWITCH};\n</script>`,
    '// archlint-disable-next-line test-switch\n',
  ],
  ['a template', 'a.js', `export const text = \`\n\${${SWITCH}}\`;`, undefined],
  ["a script's first line", 'a.svelte', `<p/>\n<script>const is = ${SWITCH};</script>`, undefined],
])('the suppression comment for %s silences the finding, or is not offered', async (_, file, text, comment) => {
  const root = createProject({ [file]: text });
  const client = await startServer(root);
  client.open(file);
  await client.shows(file, '2 test-switch');
  const [action] = await client.actionsAt(file, 2);
  expect(action?.edit.changes[client.uriOf(file)][0].newText).toBe(comment);
  if (!action) return;
  applyEdit(action.edit);
  client.type(file, read(root, file));
  await client.shows(file);
});

test("a suppression comment leaves another tool's comment next to its line, and a shebang first", async () => {
  const foreign = `// eslint-disable-next-line no-undef\nexport const is = ${SWITCH};\n`;
  const root = createProject({
    'a.js': foreign,
    'bin.js': '#!/usr/bin/env node\n',
    'archlint.config.js': `export default {
      plugins: [{ name: 'mine', description: '', check: () => [{ file: 'bin.js', message: 'Mine.' }] }] };`,
  });
  const client = await startServer(root);
  client.open('a.js');
  client.open('bin.js');
  await client.shows('bin.js', '1 mine');
  expect(await client.actionsAt('bin.js', 1)).toEqual([]);
  applyEdit((await client.actionsAt('a.js', 2))[0].edit);
  expect(read(root, 'a.js')).toBe(`// archlint-disable-next-line test-switch\n${foreign}`);
  client.type('a.js', read(root, 'a.js'));
  await client.shows('a.js');
});

test.each([
  ['a fix', 0, 'export function run() {}'],
  ['a comment', 1, '// archlint-disable-next-line static-only-class\nexport class One { static run() {} }'],
])("%s counts a byte-order mark that is in the client's text", async (_, index, expected) => {
  const root = createProject({
    'package.json': USER['package.json'],
    'tools.js': '\uFEFFexport class One { static run() {} }',
  });
  const client = await startServer(root, {});
  client.open('tools.js');
  applyEdit((await client.actionsAt('tools.js', 1))[index].edit);
  expect(read(root, 'tools.js')).toBe(`\uFEFF${expected}`);
});
