import { filesOf } from '../../rules/rule.js';
import { folderOf, foldersUpFrom, isOutsideRoot, isWithin, relativeToRoot } from '../base/paths.js';
import type { Finding, Report } from '../model/report.js';

/** Builds a report, with a summary that matches its findings. */
export function reportOf(
  files: number,
  { findings, problems, notices, toolchain }: Pick<Report, 'findings' | 'problems' | 'notices' | 'toolchain'>,
): Report {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return {
    version: 1,
    summary: { files, errors, warnings: findings.length - errors },
    findings,
    problems,
    notices,
    toolchain,
  };
}

/** The report with other findings. */
export function withFindings(report: Report, findings: Finding[]): Report {
  return { ...report, ...reportOf(report.summary.files, { ...report, findings }) };
}

/** Whether a file is one of the given files, or lies in one of the given folders. No paths stand for all. */
export function scopeMatcher(scope: readonly string[]): (file: string) => boolean {
  const named = new Set(scope);
  return (file) => named.size === 0 || foldersUpFrom(file).some((path) => named.has(path));
}

/** Keeps what concerns the given files and folders. A cycle concerns each of its files. */
export function narrow(report: Report, scope: readonly string[]): Report {
  if (scope.length === 0) return report;
  const inScope = scopeMatcher(scope);
  // A broken tsconfig or package.json also affects files in other folders.
  const isSetUp = (file: string): boolean => file.endsWith('.json') || isOutsideRoot(file);
  return reportOf(report.summary.files, {
    toolchain: report.toolchain,
    findings: report.findings.filter((finding) => filesOf(finding).some(inScope)),
    problems: report.problems.filter(({ file }) => inScope(file) || isSetUp(file)),
    notices: report.notices.filter(
      ({ kind, file }) =>
        inScope(file) || (kind === 'configuration' && scope.some((named) => isWithin(folderOf(file), named))),
    ),
  });
}

export function withRoot(report: Report, { cwd, root }: { cwd: string; root: string }): Report {
  return cwd === root ? report : { ...report, root: relativeToRoot(cwd, root) };
}
