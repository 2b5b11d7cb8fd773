// GitHub-flavoured Markdown, for a job summary.
import { groupBy } from '../../base/collections.js';
import { extensionOf } from '../../base/paths.js';
import { count } from '../../base/wording.js';
import { fixFlagsOf } from '../../model/fix-flags.js';
import { byPriority } from '../../model/priority.js';
import type { Finding, Notice, Problem, Repair, Report, Suggestion } from '../../model/report.js';
import { byCause } from '../causes.js';
import { codeFrame } from '../code-frame.js';
import type { FormatContext } from '../context.js';
import { printable } from '../printable.js';
import { repositoryPath } from '../repository.js';
import { summaryLine } from '../summary.js';

/** GitHub drops the whole summary of a step if it exceeds 1 MiB. */
const MAX_BYTES = 1_000_000;
/** How much is shown without --verbose. */
const MAX = { inFull: 20, items: 10, diagnostics: 50 };

export function formatMarkdown(report: Report, context: FormatContext): string {
  const place = (file: string, ...numbers: number[]): string =>
    code([repositoryPath(context, file), ...numbers].join(':'));
  const at = ({ file, line, message }: Finding | Finding['related'][number] | Problem | Notice): string =>
    `${place(file, line)} ${text(message)}`;
  const repair = ({ rule, file, symbol, imports }: Repair): string =>
    `${place(file)} ${text(rule)} ${imports === undefined ? text(symbol) : `of ${place(imports)}`}`.trimEnd();
  const list = (items: string[], most: number): string => {
    const shown = context.verbose ? items : items.slice(0, most);
    const rest = items.length > shown.length ? [`… and ${items.length - shown.length} more`] : [];
    return [...shown, ...rest].map((item) => `- ${item}`).join('\n');
  };
  const section = (title: string, items: string[]): string[] =>
    items.length === 0 ? [] : [`### ${title}`, list(items, MAX.diagnostics)];
  const inFull = (finding: Finding): string[] => [
    `#### ${finding.severity === 'error' ? 'Error' : 'Warning'} in ${place(finding.file, finding.line, finding.column)}, ${finding.priority} priority`,
    text(finding.message),
    frame(finding, context),
    list(finding.related.map(at), MAX.items),
    finding.suggestions.length > 0 ? 'Suggestions:' : '',
    list(finding.suggestions.map(suggestion), MAX.items),
  ];

  const byRule = [...groupBy(report.findings.toSorted(byPriority), ({ rule }) => rule)];
  const blocks = [
    '## archlint',
    `**${summaryLine(report)}**`,
    countTable(byRule),
    ...section('Problems that left the analysis incomplete', byCause(report.problems).map(at)),
    ...byRule.flatMap(([rule, findings]) => {
      const urgent = findings.filter(({ priority }) => priority !== 'low').length;
      const most = context.verbose ? findings.length : Math.min(urgent, MAX.inFull);
      const rest = findings.slice(most);
      return [
        `### ${text(rule)}`,
        ...findings.slice(0, most).flatMap(inFull),
        ...(rest.length > 0
          ? [`#### ${count(rest.length, 'more finding')}`, list(rest.map(at), MAX.diagnostics * 4)]
          : []),
      ];
    }),
    ...section('Repaired, but still in the baseline', (report.baseline?.repaired ?? []).map(repair)),
    ...section('Notices', report.notices.map(at)),
  ];
  return `${withinLimit(blocks.filter(Boolean)).join('\n\n')}\n`;
}

function suggestion(one: Suggestion): string {
  const flags = one.step === undefined ? '' : fixFlagsOf(one);
  const head = [text(one.title), flags && code(`archlint ${flags}`)].filter(Boolean).join(' ');
  return [head, ...(one.details ?? []).map(text)].join('\n  - ');
}

function countTable(byRule: [string, Finding[]][]): string {
  if (byRule.length === 0) return '';
  const rows = byRule.map(([rule, findings]) => {
    const errors = findings.filter(({ severity }) => severity === 'error').length;
    return `| ${text(rule)} | ${errors} | ${findings.length - errors} |`;
  });
  return ['| Rule | Errors | Warnings |', '| --- | ---: | ---: |', ...rows].join('\n');
}

function frame(finding: Finding, { linesOf }: FormatContext): string {
  const source = codeFrame(linesOf(finding.file), finding)
    .map((line) => line.text)
    .join('\n');
  const fence = backticksAround(source, 3);
  return source && `${fence}${extensionOf(finding.file).replace(/\W/g, '')}\n${source}\n${fence}`;
}

function withinLimit(blocks: string[]): string[] {
  let bytes = 0;
  const end = blocks.findIndex((block) => (bytes += Buffer.byteLength(block) + 2) > MAX_BYTES);
  return end < 0
    ? blocks
    : [...blocks.slice(0, end), '**The rest is left out, to fit the size limit of a job summary.**'];
}

/** Disarms inline markup, HTML, entities, maths, mentions and bare links, and whatever starts a block. */
function text(raw: string): string {
  return printable(raw)
    .trim()
    .replace(/[\\`*_[\]<>&|~$@#]|^[-+=]|:(?=[\w/])|(?<=www)\.|(?<=^\d+)[.)]/gi, '\\$&');
}

function code(raw: string): string {
  const ticks = backticksAround(raw, 1);
  const padding = /^[` ]|[` ]$/.test(raw) ? ' ' : '';
  return ticks + padding + printable(raw) + padding + ticks;
}

function backticksAround(content: string, least: number): string {
  return '`'.repeat((content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}
