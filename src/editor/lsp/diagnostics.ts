// A report as the diagnostics of each file. Only those that have changed are sent.
import path from 'node:path';
import { unescape as decoded } from 'node:querystring';
import {
  DiagnosticSeverity,
  Range,
  type Connection,
  type Diagnostic,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver/node';
import { filesOf } from '../../../rules/rule.js';
import { groupBy, memoize, weakMemo } from '../../base/collections.js';
import { digest } from '../../base/digest.js';
import { relativeToRoot } from '../../base/paths.js';
import type { CheckResult } from '../../live/live-project.js';
import { linesOfSuggestion } from '../../model/fix-flags.js';
import type { Finding, Notice } from '../../model/report.js';
import { linesOf } from '../../report/source-lines.js';
import { columnsOf, marksByFile, type Mark } from '../marks.js';
import type { Documents } from './documents.js';

export const SOURCE = 'archlint';
/** A larger cycle is marked in the open files and at its own place, so that it does not bury all else. */
const MAX_FILES_MARKED = 50;
const MAX_RELATED = 20;

/** Who sent each URI's diagnostics last. A file passes between projects that lie inside each other, in any order. */
const sendersAmong = weakMemo<Documents, Map<string, Diagnostics>>(() => new Map());

export class Diagnostics {
  /** Those that the client has, by absolute path. `digest` tells whether they have changed. */
  private shown = new Map<string, { uri: string; marks: Mark[]; digest: string }>();
  private readonly senders: Map<string, Diagnostics>;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {
    this.senders = sendersAmong(documents);
  }

  marksIn(file: string): Mark[] {
    return this.shown.get(file)?.marks ?? [];
  }

  /** `isOutsideProject` holds for the files that belong to another project, or to none. */
  publish(checked: CheckResult, isOutsideProject: (file: string) => boolean): void {
    const { job, report } = checked;
    const { open } = this.documents;
    const absolute = memoize((file: string) => path.join(job.root, file));
    const own = [...open.keys()].filter((file) => !isOutsideProject(file));
    const openFiles = new Set(own.map((file) => relativeToRoot(job.root, file)));
    const marks = marksByFile(
      report.findings,
      (finding, file) => openFiles.has(file) || filesOf(finding).length <= MAX_FILES_MARKED,
    );
    const notices = groupBy(
      report.notices.filter(({ kind, file }) => kind === 'unused-suppression' && openFiles.has(file)),
      ({ file }) => file,
    );
    const before = this.shown;
    this.shown = new Map();
    const changed: PublishDiagnosticsParams[] = [];
    for (const file of new Set([...openFiles, ...marks.keys()])) {
      const at = absolute(file);
      if (isOutsideProject(at)) continue;
      const [ownMarks, ownNotices] = [marks.get(file) ?? [], notices.get(file) ?? []];
      // Each version of an open file gets an answer, also where that is the same.
      const version = open.get(at)?.version;
      const now = digest(JSON.stringify([version, ownMarks.map(comparedPartOf), ownNotices]));
      const earlier = before.get(at);
      const uri = earlier?.digest === now ? earlier.uri : this.documents.uriOf(at);
      this.shown.set(at, { uri, marks: ownMarks, digest: now });
      if (earlier?.uri === uri) before.delete(at);
      if (earlier?.digest === now && this.senders.get(decoded(uri)) === this) continue;
      changed.push({ uri, version, diagnostics: this.diagnosticsOf(checked, file, ownMarks, ownNotices) });
    }
    // These go first: an old URI may be another spelling of a new one, which the client takes for the same.
    for (const { uri } of before.values()) this.withdraw(uri);
    for (const params of changed) {
      this.senders.set(decoded(params.uri), this);
      void this.connection.sendDiagnostics(params);
    }
  }

  clear(): void {
    for (const { uri } of this.shown.values()) this.withdraw(uri);
    this.shown.clear();
  }

  private withdraw(uri: string): void {
    if (this.senders.get(decoded(uri)) !== this) return;
    this.senders.delete(decoded(uri));
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private diagnosticsOf({ job, source }: CheckResult, file: string, marks: Mark[], notices: Notice[]): Diagnostic[] {
    const lines = linesOf(source, file, job.cache);
    const rangeOf = (mark: Pick<Mark, 'line' | 'column' | 'isImport'>): Range => {
      const [start, end] = columnsOf(mark, lines.slice(mark.line - 1, mark.line)[0]);
      return Range.create(mark.line - 1, start - 1, mark.line - 1, end - 1);
    };
    const uriOf = memoize((other: string) => this.documents.uriOf(path.join(job.root, other)));
    return [
      ...marks.map((mark): Diagnostic => ({
        range: rangeOf(mark),
        severity: severityOf(mark.finding),
        code: mark.finding.rule,
        source: SOURCE,
        message: textOf(mark),
        relatedInformation: mark.finding.related
          .slice(0, MAX_RELATED)
          .map(({ file: other, line, column, message }) => ({
            location: { uri: uriOf(other), range: Range.create(line - 1, column - 1, line - 1, column - 1) },
            message,
          })),
      })),
      ...notices.map(({ kind, line, message }): Diagnostic => ({
        range: rangeOf({ line, column: 1, isImport: true }),
        severity: DiagnosticSeverity.Hint,
        code: kind,
        source: SOURCE,
        message,
      })),
    ];
  }
}

function comparedPartOf(mark: Mark): unknown {
  return [mark.line, mark.column, textOf(mark), severityOf(mark.finding), mark.finding.related.slice(0, MAX_RELATED)];
}

function textOf({ message, finding: { suggestions } }: Mark): string {
  return [message, ...suggestions.slice(0, 1).flatMap(linesOfSuggestion)].join('\n');
}

function severityOf({ priority, severity }: Finding): DiagnosticSeverity {
  if (priority === 'low') return DiagnosticSeverity.Hint;
  return severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
}
