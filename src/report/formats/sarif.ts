// SARIF 2.1.0, within the limits of GitHub's code scanning.
import type * as Sarif from 'sarif';
import type { Rule } from '../../../rules/rule.js';
import { packageVersion, rulePage } from '../../base/installation.js';
import type { Priority } from '../../model/priority.js';
import { linesOfSuggestion } from '../../model/fix-flags.js';
import type { Finding, Notice, Problem, Report } from '../../model/report.js';
import type { FormatContext } from '../context.js';
import { inOrderOfImportance } from '../importance.js';
import { printable, printableJson } from '../printable.js';
import { repositoryFingerprint, repositoryPath } from '../repository.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
/** GitHub rejects a file with more results, and drops locations beyond these. */
const MAX = { results: 25_000, related: 100, links: 10, suggestions: 5, descriptionLength: 1000 };

const RANKS: Readonly<Record<Priority, number>> = { high: 90, normal: 50, low: 10 };

export function formatSarif(report: Report, context: FormatContext): string {
  const ordered = inOrderOfImportance(report.findings);
  const notify = (level: Sarif.Notification.level, diagnostic: Problem | Notice): Sarif.Notification => ({
    level,
    descriptor: { id: diagnostic.kind },
    message: { text: plain(diagnostic.message) },
    locations: [locationOf(diagnostic, context)],
  });
  const notifications = [
    ...report.problems.map((problem) => notify('warning', problem)),
    ...report.notices.map((notice) => notify('note', notice)),
  ];
  if (ordered.length > MAX.results) {
    const text = `Only ${MAX.results} of ${ordered.length} findings are listed.`;
    notifications.unshift({ level: 'warning', message: { text } });
  }

  const log: Sarif.Log = {
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: { name: 'archlint', semanticVersion: packageVersion(), rules: context.rules.map(describeRule) },
        },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: 'utf16CodeUnits',
        results: ordered.slice(0, MAX.results).map((finding) => resultOf(finding, context)),
      },
    ],
  };
  return printableJson(log);
}

function describeRule({ name, description, defaultLevel }: Rule): Sarif.ReportingDescriptor {
  const text = (description || name).slice(0, MAX.descriptionLength);
  const page = rulePage(name);
  return {
    id: name,
    name: name.replace(/(?:^|[^a-z\d]+)([a-z\d])/gi, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text },
    fullDescription: { text },
    help: { text: page ?? text, markdown: page },
    defaultConfiguration: { enabled: defaultLevel !== 'off', level: defaultLevel === 'error' ? 'error' : 'warning' },
    properties: { tags: ['maintainability'] },
  };
}

function resultOf(finding: Finding, context: FormatContext): Sarif.Result {
  const related = finding.related.slice(0, MAX.related);
  // GitHub shows a related location only where the message links to it.
  const links = related
    .slice(0, MAX.links)
    .map(
      ({ file, line, message }, index) =>
        `[${plain(`${repositoryPath(context, file)}:${line}`)}](${index + 1}) ${plain(message)}`,
    );
  const suggestions = finding.suggestions
    .slice(0, MAX.suggestions)
    .map((one) => `→ ${linesOfSuggestion(one).map(plain).join('\n  ')}`);
  return {
    ruleId: finding.rule,
    ruleIndex: context.rules.findIndex(({ name }) => name === finding.rule),
    level: finding.severity,
    rank: RANKS[finding.priority],
    properties: { priority: finding.priority },
    message: { text: [plain(finding.message), ...links, ...suggestions].join('\n') },
    locations: [locationOf(finding, context)],
    relatedLocations: related.map((at, index) => ({
      id: index + 1,
      ...locationOf(at, context),
      message: { text: plain(at.message) },
    })),
    // Not primaryLocationLineHash: GitHub's upload action computes that, and warns about each one that it finds.
    partialFingerprints: { 'archlint/v1': repositoryFingerprint(context, finding) },
  };
}

function locationOf(
  { file, line, column }: { file: string; line: number; column?: number },
  context: FormatContext,
): Sarif.Location {
  const uri = repositoryPath(context, file).split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: '%SRCROOT%' },
      region: { startLine: line, startColumn: column },
    },
  };
}

/** In a message, brackets make links and braces make placeholders. */
function plain(text: string): string {
  return printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');
}
