// Keeps the diagnostics of one project up to date.
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageType, ShowMessageNotification, type Connection } from 'vscode-languageserver/node';
import { describeFailure } from '../../base/errors.js';
import { count } from '../../base/wording.js';
import { LiveProject, type CheckResult, type UnsavedFiles } from '../../live/live-project.js';
import { contains } from '../roots.js';
import { Diagnostics } from './diagnostics.js';
import type { Documents } from './documents.js';

export class ServedProject {
  readonly diagnostics: Diagnostics;
  private readonly live: LiveProject;
  private last: { checked: CheckResult; unsaved: UnsavedFiles } | undefined;
  /** Counts what has made the diagnostics stale. Work that began at a lower count is dropped. */
  private changes = 0;
  private publishedAt = -1;
  private timer: NodeJS.Timeout | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private failure: string | undefined;
  private problems = 0;
  private isClosed = false;

  constructor(
    readonly root: string,
    private readonly connection: Connection,
    private readonly documents: Documents,
    private readonly rootOf: (file: string) => string | undefined,
    private readonly onDiskChange: () => void,
  ) {
    this.diagnostics = new Diagnostics(connection, documents);
    this.live = new LiveProject({ cwd: root }, root);
    this.update();
    void this.followDisk();
  }

  get isStale(): boolean {
    return this.publishedAt !== this.changes;
  }

  /** A later call takes the place of one that still waits. */
  update(delayMs = 0): void {
    this.changes++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.inTurn(() => this.refresh()), delayMs);
  }

  /** Runs `use` on the files as they are now, with no check beside it. Undefined if they change before it has ended. */
  withCurrent<Result>(use: (checked: CheckResult) => Promise<Result> | Result): Promise<Result | undefined> {
    return this.inTurn(async () => {
      await this.refresh();
      const { changes, last } = this;
      if (!last || this.publishedAt !== changes) return undefined;
      const result = await use(last.checked);
      await nextTurn();
      return this.changes === changes && this.live.isCurrent(last.checked, last.unsaved) ? result : undefined;
    });
  }

  /** For a change that the client has seen first. */
  rereadDisk(): void {
    this.live.invalidateDisk();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.diagnostics.clear();
    void this.inTurn(() => this.live.close());
  }

  private inTurn<Result>(task: () => Promise<Result> | Result): Promise<Result> {
    const turn = this.queue.then(task);
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  private async followDisk(): Promise<void> {
    for (await this.live.diskChanged(); !this.isClosed; await this.live.diskChanged()) {
      const isCurrent = await this.inTurn(
        () => !!this.last && this.live.isCurrent(this.last.checked, this.last.unsaved),
      );
      if (isCurrent || this.isClosed) continue;
      this.update();
      this.onDiskChange();
    }
  }

  private async refresh(): Promise<void> {
    const { changes } = this;
    if (this.publishedAt === changes || this.isClosed) return;
    const open = [...this.documents.open].filter(([file]) => contains(this.root, file));
    const unsaved = new Map(open.map(([file, document]) => [file, Buffer.from(document.getText())]));
    try {
      const checked = await this.live.check(unsaved);
      this.last = { checked, unsaved };
      // Lets in the edits that were made meanwhile.
      await nextTurn();
      if (this.changes !== changes || this.isClosed) return;
      this.diagnostics.publish(checked, (file) => this.rootOf(file) !== this.root);
      this.failure = undefined;
      this.logProblems(checked);
    } catch (error) {
      this.last = undefined;
      this.diagnostics.clear();
      this.tell(describeFailure(error), open.length > 0);
    }
    this.publishedAt = changes;
  }

  /** A configuration that is being edited fails in many ways, and only the first is worth a pop-up. */
  private tell(failure: string, isWanted: boolean): void {
    if (failure === this.failure || (!isWanted && failure.startsWith('No source files'))) return;
    const message = `archlint cannot check ${this.root}. ${failure}`;
    if (this.failure === undefined)
      void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    else this.connection.console.error(message);
    this.failure = failure;
  }

  /** Those of open files come and go with each keystroke, and the editor marks them itself. */
  private logProblems({ report }: CheckResult): void {
    const problems = report.problems.filter(({ file }) => !this.documents.open.has(path.join(this.root, file))).length;
    if (problems > this.problems)
      this.connection.console.warn(
        `The analysis of ${this.root} is incomplete: ${count(problems, 'problem')}. Run archlint there to see why.`,
      );
    this.problems = Math.max(this.problems, problems);
  }
}
