import { expect, test } from 'vitest';
import { codeFrame } from '../../src/report/code-frame.js';
import { createSandbox, modules, STATIC_CLASS } from '../git/repository.js';

test('a finding has its place from the working folder, its source, its evidence and a suggestion', () => {
  const { status, stdout, stderr } = createSandbox(modules('src/a: b', 'src/b: a')).at('src').archlint();
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout).toMatch(/^error circular-import {2}a\.js:1:1\n {2}2 files load each other/);
  expect(stdout).toContain("  1 | import './b.js';\n    | ^^^^^^\n");
  expect(stdout).toMatch(/^ {2}b\.js:1 {2}\S.*\n {2}→ /m);
  expect(stdout).toMatch(/\n1 error and 0 warnings in 2 files\.\n$/);
});

test('"Do first" has the defects and then the cycles with a step, and no debt', () => {
  const project = createSandbox({
    ...modules('a: b', 'b: a'),
    'util.js': STATIC_CLASS,
    'flags.js': "let flags;\nexport const load = () => (flags ??= fetch('/flags'));\n",
  });
  expect(project.archlint().stdout).toMatch(/\nDo first\n {2}1\. flags\.js.*\n {2}2\. a\.js.*\n\n/);
});

test.each([
  ['the file that fails', ''],
  ['only the file that it reads', "import { tip } from './tip.js';\nexport const total = () => tip();\n"],
])('"Do first" answers a crash with the step that ends it, which frees %s', (_, more) => {
  const { stdout } = createSandbox({
    'package.json': { type: 'module', main: 'cart.js' },
    'cart.js': "import { fee } from './fee.js';\nexport const RATE = 2;\nexport const cart = () => fee + fee;\n",
    'fee.js': `import { RATE } from './cart.js';\nexport const fee = RATE * 2;\n${more}`,
    'tip.js': "import { total } from './fee.js';\nexport const tip = () => total();\n",
  }).archlint();
  expect(stdout).toMatch(/^error load-order[^]*\nDo first\n {2}1\. fee\.js:1 {2}Move RATE .*--step \w+\]\n\n/);
});

test('a long report is cut short, unless it is --verbose', () => {
  const project = createSandbox(Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`u${at}.js`, STATIC_CLASS])));
  const { stdout } = project.archlint();
  expect(stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(100);
  expect(stdout).toContain(`normal  ${20 - stdout.match(/^warning /gm).length} warnings of static-only-class`);
  expect(stdout).not.toContain('Do first');
  expect(project.archlint('--verbose').stdout.match(/^warning /gm)).toHaveLength(20);
});

test('--quiet hides warnings but not problems, and the exit code follows the flags', () => {
  const project = createSandbox({ 'util.js': STATIC_CLASS, ...modules('a: gone') });
  const { status, stdout } = project.archlint('--quiet');
  expect(status).toBe(0);
  expect(stdout).not.toContain('Util');
  expect(stdout).toContain('a.js:1  Cannot find "./gone.js"');
  expect(stdout).toContain('0 errors and 1 warning in 2 files. The analysis is incomplete: 1 problem.');
  expect(project.archlint('--strict').status).toBe(1);
  expect(project.archlint('--max-warnings', '0').status).toBe(1);
});

test('names and source cannot steer the terminal', () => {
  const { stdout } = createSandbox({ '\x1b[2J.js': `// \x1b[31m\u202e\n${STATIC_CLASS}` }).archlint();
  expect(stdout).toContain('\ufffd[2J.js:2');
  expect(stdout).toContain('// \ufffd[31m\ufffd');
});

test('--output writes the report, and the summary goes to stderr', () => {
  const project = createSandbox(modules('a'));
  const stderr = 'No findings in 1 file. Report written to out/report.txt.\n';
  expect(project.archlint('--output', 'out/report.txt')).toEqual({ status: 0, stdout: '', stderr });
  expect(project.read('out/report.txt')).toBe('No findings in 1 file.\n');
});

test('a frame shows the marked word of a very long line', () => {
  const [{ text, mark }] = codeFrame([`${'x;'.repeat(500)}target${';y'.repeat(500)}`], { line: 1, column: 1001 });
  expect(text.length).toBeLessThan(120);
  expect(text.slice(mark.start, mark.start + mark.length)).toBe('target');
});
