import path from 'node:path';
import { Chalk, type ChalkInstance } from 'chalk';
import { groupBy } from '../../base/collections.js';
import { join, relativeToRoot } from '../../base/paths.js';
import { count, listOf } from '../../base/wording.js';
import type { Finding, Notice, Problem, RecognisedTool, Repair, Report, Suggestion } from '../../model/report.js';
import { byCause } from '../causes.js';
import { codeFrame } from '../code-frame.js';
import type { FormatContext } from '../context.js';
import { printable } from '../printable.js';
import { summaryLine } from '../summary.js';

/** How much is shown without --verbose. */
const MOST = { inFull: 5, inBrief: 10, related: 8, suggestions: 5, remarks: 10 };
const SHORT_REPORT = 15;
const FIX_FLAGS: Readonly<Record<Suggestion['fix'], string>> = {
  safe: ' [--fix]',
  unsafe: ' [--fix --unsafe]',
  manual: '',
};

export function formatText(report: Report, context: FormatContext): string {
  const text = new TextReport(context, report.findings.length <= SHORT_REPORT);
  const blocks = [
    text.toolchain(report.toolchain),
    ...[...groupBy(report.findings, ({ rule }) => rule).values()].flatMap((findings) => text.rule(findings)),
    text.repairs(report.baseline?.repaired ?? []),
    text.remarks('Notices', report.notices),
    text.remarks('Problems that left the analysis incomplete', byCause(report.problems)),
    text.summary(report),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

class TextReport {
  private readonly style: ChalkInstance;

  constructor(
    private readonly context: FormatContext,
    private readonly isShort: boolean,
  ) {
    this.style = new Chalk({ level: context.color ? 1 : 0 });
  }

  rule(findings: Finding[]): string[][] {
    const inFull = this.context.verbose || this.isShort ? findings.length : MOST.inFull;
    const blocks = findings.slice(0, inFull).map((finding) => this.finding(finding));
    const rest = findings.slice(inFull);
    if (rest.length === 0) return blocks;
    const brief = ({ file, line, symbol, message }: Finding): string =>
      `  ${this.place(file, line)}  ${printable(symbol || message)}`;
    return [
      ...blocks,
      [this.style.bold(`${rest.length} more from ${rest[0]!.rule}`), ...this.some(rest, MOST.inBrief, brief)],
    ];
  }

  remarks(title: string, remarks: (Problem | Notice)[]): string[] {
    if (remarks.length === 0) return [];
    // Broken files come first: there may be hundreds of imports that lead nowhere.
    const sorted = remarks.toSorted(
      (a, b) => Number(a.kind === 'unresolved-import') - Number(b.kind === 'unresolved-import'),
    );
    const describe = ({ file, line, message }: Problem | Notice): string =>
      `  ${this.place(file, line)}  ${printable(message)}`;
    return [this.style.bold(title), ...this.some(sorted, MOST.remarks, describe)];
  }

  toolchain(tools: readonly RecognisedTool[]): string[] {
    if (!this.context.verbose || tools.length === 0) return [];
    const describe = ({ tool, folder, config, aliases, builds, starts }: RecognisedTool): string => {
      const details = [
        starts > 0 && count(starts, 'start'),
        aliases.length > 0 && `resolves ${listOf(aliases, 6)}`,
        builds.length > 0 && `builds for ${listOf(builds)}`,
      ].filter(Boolean);
      return `  ${this.place(config ?? join(folder, 'package.json'))}  ${printable([tool, details.join('; ')].filter(Boolean).join(': '))}`;
    };
    return [this.style.bold('Recognised'), ...tools.map(describe)];
  }

  repairs(repairs: Repair[]): string[] {
    if (repairs.length === 0) return [];
    const describe = ({ rule, file, symbol, imports }: Repair): string =>
      `  ${this.place(file)}  ${printable(rule)} ${imports === undefined ? printable(symbol) : `of ${this.place(imports)}`}`.trimEnd();
    return [this.style.bold('Repaired, but still in the baseline'), ...this.some(repairs, MOST.remarks, describe)];
  }

  summary(report: Report): string[] {
    const { red, yellow, green, dim } = this.style;
    const { errors, warnings } = report.summary;
    const paint = errors > 0 ? red : warnings + report.problems.length > 0 ? yellow : green;
    const byRule = [...groupBy(report.findings, ({ rule }) => rule)].map(([rule, { length }]) => `${rule} ${length}`);
    const counts = byRule.length > 0 ? [dim(`${byRule.join(', ')}. More on a rule: archlint explain <rule>`)] : [];
    return [...counts, paint.bold(summaryLine(report))];
  }

  private finding(finding: Finding): string[] {
    const { red, yellow, dim, bold, green } = this.style;
    const paint = finding.severity === 'error' ? red : yellow;
    const frame = codeFrame(this.context.linesOf(finding.file), finding);
    const width = String(frame.at(-1)?.number).length;
    const frameLines = frame.flatMap(({ number, text, mark }) => [
      `  ${dim(`${String(number).padStart(width)} |`)} ${text}`.trimEnd(),
      ...(mark
        ? [`  ${dim(`${' '.repeat(width)} |`)} ${' '.repeat(mark.start)}${paint('^'.repeat(mark.length))}`]
        : []),
    ]);
    return [
      `${paint.bold(finding.severity)} ${bold(finding.rule)}  ${this.place(finding.file, finding.line, finding.column)}`,
      `  ${printable(finding.message)}`,
      ...frameLines,
      ...this.some(
        finding.related,
        MOST.related,
        ({ file, line, message }) => `  ${this.place(file, line)}  ${printable(message)}`,
      ),
      ...this.some(
        finding.suggestions,
        MOST.suggestions,
        ({ title, fix }) => `  ${green('→')} ${printable(title)}${green(FIX_FLAGS[fix])}`,
      ),
    ];
  }

  /** Relative to the working folder, so that terminals can open it. */
  private place(file: string, ...numbers: number[]): string {
    const shown = relativeToRoot(this.context.cwd, path.join(this.context.root, file));
    return this.style.cyan([printable(shown), ...numbers].join(':'));
  }

  private some<Item>(items: readonly Item[], most: number, describe: (item: Item) => string): string[] {
    if (this.context.verbose || items.length <= most + 1) return items.map(describe);
    const more = `  … and ${count(items.length - most, 'more', 'more')} (--verbose shows everything)`;
    return [...items.slice(0, most).map(describe), this.style.dim(more)];
  }
}
