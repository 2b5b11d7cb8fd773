import { expect, test } from 'vitest';
import { createProject, runCli } from '../support/project.js';

const NAMES = ['::error::a.js', '\x1b[31mb\x9b.js', '##[error]c.js', 'd\n::error::d.js'];
const SOURCE = 'export class Tools { static a() {} }\n// ##[error]\x1b[2J\n';
const project = () =>
  createProject({
    ...Object.fromEntries(NAMES.map((name) => [name, SOURCE])),
    '::warning::e.js': "import './gone.js';\nexport class Tools { static a() {} } /*\n::error::in source */",
  });

test.each([
  ...['text', 'markdown', 'github', 'json', 'sarif', 'gitlab'].map((format) => ['--verbose', '--format', format]),
  ...['mermaid', 'dot', 'json'].map((format) => ['graph', '--format', format]),
  ['graph', '--orphans'],
  ['why', NAMES[0], NAMES[1]],
])('names and source stay text: %s %s %s', (...args) => {
  const { stdout, stderr } = runCli(project(), args);
  expect(stdout).toContain('a.js');
  const output = (stdout + stderr).replace(/^::warning file=/gm, '');
  expect(output.replaceAll('\n', '')).not.toMatch(/\p{Cc}|##\[/u);
  expect(output).not.toMatch(/^\s*::/m);
});

test('JSON keeps the names exact', () => {
  const { findings } = JSON.parse(runCli(project(), ['--format', 'json']).stdout);
  expect(findings.map(({ file }) => file).sort()).toEqual([...NAMES, '::warning::e.js'].sort());
});
