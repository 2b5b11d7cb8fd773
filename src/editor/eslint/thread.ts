// Answers the plugin. A project is analysed once, and again only for other text or after its files have changed.
// archlint-disable-file mutable-singleton -- the thread exists to hold this state
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runAsWorker } from 'synckit';
import { BUILT_IN_RULES } from '../../../rules/index.js';
import type { Level } from '../../../rules/rule.js';
import { getOrCreate, weakMemo } from '../../base/collections.js';
import { decode } from '../../base/encoding.js';
import { describeFailure } from '../../base/errors.js';
import { relativeToRoot } from '../../base/paths.js';
import { linesOfSuggestion } from '../../model/fix-flags.js';
import { prepareJob } from '../../engine/job.js';
import { LiveProject, type CheckResult } from '../../live/live-project.js';
import { isSourceFile } from '../../project/file-kinds.js';
import { marksByFile, type Mark } from '../marks.js';
import { realPathOf, Roots } from '../roots.js';
import { textBeforeScript, withinScript } from './component-script.js';
import { CUSTOM_RULE, FAILURE, type FileRequest, type Message } from './protocol.js';

/** ESLint does not say where a run begins. A file that comes up again, or a pause this long, is taken for that. */
const PAUSE_MS = 2000;

interface OpenProject {
  project: LiveProject;
  onDisk?: CheckResult;
  /** Told once in a run. */
  hasFailed?: boolean;
}

const projects = new Map<string, OpenProject>();
const marksOf = weakMemo(({ report }: CheckResult) => marksByFile(report.findings));
let run = { roots: new Roots(), files: new Set<string>(), answeredAt: 0 };

// A configuration may fail long after it has loaded. synckit reports that, and keeps the thread only if there is a listener.
process.on('uncaughtException', () => undefined);

runAsWorker(async (request: FileRequest | string) => {
  if (typeof request === 'string') return levelsIn(request);
  const file = realPathOf(path.resolve(request.cwd, request.file));
  if (run.files.has(file) || Date.now() - run.answeredAt > PAUSE_MS) beginRun();
  run.files.add(file);
  try {
    return await messagesFor(file, request);
  } finally {
    run.answeredAt = Date.now();
  }
});

/** Events of the disk may be late or missing. */
function beginRun(): void {
  run = { roots: new Roots(), files: new Set(), answeredAt: 0 };
  for (const open of projects.values()) {
    open.project.invalidateDisk();
    open.hasFailed = false;
  }
}

async function messagesFor(file: string, { text, cwd }: FileRequest): Promise<Message[]> {
  const root = isSourceFile(file) ? await run.roots.of(path.dirname(file), realPathOf(cwd)) : undefined;
  if (root === undefined) return [];
  const open = getOrCreate(projects, root, (): OpenProject => ({ project: new LiveProject({ cwd: root }, root) }));
  if (open.hasFailed) return [];
  // Lets in the events that have arrived.
  await nextTurn();
  try {
    const saved = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
    const before = saved && textBeforeScript(file, saved.toString(), text);
    // ESLint reads each file as UTF-8, whatever it is.
    const isSaved = saved && (before !== undefined || text === saved.toString() || text === decode(saved).text);
    const checked = await (isSaved ? checkDisk(open) : open.project.check(new Map([[file, Buffer.from(text)]])));
    const messages = (marksOf(checked).get(relativeToRoot(checked.job.root, file)) ?? []).map(messageOf);
    return before === undefined ? messages : withinScript(messages, before, text);
  } catch (error) {
    open.hasFailed = true;
    return [{ rule: FAILURE, line: 1, column: 1, isImport: false, text: describeFailure(error) }];
  }
}

async function checkDisk(open: OpenProject): Promise<CheckResult> {
  const { project, onDisk } = open;
  return (open.onDisk = onDisk && project.isCurrent(onDisk) ? onDisk : await project.check());
}

function messageOf({ finding: { rule, suggestions }, line, column, isImport, message }: Mark): Message {
  const text = [message, ...suggestions.slice(0, 1).flatMap(linesOfSuggestion)].join(' ');
  return BUILT_IN_RULES.some(({ name }) => name === rule)
    ? { rule, line, column, isImport, text }
    : { rule: CUSTOM_RULE, line, column, isImport, text: `${rule}: ${text}` };
}

/** A configuration that is broken is reported on the first file. */
async function levelsIn(cwd: string): Promise<Record<string, Level>> {
  const job = await prepareJob({ cwd }, new Set()).catch(() => undefined);
  if (!job) return {};
  const { config, root } = job;
  const levels: Record<string, Level> = {};
  for (const rule of config.rules) {
    const name = BUILT_IN_RULES.includes(rule) ? rule.name : CUSTOM_RULE;
    if (levels[name] !== 'error') levels[name] = config.settingFor(rule, relativeToRoot(root, job.cwd)).level;
  }
  return levels;
}
