// The parts of the text report, each as its lines.
import path from 'node:path';
import { Chalk, type ChalkInstance } from 'chalk';
import { groupBy, partition } from '../../base/collections.js';
import { join, relativeToRoot } from '../../base/paths.js';
import { count, listOf } from '../../base/wording.js';
import { fixFlagsOf } from '../../model/fix-flags.js';
import type { Finding, Notice, Problem, RecognisedTool, Repair, Report, Suggestion } from '../../model/report.js';
import { codeFrame } from '../code-frame.js';
import type { FormatContext } from '../context.js';
import type { Item } from '../importance.js';
import { printable } from '../printable.js';
import { summaryLine } from '../summary.js';

/** How much is shown without --verbose. */
const MAX = { related: 5, suggestions: 5, details: 8, diagnostics: 4, groups: 14 };

export class TextBlocks {
  private readonly style: ChalkInstance;

  constructor(private readonly context: FormatContext) {
    this.style = new Chalk({ level: context.color ? 1 : 0 });
  }

  /** One line for each rule and priority. */
  rest(items: readonly Item[]): string[] {
    if (items.length === 0) return [];
    const groups = [...groupBy(items.flat(), ({ rule, priority }) => `${priority} ${rule}`).values()];
    const describe = (findings: Finding[]): string => {
      const { rule, priority, severity } = findings[0]!;
      const files = [...groupBy(findings, ({ file }) => file).values()].sort((a, b) => b.length - a.length);
      const places = files
        .slice(0, 2)
        .map(
          ([first, ...others]) =>
            `${this.place(first!.file, first!.line)}${others.length > 0 ? ` (${others.length + 1})` : ''}`,
        );
      const more = files.length > 2 ? ` and ${count(files.length - 2, 'more file')}` : '';
      return `  ${priority.padEnd(6)}  ${count(findings.length, severity)} of ${printable(rule)}: ${places.join(', ')}${more}`;
    };
    return [this.style.bold('The rest (--verbose shows everything)'), ...this.some(groups, MAX.groups, describe)];
  }

  /** The first suggestion of each of the items. */
  firstSteps(items: readonly Item[]): string[] {
    const step = ([{ file, line, message, suggestions }]: Item, index: number): string =>
      `  ${index + 1}. ${this.place(file, line)}  ${printable(suggestions[0]?.title ?? message)}${suggestions[0]?.step === undefined ? '' : this.flags(suggestions[0])}`;
    return items.length === 0 ? [] : [this.style.bold('Do first'), ...items.map(step)];
  }

  diagnostics(title: string, diagnostics: (Problem | Notice)[]): string[] {
    if (diagnostics.length === 0) return [];
    // Broken files come first: there may be hundreds of unresolved imports.
    const sorted = partition(diagnostics, ({ kind }) => kind !== 'unresolved-import').flat();
    const describe = ({ file, line, message }: Problem | Notice): string =>
      `  ${this.place(file, line)}  ${printable(message)}`;
    return [this.style.bold(title), ...this.some(sorted, MAX.diagnostics, describe)];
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
    return [this.style.bold('Repaired, but still in the baseline'), ...this.some(repairs, MAX.diagnostics, describe)];
  }

  summary(report: Report): string[] {
    const { red, yellow, green, dim } = this.style;
    const { errors, warnings } = report.summary;
    const paint = errors > 0 ? red : warnings + report.problems.length > 0 ? yellow : green;
    const byRule = [...groupBy(report.findings, ({ rule }) => rule)].map(([rule, { length }]) => `${rule} ${length}`);
    const counts = byRule.length > 0 ? [dim(`${byRule.join(', ')}. More on a rule: archlint explain <rule>`)] : [];
    const root = report.root === undefined ? [] : [dim(`The project's root is ${printable(this.context.root)}.`)];
    return [...counts, ...root, paint.bold(summaryLine(report))];
  }

  item([finding, ...alike]: Item): string[] {
    const { red, yellow, dim, bold } = this.style;
    const paint = finding.severity === 'error' ? red : yellow;
    const frame = codeFrame(this.context.linesOf(finding.file), finding);
    const describeAlike = ({ file, line, symbol }: Finding): string =>
      file === finding.file && symbol !== finding.symbol ? printable(symbol) : this.place(file, line);
    const width = String(frame.at(-1)?.number).length;
    const frameLines = frame.flatMap(({ number, text, mark }) => [
      `  ${dim(`${String(number).padStart(width)} |`)} ${text}`.trimEnd(),
      ...(mark
        ? [`  ${dim(`${' '.repeat(width)} |`)} ${' '.repeat(mark.start)}${paint('^'.repeat(mark.length))}`]
        : []),
    ]);
    return [
      `${paint.bold(finding.severity)} ${bold(finding.rule)}  ${this.place(finding.file, finding.line, finding.column)}${finding.priority === 'normal' ? '' : (finding.priority === 'high' ? red : dim)(`  ${finding.priority} priority`)}`,
      `  ${printable(finding.message)}`,
      ...frameLines,
      ...this.some(
        finding.related,
        MAX.related,
        ({ file, line, message }) => `  ${this.place(file, line)}  ${printable(message)}`,
      ),
      ...(alike.length > 0
        ? [`  ${count(alike.length, 'more has', 'more have')} the same cause: ${listOf(alike.map(describeAlike), 4)}`]
        : []),
      ...this.some(finding.suggestions, MAX.suggestions, (one) => this.suggestion(one, one === finding.suggestions[0])),
    ];
  }

  /** The lines to change are shown for the step to take now, and a caveat for every step. */
  private suggestion(suggestion: Suggestion, isFirst: boolean): string[] {
    const { title, fix, details = [] } = suggestion;
    const shown = isFirst || fix !== 'manual' || this.context.verbose ? details : [];
    return [
      `  ${this.style.green('→')} ${printable(title)}${this.flags(suggestion)}`,
      ...this.some(shown, MAX.details, (detail) => `      ${printable(detail)}`),
    ];
  }

  private flags(suggestion: Suggestion | undefined): string {
    const flags = suggestion && fixFlagsOf(suggestion);
    return flags ? this.style.green(` [${flags}]`) : '';
  }

  /** Relative to the working folder, so that terminals can open it. */
  private place(file: string, ...numbers: number[]): string {
    const shown = relativeToRoot(this.context.cwd, path.join(this.context.root, file));
    return this.style.cyan([printable(shown), ...numbers].join(':'));
  }

  private some<Entry>(items: readonly Entry[], most: number, describe: (item: Entry) => string | string[]): string[] {
    if (this.context.verbose || items.length <= most + 1) return items.flatMap(describe);
    const more = `  … and ${count(items.length - most, 'more', 'more')} (--verbose shows everything)`;
    return [...items.slice(0, most).flatMap(describe), this.style.dim(more)];
  }
}
