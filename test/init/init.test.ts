import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { insertYaml } from '../../src/init/yaml-insert.js';
import { CONFIG_FILE_NAMES } from '../../src/project/config-files.js';
import { createRepository, createSandbox, MANIFEST, modules } from '../git/repository.js';

test('without a terminal or flags it writes the configuration alone, and names the rest', () => {
  const repository = createRepository(modules('a: b', 'b: a')).commit();
  const { status, stdout, stderr } = repository.archlint('init');
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toContain('archlint init [--baseline] [--hook] [--ci github|gitlab]');
  expect(repository.git('status', '--porcelain')).toBe('?? archlint.config.json');
  expect(repository.has('.git/hooks/pre-commit')).toBe(false);
  expect(repository.report().found).toEqual(['a.js b.js']);
});

test('the configuration fits the project', () => {
  const project = createSandbox({
    'src/a.js': "import '@/b';\nimport '../third_party/used.js';",
    'src/b.js': "import '@/a';",
    ...modules('third_party/used', 'vendor/x: y', 'vendor/y: x', 'src/vendor/feature'),
  });
  project.archlint('init');
  expect(JSON.parse(project.read('archlint.config.json'))).toMatchObject({
    exclude: ['vendor'],
    alias: { '@': 'src' },
  });
  expect(project.report()).toMatchObject({ found: ['src/a.js src/b.js'], problems: [] });
});

test('a second run changes nothing, and accepts no new finding', () => {
  const repository = createRepository({ ...modules('a: b', 'b: a'), '.github/workflows/test.yml': 'name: test\n' });
  repository.archlint('init', '--yes');
  expect(repository.has('.github/workflows/archlint.yml')).toBe(true);
  const hook = repository.commit(modules('c: d', 'd: c')).read('.git/hooks/pre-commit');
  expect(repository.archlint('init', '--yes').status).toBe(0);
  expect(repository.git('status', '--porcelain')).toBe('');
  expect(repository.read('.git/hooks/pre-commit')).toBe(hook);
});

test.each(CONFIG_FILE_NAMES)('%s is kept, and stays the only configuration', (name) => {
  const code = /\.c[jt]s$/.test(name) ? 'module.exports = {};' : 'export default {};';
  const repository = createRepository({ ...modules('a'), [name]: name.endsWith('.json') ? {} : code }).commit();
  expect(repository.archlint('init').stderr).toContain(`Kept the configuration in ${name}.`);
  expect(repository.git('status', '--porcelain')).toBe('');
});

test('a configuration in package.json is kept, and --no- flags outweigh --yes', () => {
  const repository = createRepository({
    ...modules('a: b', 'b: a'),
    'package.json': { archlint: {} },
    '.gitlab-ci.yml': '',
  }).commit();
  expect(repository.archlint('init', '--yes', '--no-baseline', '--no-hook', '--no-ci').status).toBe(0);
  expect(repository.git('status', '--porcelain')).toBe('');
  expect(repository.has('.git/hooks/pre-commit')).toBe(false);
});

test.each([
  ['--hook', 'needs a git repository'],
  ['--ci', 'Name the service'],
])('%s that cannot be done writes nothing', (flag, message) => {
  const project = createSandbox(modules('a'));
  expect(project.archlint('init', flag)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(project.has('archlint.config.json')).toBe(false);
});

test('the GitHub workflow uses the package manager and the folder of the project', () => {
  const repository = createRepository({ 'pnpm-lock.yaml': '', 'web/package.json': MANIFEST, ...modules('web/a') });
  expect(repository.at('web').archlint('init', '--ci', 'github').stderr).toContain('devDependencies');
  const workflow = parse(repository.read('.github/workflows/archlint-web.yml'));
  expect(workflow.on.push.branches).toEqual(['main']);
  expect(workflow.jobs.archlint.steps.slice(2, 5)).toEqual([
    { run: expect.stringMatching(/^corepack enable/) },
    { run: 'pnpm install --frozen-lockfile' },
    expect.objectContaining({ run: 'pnpm exec archlint --format github', 'working-directory': 'web' }),
  ]);
});

test('the GitLab job is added to the pipeline, in one of its stages', () => {
  const before = '# ours\nstages: [build, lint]\nbuild:\n  script: !reference [.base, script]\n';
  const repository = createRepository({ '.gitlab-ci.yml': before, 'package-lock.json': {}, ...modules('a') });
  repository.archlint('init', '--ci');
  repository.archlint('init', '--ci');
  const after = repository.read('.gitlab-ci.yml');
  expect(after.slice(0, before.length)).toBe(before);
  expect(parse(after.slice(before.length))).toMatchObject({
    archlint: {
      stage: 'lint',
      script: ['npm ci', expect.stringContaining('--format gitlab'), 'npx --no-install archlint'],
      artifacts: { reports: { codequality: 'gl-code-quality-report.json' } },
    },
  });
});

test.each([
  ['a:\r\n  x: 1\r\nb: 2\r\n', 'a:\r\n  x: 1\r\n  new: 1\r\nb: 2\r\n'],
  ['a:\n  x: |\n    text\n\n# about b\nb: 2\n', 'a:\n  x: |\n    text\n  new: 1\n\n# about b\nb: 2\n'],
  ['b: 2', 'b: 2\n\na:\n  new: 1\n'],
  ['a: { x: 1 }\n', undefined],
  ['a: &shared\n  x: 1\nb: *shared\n', undefined],
  ['a: [\n', undefined],
  ['b: 1\n---\nc: 2\n', undefined],
])('YAML gets lines inserted, or is left alone: %j', (before, after) => {
  expect(insertYaml(before, ['a'], { new: 1 })).toBe(after);
});
