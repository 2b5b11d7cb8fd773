// A CI job that checks the whole project against its baseline.
import fs from 'node:fs';
import path from 'node:path';
import { isOutsideRoot, join, relativeToRoot } from '../base/paths.js';
import { folderWord, RUN_INSTALLED, runsArchlint } from './commands.js';
import { readPipeline } from './gitlab-pipeline.js';
import { chooseNode, type NodeChoice } from './node-version.js';
import { dependenciesIn, mergeOutcomes, type Outcome, type PackageManager, type Checkout } from './checkout.js';
import { addToYaml } from './yaml-file.js';
import { toYaml } from './yaml-insert.js';

export type CiService = 'github' | 'gitlab';

const WORKFLOWS = '.github/workflows';
const GITLAB_FILE = '.gitlab-ci.yml';
const GITLAB_REPORT = 'gl-code-quality-report.json';

/** The service that the repository already uses, or else the one that hosts it. */
export async function detectCi({ top, repository }: Checkout): Promise<CiService | undefined> {
  if (fs.existsSync(path.join(top, GITLAB_FILE))) return 'gitlab';
  if (fs.existsSync(path.join(top, WORKFLOWS))) return 'github';
  const origin = (await repository?.ask('config', 'remote.origin.url')) ?? '';
  return /github|gitlab/.exec(origin)?.[0] as CiService | undefined;
}

export async function addCiJob(checkout: Checkout, service: CiService): Promise<Outcome> {
  const node = chooseNode(checkout);
  const outcome = service === 'github' ? await addWorkflow(checkout, node) : addGitlabJob(checkout, node);
  return mergeOutcomes(outcome, ...dependenciesOnThisMachine(checkout));
}

function dependenciesOnThisMachine(checkout: Checkout): Outcome[] {
  return checkout.folders().flatMap((folder) =>
    Object.entries(dependenciesIn(folder)).flatMap(([name, value]) => {
      const source = String(value);
      const place = /^(?:file:|link:|portal:|(?=\.\.|~?\/|[a-z]:[\\/]))(.*)/i.exec(source)?.[1];
      const isOutside =
        place !== undefined &&
        (place.startsWith('~') || isOutsideRoot(relativeToRoot(checkout.top, path.resolve(folder, place))));
      if (!isOutside && !source.startsWith('git+file:')) return [];
      return {
        todo: `A CI runner cannot install ${name} from "${source}", which is on this machine. Depend on a registry, a hosted repository or a committed tarball.`,
      };
    }),
  );
}

