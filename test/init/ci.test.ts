import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { addCiJob, type CiService } from '../../src/init/ci.js';
import { Checkout } from '../../src/init/checkout.js';
import { createRepository, createSandbox } from '../git/repository.js';
import type { Files } from '../support/project.js';

async function addJob(service: CiService, files: Files) {
  const project = createSandbox(files);
  const outcome = await addCiJob(new Checkout(project.folder, project.folder), service);
  const file = service === 'github' ? '.github/workflows/archlint.yml' : '.gitlab-ci.yml';
  const written = project.has(file) ? parse(project.read(file)) : {};
  return { ...outcome, job: (written.jobs ?? written).archlint };
}

const engines = (node: string) => ({ 'package.json': { engines: { node } } });

test.each([
  [{}, { 'node-version': '24' }, 'node:24'],
  [{ '.nvmrc': 'v22.14.0\n', ...engines('>=20') }, { 'node-version-file': '.nvmrc' }, 'node:22.14.0'],
  [{ '.node-version': 'lts/jod' }, { 'node-version-file': '.node-version' }, 'node:22'],
  [engines('>=18'), { 'node-version': '24' }, 'node:24'],
  [engines('^20.10 || ^22'), { 'node-version': '22' }, 'node:22'],
  [engines('>=26'), { 'node-version': '26.0.0' }, 'node:26.0.0'],
])("the job runs on the project's Node: %j", async (files, setting, image) => {
  const { job, todo } = await addJob('github', { ...files, 'package-lock.json': {} });
  expect(job.steps.slice(0, 2)).toEqual([
    { uses: 'actions/checkout@v6' },
    { uses: 'actions/setup-node@v6', with: setting },
  ]);
  expect(todo).toBeUndefined();
  expect((await addJob('gitlab', files)).job.image).toBe(image);
});

test.each([{ '.nvmrc': '18' }, { '.nvmrc': '22.1.0' }, { '.nvmrc': 'lts/gallium' }, engines('16.x'), engines('what')])(
  'a Node that archlint does not run on is replaced, with a word: %j',
  async (files) => {
    const { job, todo } = await addJob('github', files);
    expect(job.steps[1].with['node-version']).toBe('24');
    expect(todo).toContain('archlint needs ^20.19.0');
  },
);

test.each([
  ['git+file:///home/me/archlint', true],
  ['file:../archlint', true],
  ['../archlint-0.1.0.tgz', true],
  ['file:tools/archlint-0.1.0.tgz', false],
  ['~0.1.0', false],
  ['git+https://example.com/archlint.git', false],
])('a dependency on %s is beyond a runner: %s', async (archlint, isNamed) => {
  const { todo = '' } = await addJob('github', { 'package.json': { devDependencies: { archlint } } });
  expect(todo.includes(`cannot install archlint from "${archlint}"`)).toBe(isNamed);
});

test.each([
  ['npx archlint graph --output graph.svg', false],
  ['npm install archlint && npx archlint why a.js', false],
  ['npx archlint graph && npx archlint', true],
  ['npx archlint graphql/', true],
  ['npm run archlint', true],
])('a workflow that runs "%s" checks the project: %s', async (run, checks) => {
  const workflow = `name: archlint\njobs:\n  a:\n    steps:\n      - id: archlint\n        run: ${run}\n`;
  const { done } = await addJob('github', { '.github/workflows/ci.yml': workflow });
  expect(done).toBe(
    checks ? '.github/workflows/ci.yml already runs archlint.' : 'Wrote .github/workflows/archlint.yml.',
  );
});

test.each([
  ['', 'test'],
  ['include: /ci/stages.yml', 'verify'],
  ['include: [{ local: ci/outer.yml }]', 'verify'],
  ['include: ci/stages.yml\nstages: [make]', 'make'],
  ['include: [{ template: Other.yml }, ci/stages.yml]', 'verify'],
  ['include: [ci/stages.yml, { project: team/ci, file: all.yml }]', '.pre'],
  ['include: [{ local: ci/stages.yml, rules: [{ if: $A }] }]', '.pre'],
  ['include: ci/*.yml', '.pre'],
])('the GitLab job is in a stage that exists: %j', async (pipeline, stage) => {
  const { job } = await addJob('gitlab', {
    '.gitlab-ci.yml': pipeline,
    'ci/stages.yml': 'stages: [build, verify]\n',
    'ci/outer.yml': 'include: [ci/stages.yml, ci/outer.yml]\n',
  });
  expect(job.stage).toBe(stage);
});

test("the GitLab job inherits the runner's tags, and no script", async () => {
  const { job } = await addJob('gitlab', { '.gitlab-ci.yml': 'default:\n  before_script: [bundle install]\n' });
  expect(job.inherit).toEqual({ default: ['tags', 'interruptible', 'retry', 'timeout'] });
});

test('a job in an included file is enough', async () => {
  const files = { '.gitlab-ci.yml': 'include: lint.yml\n', 'lint.yml': 'lint:\n  script: npx archlint\n' };
  expect(await addJob('gitlab', files)).toEqual({ done: 'lint.yml already runs archlint.' });
});

test.each([
  ['', [{ if: '$CI_PIPELINE_SOURCE == "merge_request_event"' }, { if: '$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH' }]],
  ['test:\n  rules:\n    - if: $CI_MERGE_REQUEST_IID\n', [{ when: 'on_success' }]],
  ['# no merge requests\ntest:\n  script: make\n', undefined],
])(
  'the GitLab job joins merge request pipelines, and adds none beside branch pipelines: %j',
  async (pipeline, rules) => {
    expect((await addJob('gitlab', { '.gitlab-ci.yml': pipeline })).job.rules).toEqual(rules);
  },
);

test("the workflow runs in a merge queue, lets Bun's installer run, and takes a folder's name literally", async () => {
  const folder = '${{ github.sha }}';
  const repository = createRepository({ [`${folder}/package.json`]: {}, [`${folder}/bun.lock`]: '' });
  await addCiJob(new Checkout(repository.at(folder).folder, repository.folder), 'github');
  const { on, jobs } = parse(repository.read('.github/workflows/archlint-github-sha.yml'));
  expect(on).toHaveProperty('merge_group');
  expect(jobs.archlint.steps[2]).toEqual({
    run: 'npm install --global --allow-scripts=bun bun',
    'working-directory': "${{ '${{' }} github.sha }}",
  });
});
