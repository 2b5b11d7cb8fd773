import { expect, test } from 'vitest';
import { createRepository, createSandbox, modules, STATIC_CLASS } from '../git/repository.js';

const COUNTER = 'let last = 0;\nexport const next = () => ++last;\n';
const LEAK = "export let user;\napp.get('/', (req, res) => { user = req.user; });\n";
const ONE_OF_EACH = { 'a-counter.js': COUNTER, 'b-util.js': STATIC_CLASS, 'c-leak.js': LEAK };
const json = (project, ...args) => JSON.parse(project.archlint('--format', 'json', ...args).stdout);
const filesIn = ({ findings }) => findings.map(({ file }) => file).sort();

test('the flag wins over the configuration, and what is left out is counted', () => {
  const project = createSandbox({ ...ONE_OF_EACH, 'archlint.config.json': { minPriority: 'normal' } });
  expect(json(project)).toMatchObject({ summary: { warnings: 2 }, belowMinPriority: 1 });
  expect(filesIn(json(project, '--min-priority', 'high'))).toEqual(['c-leak.js']);
  expect(filesIn(json(project, '--min-priority', 'low'))).toEqual(Object.keys(ONE_OF_EACH));
  expect(project.archlint().stdout).toContain('1 of lower priority is left out.');
  expect(project.archlint('--min-priority', 'urgent').status).toBe(2);
});

test('what is left out does not decide the exit code', () => {
  const project = createSandbox(modules('examples/a: b', 'examples/b: a'));
  expect(project.archlint().status).toBe(1);
  expect(project.archlint('--min-priority', 'normal').status).toBe(0);
});

test('the baseline records every finding, and calls none repaired that was left out', () => {
  const project = createSandbox({ ...ONE_OF_EACH, 'archlint.config.json': { minPriority: 'high' } });
  project.archlint('baseline');
  expect(json(project).baseline).toMatchObject({ accepted: 3, repaired: [] });
});

test('a commit is not stopped for what is left out', () => {
  const project = createRepository(modules('a'));
  project.stage({ 'counter.js': COUNTER });
  expect(project.archlint('--staged', '--max-warnings', '0').status).toBe(1);
  expect(project.archlint('--staged', '--max-warnings', '0', '--min-priority', 'normal').status).toBe(0);
});

test('--fix leaves alone what is left out', () => {
  const project = createSandbox({ 'util.js': STATIC_CLASS.replace('export ', '') });
  expect(project.archlint('--fix-dry-run').stdout).toContain('util.js');
  expect(project.archlint('--fix-dry-run', '--min-priority', 'high').stdout).toBe('');
});

test('every format sorts or grades by priority', () => {
  const project = createSandbox(ONE_OF_EACH);
  const report = (format) => project.archlint('--format', format).stdout;
  for (const format of ['text', 'github', 'sarif', 'gitlab']) {
    expect([...new Set(report(format).match(/\b[abc](?=-\w+\.js)/g))]).toEqual(['c', 'b', 'a']);
  }
  expect(report('markdown')).toMatch(/c\\?-leak.*high priority/);
  expect(JSON.parse(report('gitlab')).map(({ severity }) => severity)).toEqual(['critical', 'minor', 'info']);
  expect(JSON.parse(report('sarif')).runs[0].results.map(({ rank }) => rank)).toEqual([90, 50, 10]);
});

test('firstCuts lead with the import that frees the most files', () => {
  // Six knots that each need a cut of their own hang on one import of the hub.
  const knots = [0, 1, 2, 3, 4, 5].flatMap((at) => [`p${at}: q${at} hub`, `q${at}: p${at}`]);
  const rings = ['hub: gate p0 p1 p2 p3 p4 p5', 'gate: x y z', 'x: hub', 'y: hub', 'z: hub'];
  const [{ data }] = json(createSandbox(modules(...rings, ...knots))).findings;
  expect(data.firstCuts[0]).toMatchObject({ from: 'hub.js', to: 'gate.js', frees: 4 });
});

test('known state that starts to leak is new in a commit', () => {
  const project = createRepository({ 'user.js': 'let user;\nexport function setUser(next) { user = next; }\n' });
  project.stage({ 'app.js': "import { setUser } from './user.js';\napp.get('/', (req, res) => setUser(req.user));\n" });
  expect(json(project, '--staged').findings).toMatchObject([{ symbol: 'user', priority: 'high' }]);
});
