import fs from 'node:fs';
import { ArchlintError } from '../base/errors.js';
import { count } from '../base/wording.js';
import { baselineLabel, readBaseline } from '../baseline/file.js';
import { analyse } from '../engine/analyse.js';
import { checkProject } from '../engine/check-project.js';
import { prepareJob, type Job } from '../engine/job.js';
import { withoutLowerPriorities } from '../engine/min-priority.js';
import { addCiJob, detectCi, type CiService } from '../init/ci.js';
import { existingConfiguration, writeConfiguration } from '../init/configuration.js';
import { installHook } from '../init/hook-managers.js';
import { proposeLayers } from '../init/layers.js';
import { Checkout, type Outcome } from '../init/checkout.js';
import { diskSource } from '../project/disk.js';
import { summaryLine } from '../report/summary.js';
import { writeBaseline } from './baseline.js';
import { canAsk, choose } from './questions.js';
import { printNote, withProgress } from './terminal.js';

/** Undefined leaves the choice to `yes`, or to the user. */
export interface InitFlags {
  yes?: boolean;
  layers?: boolean;
  baseline?: boolean;
  hook?: boolean;
  ci?: CiService | boolean;
}

export async function runInit(flags: InitFlags): Promise<void> {
  const job = await prepareJob({});
  const checkout = new Checkout(job.root, fs.realpathSync.native('.'));
  const detected = await detectCi(checkout);
  if (flags.hook && !checkout.repository)
    throw new ArchlintError(`--hook needs a git repository, and ${checkout.root} is not in one.`);
  if (flags.ci === true && !detected) throw new ArchlintError('Name the service: --ci github or --ci gitlab.');
  const hasBaseline = readBaseline(diskSource(job.root), job.config.scopes) !== undefined;

  const session = new Session(flags.yes ?? false);
  await configure(session, checkout, job, flags.layers);
  if (hasBaseline) printNote(`Kept the baseline in ${baselineLabel(job.root)}.`);
  else await offerBaseline(session, flags.baseline);

  let isShared = false;
  if (checkout.repository && (await session.wants(flags.hook, 'Check each commit with a pre-commit hook?', '--hook'))) {
    const outcome = await installHook(checkout, checkout.repository);
    session.tell(outcome);
    isShared = outcome.isShared;
  }
  const service = await chooseCi(session, flags.ci, detected);
  if (service) session.tell(await addCiJob(checkout, service));
  if ((isShared || service) && !checkout.dependsOn('archlint')) {
    const todo = "Add archlint to the project's devDependencies: shared hooks and CI jobs run the installed copy.";
    session.tell({ todo });
  }
  session.finish();
}

async function configure(session: Session, checkout: Checkout, job: Job, flag: boolean | undefined): Promise<void> {
  const existing = existingConfiguration(checkout);
  if (existing) printNote(`Kept the configuration in ${existing}.`);
  if (existing && !flag) return;
  const analysis = await withProgress((onProgress) => analyse(job, diskSource(job.root), onProgress));
  const proposal = flag === false ? undefined : proposeLayers(analysis.graph);
  if (flag && !proposal) printNote('No layers are proposed: no top folder imports another.');
  if (proposal && (flag || session.asks)) printNote(proposal.summary);
  // Layers are a decision about design, so --yes does not make it.
  const isWanted = flag ?? (proposal && session.asks && (await choose('Make them layers?', ['no', 'yes'])) === 'yes');
  if (!existing)
    session.tell(await writeConfiguration(checkout, job, analysis, isWanted ? proposal?.layers : undefined));
  else if (proposal)
    session.tell({ todo: `Add to ${existing}:\n"layers": ${JSON.stringify(proposal.layers, null, 2)}` });
  if (proposal && flag === undefined && !session.asks) session.offer('--layers');
}

async function offerBaseline(session: Session, flag: boolean | undefined): Promise<void> {
  // Anew, with the configuration that was just written.
  const job = await prepareJob({});
  const report = await withProgress((onProgress) => checkProject(job, diskSource(job.root), onProgress));
  printNote(summaryLine(withoutLowerPriorities(report, job)));
  const { length } = report.findings;
  if (report.summary.files === 0 || (length === 0 && !flag)) return;
  const question = `Accept ${count(length, 'finding')} in a baseline, so that only new ones are reported?`;
  if (await session.wants(flag, question, '--baseline')) await writeBaseline(job, 'record');
}

async function chooseCi(session: Session, flag: InitFlags['ci'], detected?: CiService): Promise<CiService | undefined> {
  if (typeof flag === 'string') return flag;
  if (flag === false) return undefined;
  if (detected) {
    const question = `Add a job to ${detected === 'github' ? 'GitHub Actions' : 'GitLab CI'}?`;
    return (await session.wants(flag, question, `--ci ${detected}`)) ? detected : undefined;
  }
  if (!session.asks) session.offer('--ci github|gitlab');
  const choice = session.asks ? await choose('Add a CI job?', ['no', 'github', 'gitlab'] as const) : 'no';
  return choice === 'no' ? undefined : choice;
}

/** Asks the user where it can, and gathers what is left for the end. */
class Session {
  readonly asks: boolean;
  private readonly todos: string[] = [];
  private readonly offers: string[] = [];

  constructor(private readonly acceptsAll: boolean) {
    this.asks = !acceptsAll && canAsk();
  }

  async wants(flag: boolean | undefined, question: string, offer: string): Promise<boolean> {
    if (flag !== undefined || this.acceptsAll) return flag ?? true;
    if (this.asks) return (await choose(question, ['yes', 'no'])) === 'yes';
    this.offer(offer);
    return false;
  }

  offer(flag: string): void {
    this.offers.push(flag);
  }

  tell({ done, todo }: Outcome): void {
    if (done) printNote(done);
    if (todo) this.todos.push(todo);
  }

  finish(): void {
    for (const todo of this.todos) printNote(`\nTo do: ${todo}`);
    if (this.offers.length > 0)
      printNote(`\nTo set up more: archlint init ${this.offers.map((flag) => `[${flag}]`).join(' ')}`);
  }
}