async function addWorkflow(checkout: Checkout, node: NodeChoice): Promise<Outcome> {
  const folder = path.join(checkout.top, WORKFLOWS);
  const file = path.join(folder, `${checkout.jobName}.yml`);
  const existing = (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
    .filter((name) => /\.ya?ml$/.test(name) && !/^archlint-/.test(name))
    .map((name) => path.join(folder, name));
  // Only for the pre-commit framework does an id stand for a command.
  const withoutIds = (workflow: string): string => (checkout.read(workflow) ?? '').replace(/^[ -]*id:.*/gm, '');
  const running = [file, ...existing].find((workflow) => runsArchlint(withoutIds(workflow), checkout));
  if (running) return { done: `${checkout.label(running)} already runs archlint.` };
  if (fs.existsSync(file))
    return { todo: `${checkout.label(file)} was left as it is, and does not check the project.` };

  const manager = checkout.packageManager();
  const archlint = RUN_INSTALLED[manager.name];
  const step = (folder: string, run: string): object => ({
    run,
    'working-directory': verbatim(relativeToRoot(checkout.top, folder)) || undefined,
  });
  // With a redirection, Yarn 1 would put its banner into the summary.
  const summary = `${archlint} --format markdown --output "$GITHUB_STEP_SUMMARY"`;
  const steps = [
    { uses: 'actions/checkout@v6' },
    {
      uses: 'actions/setup-node@v6',
      with: {
        ...(node.file ? { 'node-version-file': verbatim(node.file) } : { 'node-version': node.version }),
        // The action may cache unasked, and then fails unless a lock file is at the top.
        'package-manager-cache': manager.hasLockFile && manager.folder === checkout.top ? undefined : false,
      },
    },
    ...installCommands(manager).map((command) => step(manager.folder, command)),
    { name: 'Check', id: 'check', ...step(checkout.root, `${archlint} --format github`) },
    {
      name: 'Summarise',
      if: "${{ !cancelled() && steps.check.outcome != 'skipped' }}",
      'continue-on-error': true,
      ...step(checkout.root, summary),
    },
  ];
  const workflow = {
    name: checkout.jobName,
    on: { pull_request: {}, merge_group: {}, push: { branches: [await mainBranch(checkout)] } },
    permissions: { contents: 'read' },
    jobs: { archlint: { 'runs-on': 'ubuntu-latest', steps } },
  };
  checkout.write(file, toYaml(workflow));
  return { done: `Wrote ${checkout.label(file)}.`, todo: node.todo };
}

/** GitHub evaluates `${{ }}` in any value of a step. */
function verbatim(text: string): string {
  return text.replaceAll('${{', () => "${{ '${{' }}");
}

/**
 * Without rules a job is left out of merge request pipelines. With them it starts such pipelines, and where the project
 * has none, one that holds this job alone would decide the merge.
 */
function gitlabRules(pipeline: string): { rules?: object[] } {
  if (pipeline.trim() === '')
    return {
      rules: [
        { if: '$CI_PIPELINE_SOURCE == "merge_request_event"' },
        { if: '$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH' },
      ],
    };
  return /^[^#\n]*merge.?request/im.test(pipeline) ? { rules: [{ when: 'on_success' }] } : {};
}

function addGitlabJob(checkout: Checkout, node: NodeChoice): Outcome {
  const file = path.join(checkout.top, GITLAB_FILE);
  const { files, stages } = readPipeline(checkout, file);
  const running = files.find((part) => runsArchlint(checkout.read(part) ?? '', checkout));
  if (running) return { done: `${checkout.label(running)} already runs archlint.` };

  const manager = checkout.packageManager();
  const archlint = RUN_INSTALLED[manager.name];
  const moveTo = (from: string, to: string): string[] =>
    from === to ? [] : [`cd ${folderWord(relativeToRoot(from, to))}`];
  const job = {
    stage: stages.find((stage) => /test|lint|check|quality|verify/i.test(stage)) ?? stages[0] ?? '.pre',
    image: `node:${node.version}`,
    ...gitlabRules(files.map((part) => checkout.read(part) ?? '').join('\n')),
    // Default scripts, services and caches are made for another image. Tags choose the runner.
    inherit: { default: ['tags', 'interruptible', 'retry', 'timeout'] },
    script: [
      ...moveTo(checkout.top, manager.folder),
      ...installCommands(manager),
      ...moveTo(manager.folder, checkout.root),
      // The second run comes from the cache. It writes the log that people read, and decides the job.
      `${archlint} --format gitlab --output ${GITLAB_REPORT} || true`,
      archlint,
    ],
    artifacts: { when: 'always', reports: { codequality: join(checkout.prefix, GITLAB_REPORT) } },
  };
  return mergeOutcomes(addToYaml(checkout, file, [], { [checkout.jobName]: job }), { todo: node.todo });
}

function installCommands({ name, folder, hasLockFile }: PackageManager): string[] {
  if (name === 'npm') return [hasLockFile ? 'npm ci' : 'npm install'];
  const isModernYarn = name === 'yarn' && fs.existsSync(path.join(folder, '.yarnrc.yml'));
  const frozen = !hasLockFile ? '' : isModernYarn ? ' --immutable' : ' --frozen-lockfile';
  // Node comes without corepack from version 25 on.
  const corepack = 'corepack enable || (npm install --global --force corepack && corepack enable)';
  // npm 12 runs an install script only if told to.
  return [name === 'bun' ? 'npm install --global --allow-scripts=bun bun' : corepack, `${name} install${frozen}`];
}

async function mainBranch({ repository }: Checkout): Promise<string> {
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
