// A CI job that checks the whole project against its baseline.
import fs from 'node:fs';
import path from 'node:path';
import { isSeq } from 'yaml';
import { join, relativeToRoot } from '../base/paths.js';
import { stringsOf } from '../project/json.js';
import { folderWord, RUN_INSTALLED, runsArchlint } from './commands.js';
import type { Outcome, PackageManager, Site } from './site.js';
import { addToYaml } from './yaml-file.js';
import { readYaml, toYaml } from './yaml-insert.js';

export type CiService = 'github' | 'gitlab';

const NODE_VERSION = 22;
const WORKFLOWS = '.github/workflows';
const GITLAB_FILE = '.gitlab-ci.yml';
const GITLAB_REPORT = 'gl-code-quality-report.json';

/** The service that the repository already uses, or else the one that hosts it. */
export async function detectCi({ top, repository }: Site): Promise<CiService | undefined> {
  if (fs.existsSync(path.join(top, GITLAB_FILE))) return 'gitlab';
  if (fs.existsSync(path.join(top, WORKFLOWS))) return 'github';
  const origin = (await repository?.ask('config', 'remote.origin.url')) ?? '';
  return /github|gitlab/.exec(origin)?.[0] as CiService | undefined;
}

export async function addCiJob(site: Site, service: CiService): Promise<Outcome> {
  return service === 'github' ? addWorkflow(site) : addGitlabJob(site);
}

async function addWorkflow(site: Site): Promise<Outcome> {
  const folder = path.join(site.top, WORKFLOWS);
  const file = path.join(folder, `${site.jobName}.yml`);
  const existing = (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
    .filter((name) => /\.ya?ml$/.test(name) && !/^archlint-/.test(name))
    .map((name) => path.join(folder, name));
  const running = [file, ...existing].find((workflow) => runsArchlint(site.read(workflow) ?? '', site));
  if (running) return { done: `${site.label(running)} already runs archlint.` };
  if (fs.existsSync(file)) return { todo: `${site.label(file)} was left as it is, and does not run archlint.` };

  const manager = site.packageManager();
  const archlint = RUN_INSTALLED[manager.name];
  const step = (folder: string, run: string): object => ({
    run,
    'working-directory': relativeToRoot(site.top, folder) || undefined,
  });
  // With a redirection, Yarn 1 would put its banner into the summary.
  const summary = `${archlint} --format markdown --output "$GITHUB_STEP_SUMMARY"`;
  const steps = [
    { uses: 'actions/checkout@v4' },
    { uses: 'actions/setup-node@v4', with: { 'node-version': NODE_VERSION } },
    ...installCommands(manager).map((command) => step(manager.folder, command)),
    { name: 'Check', id: 'check', ...step(site.root, `${archlint} --format github`) },
    {
      name: 'Summarise',
      if: "${{ !cancelled() && steps.check.outcome != 'skipped' }}",
      'continue-on-error': true,
      ...step(site.root, summary),
    },
  ];
  const workflow = {
    name: site.jobName,
    on: { pull_request: {}, push: { branches: [await mainBranch(site)] } },
    permissions: { contents: 'read' },
    jobs: { archlint: { 'runs-on': 'ubuntu-latest', steps } },
  };
  site.write(file, toYaml(workflow));
  return { done: `Wrote ${site.label(file)}.` };
}

function addGitlabJob(site: Site): Outcome {
  const file = path.join(site.top, GITLAB_FILE);
  const declared = readYaml(site.read(file) ?? '')?.get('stages');
  const stages = isSeq(declared) ? stringsOf(declared.toJSON()) : [];
  const manager = site.packageManager();
  const archlint = RUN_INSTALLED[manager.name];
  const moveTo = (from: string, to: string): string[] =>
    from === to ? [] : [`cd ${folderWord(relativeToRoot(from, to))}`];
  const job = {
    stage: stages.find((stage) => /test|lint|check|quality|verify/i.test(stage)) ?? stages[0] ?? 'test',
    image: `node:${NODE_VERSION}`,
    script: [
      ...moveTo(site.top, manager.folder),
      ...installCommands(manager),
      ...moveTo(manager.folder, site.root),
      // The second run comes from the cache. It writes the log that people read, and decides the job.
      `${archlint} --format gitlab --output ${GITLAB_REPORT} || true`,
      archlint,
    ],
    artifacts: { when: 'always', reports: { codequality: join(site.prefix, GITLAB_REPORT) } },
  };
  return addToYaml(site, file, [], { [site.jobName]: job });
}

function installCommands({ name, folder, hasLockFile }: PackageManager): string[] {
  if (name === 'npm') return [hasLockFile ? 'npm ci' : 'npm install'];
  const isModernYarn = name === 'yarn' && fs.existsSync(path.join(folder, '.yarnrc.yml'));
  const frozen = !hasLockFile ? '' : isModernYarn ? ' --immutable' : ' --frozen-lockfile';
  return [name === 'bun' ? 'npm install --global bun' : 'corepack enable', `${name} install${frozen}`];
}

async function mainBranch({ repository }: Site): Promise<string> {
  const remote = await repository?.ask('symbolic-ref', '--short', 'refs/remotes/origin/HEAD');
  if (remote) return remote.replace(/^origin\//, '');
  const local = await repository?.ask(
    'for-each-ref',
    '--format=%(refname:short)',
    'refs/heads/main',
    'refs/heads/master',
  );
  return local?.split('\n')[0] || ((await repository?.ask('symbolic-ref', '--short', 'HEAD')) ?? 'main');
}
