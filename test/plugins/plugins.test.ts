import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { exampleFiles } from '../support/examples.js';
import { createProject, lintFiles, REPOSITORY, runCli, writeFiles } from '../support/project.js';

const DOCUMENTED = {
  ...exampleFiles(fs.readFileSync(path.join(REPOSITORY, 'docs/custom-rules.md'), 'utf8')),
  'src/old/tax.js': '',
  'src/cart.js': "\nimport './old/tax.js';",
};
const withRule = (body: string) =>
  lintFiles({
    'a.js': "import 'pg';",
    'rule.js': `export default { name: 'own', description: '', ${body} };`,
    'archlint.config.json': { plugins: ['./rule.js'] },
  });

test('a rule may set the priority of its findings', async () => {
  const { findings } = await withRule(
    "check: () => [{ file: 'a.js', message: 'a', priority: 'high' }, { file: 'a.js', message: 'b', symbol: 'b' }]",
  );
  expect(findings.map(({ priority }) => priority)).toEqual(['high', 'normal']);
});

test('the documented rule gets its options, severity, suppressions, baseline and formats', () => {
  const root = createProject(DOCUMENTED);
  const { findings } = JSON.parse(runCli(root, ['--format', 'json']).stdout);
  expect(findings).toMatchObject([
    { rule: 'team/no-legacy', severity: 'error', file: 'src/cart.js', line: 2, symbol: './old/tax.js' },
  ]);
  for (const format of ['text', 'sarif', 'github', 'gitlab', 'markdown', 'html']) {
    expect(runCli(root, ['--format', format]).stdout).toContain('no-legacy');
  }
  expect(runCli(root, ['explain']).stdout).toContain('team/no-legacy');
  runCli(root, ['baseline']);
  writeFiles(root, { 'src/other.js': "// archlint-disable-next-line team/no-legacy\nimport './old/tax.js';" });
  expect(runCli(root).status).toBe(0);
  writeFiles(root, { 'src/other.js': "import './old/tax.js';" });
  expect(runCli(root).status).toBe(1);
});

test('an edit to a plugin takes effect at once', () => {
  const rule = (message: string) =>
    `export default { name: 'own', description: '', check: () => [{ file: 'a.js', message: '${message}' }] };`;
  const root = createProject({
    'a.js': '',
    'dist/rule.js': rule('first'),
    'archlint.config.json': { plugins: ['./dist/rule.js'] },
  });
  expect(runCli(root).stdout).toContain('first');
  writeFiles(root, { 'dist/rule.js': rule('again') });
  expect(runCli(root).stdout).toContain('again');
});

test('the view names packages and entries', async () => {
  const { findings } = await withRule(
    "check: ({ graph }) => [{ file: 'a.js', message: JSON.stringify(graph.file('a.js')) }]",
  );
  expect(JSON.parse(findings[0].message)).toMatchObject({
    isEntry: true,
    imports: [{ package: 'pg', kind: 'load' }],
    importedBy: [],
  });
});

test.each([
  ["check() { throw new Error('oops'); }", 'The rule "own" of the plugin ./rule.js failed: oops'],
  ['check({ graph }) { graph.files.pop(); }', 'The rule "own" of the plugin ./rule.js failed: Cannot delete'],
  ['async check() { return []; }', 'cannot be async'],
  ["check: () => [{ file: 'b.js', message: '' }]", 'reported "b.js", which is not a file of the project'],
  ["check: () => [{ file: 'a.js', mesage: '' }]", 'Did you mean "message"?'],
  ["name: 'load-order', check: () => []", 'there is already a rule "load-order"'],
  ['', 'Plugin ./rule.js: "check" is missing.'],
  ['(', 'Cannot load the plugin ./rule.js'],
])('a faulty plugin is named (%#)', async (body, message) => {
  await expect(withRule(body)).rejects.toThrow(message);
});

test("explain keeps a rule's description from steering the terminal", () => {
  const root = createProject({
    'rule.js': "export default { name: 'own', description: 'a\\x1b[2Jb', check: () => [] };",
    'archlint.config.json': { plugins: ['./rule.js'] },
  });
  for (const args of [[], ['own']]) expect(runCli(root, ['explain', ...args]).stdout).toContain('a\ufffd[2Jb');
});
