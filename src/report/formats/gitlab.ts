// GitLab's Code Quality report. It reads these fields and no others.
import { groupBy } from '../../base/collections.js';
import type { Priority } from '../../model/priority.js';
import type { Notice, Problem, Report } from '../../model/report.js';
import type { FormatContext } from '../context.js';
import { inOrderOfImportance } from '../importance.js';
import { printable, printableJson } from '../printable.js';
import { fingerprintOf, repositoryFingerprint, repositoryPath } from '../repository.js';

interface Issue {
  description: string;
  check_name: string;
  /** GitLab shows one issue of those that share it. */
  fingerprint: string;
  severity: 'info' | 'minor' | 'major' | 'critical';
  location: { path: string; lines: { begin: number } };
}

const SEVERITIES: Partial<Record<Priority, Issue['severity']>> = { low: 'info', high: 'critical' };

export function formatGitlab({ findings, problems, notices }: Report, context: FormatContext): string {
  const locationOf = ({ file, line }: { file: string; line: number }): Issue['location'] => ({
    path: repositoryPath(context, file),
    lines: { begin: line },
  });
  const diagnostics = (all: (Problem | Notice)[], severity: Issue['severity'], preface: string): Issue[] =>
    [...groupBy(all, ({ kind, file, message }) => fingerprintOf(kind, repositoryPath(context, file), message))].flatMap(
      ([identity, alike]) =>
        alike.map((diagnostic, occurrence) => ({
          description: preface + printable(diagnostic.message),
          check_name: diagnostic.kind,
          fingerprint: fingerprintOf(identity, occurrence),
          severity,
          location: locationOf(diagnostic),
        })),
    );

  const issues: Issue[] = [
    ...inOrderOfImportance(findings).map((finding): Issue => ({
      description: printable(finding.message),
      check_name: finding.rule,
      fingerprint: repositoryFingerprint(context, finding),
      severity: SEVERITIES[finding.priority] ?? (finding.severity === 'error' ? 'major' : 'minor'),
      location: locationOf(finding),
    })),
    ...diagnostics(problems, 'minor', 'The analysis is incomplete. '),
    ...diagnostics(notices, 'info', ''),
  ];
  return printableJson(issues);
}
