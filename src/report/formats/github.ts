// Workflow commands, which GitHub Actions turns into annotations.
import { linesOfSuggestion } from '../../model/fix-flags.js';
import type { Finding, Notice, Problem, Report } from '../../model/report.js';
import { byCause } from '../causes.js';
import type { FormatContext } from '../context.js';
import { inOrderOfImportance } from '../importance.js';
import { printable } from '../printable.js';
import { repositoryPath } from '../repository.js';
import { summaryLine } from '../summary.js';

type Level = 'error' | 'warning' | 'notice';

/** The runner cuts a message here. */
const MAX_MESSAGE_LENGTH = 4096;
/** For each level and step. The log has the others. */
const MAX_ANNOTATIONS = 10;
const MAX_RELATED = 10;

export function formatGithub(report: Report, context: FormatContext): string {
  const annotate = ({ severity, file, line, column, rule, ...finding }: Finding): string =>
    command(severity, { file: repositoryPath(context, file), line, col: column, title: `archlint: ${rule}` }, [
      finding.message,
      ...finding.related
        .slice(0, MAX_RELATED)
        .map((at) => `${repositoryPath(context, at.file)}:${at.line} ${at.message}`),
      ...finding.suggestions.flatMap((one) =>
        linesOfSuggestion(one).map((line, index) => `${index === 0 ? '→' : ' '} ${line}`),
      ),
    ]);
  const diagnostic = (level: Level, title: string, { file, line, message }: Problem | Notice): string =>
    command(level, { file: repositoryPath(context, file), line, title: `archlint: ${title}` }, [message]);

  const findings = inOrderOfImportance(report.findings);
  const errors = findings.filter(({ severity }) => severity === 'error').map(annotate);
  // Problems go first, so that the limit does not hide them.
  const warnings = [
    ...byCause(report.problems).map((problem) =>
      diagnostic('warning', `incomplete analysis (${problem.kind})`, problem),
    ),
    ...findings.filter(({ severity }) => severity === 'warning').map(annotate),
  ];
  const isOverLimit = Math.max(errors.length, warnings.length) > MAX_ANNOTATIONS;
  const limit = `GitHub annotates only ${MAX_ANNOTATIONS} errors and ${MAX_ANNOTATIONS} warnings of a step. The step's log has them all.`;
  const lines = [
    ...errors,
    ...warnings,
    ...(isOverLimit ? [command('notice', { title: 'archlint' }, [limit])] : []),
    ...report.notices.map((notice) => diagnostic('notice', notice.kind, notice)),
    summaryLine(report),
  ];
  return `${lines.join('\n')}\n`;
}

function command(level: Level, properties: Record<string, string | number>, lines: string[]): string {
  // The runner decodes line breaks, but no other control character.
  const property = (value: string): string => printable(escaped(value, /[%\r\n:,]/g));
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${property(String(value))}`);
  // The log shows the message alone, without the properties.
  const place = properties.file === undefined ? '' : `${properties.file}:${properties.line} `;
  const whole = lines.map((line, index) => printable(index === 0 ? place + line : line)).join('\n');
  const message = whole.length > MAX_MESSAGE_LENGTH ? `${whole.slice(0, MAX_MESSAGE_LENGTH - 1)}…` : whole;
  return `::${level} ${pairs.join(',')}::${escaped(message, /[%\r\n]/g)}`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
