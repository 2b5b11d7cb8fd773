import { expect, test } from 'vitest';
import { createProject, runCli } from '../support/project.js';

const lines = (count: number, line: (index: number) => string) => [...Array(count).keys()].map(line).join('\n');
/** Evaluates the expression 4^12 times, and keeps every result. */
const tree = (leaf: string) =>
  `const f0 = () => (${leaf});\n${lines(12, (n) => `const f${n + 1} = () => [${`f${n}(),`.repeat(4)}];`)}\nconst all = f12();`;
const LIST = `let a = [1];\n${lines(13, () => 'a = [...a, ...a];')}`;
const OBJECT = `const o = { ${lines(2000, (n) => `k${n}: 1,`)} };`;

function judge(code: string) {
  const root = createProject({
    'main.js': "import './a.js';",
    'a.js': "import './b.js';\nexport class A {}",
    'b.js': `import { A } from './a.js';\n${code}\nexport class B extends A {}`,
  });
  const args = ['--format', 'json', '--no-cache', '--only', 'circular-import'];
  const { status, stdout } = runCli(root, args, { NODE_OPTIONS: '--max-old-space-size=300' });
  expect(status).toBe(1);
  return JSON.parse(stdout).findings[0].data;
}

test.each([
  ['a spread', `let a = [1];\n${lines(40, () => 'a = [...a, ...a];')}`],
  ['push', `const a = [1];\n${lines(40, () => 'a.push(...a);')}`],
  ['a text', `let s = 'x';\n${lines(40, () => 's = s + s;')}`],
])('what doubles through %s becomes unknown, and the crash behind it is found', (_, code) => {
  expect(judge(code).risk).toBe('breaks');
});

test.each([
  ['objects', tree(`[${'{},'.repeat(50)}]`)],
  ['functions', tree(`[${'() => 1,'.repeat(50)}]`)],
  ['copies of a list', `${LIST}\n${tree('[...a]')}`],
  ['Array.from', `${LIST}\n${tree('Array.from(a)')}`],
  ['copies of an object', `${OBJECT}\n${tree('{ ...o }')}`],
  ['Object.entries', `${OBJECT}\n${tree('Object.entries(o)')}`],
])('a run that makes too many %s ends within a small heap, and says that it was bounded', (_, code) => {
  expect(judge(code).bounded).toBe(true);
});
