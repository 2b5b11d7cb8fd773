// Where an editor shows each finding.
import { importsOf, type GroupImport } from '../baseline/entries.js';
import { groupBy, uniqueBy } from '../base/collections.js';
import type { Finding, Location } from '../model/report.js';

export interface Mark extends Location {
  finding: Finding;
  message: string;
  /** It stands for the whole of an import, and not for the word at its column. */
  isImport: boolean;
}

/** Each finding at its place, and a cycle also at each import that joins it. `spreads` may hold those back. */
export function marksByFile(
  findings: readonly Finding[],
  spreads: (finding: Finding, file: string) => boolean = () => true,
): Map<string, Mark[]> {
  const marks = findings.flatMap((finding): Mark[] => {
    const { file, line, column, message } = finding;
    // The baseline accepts the other imports of a known cycle.
    const imports =
      (finding.data.newImports as GroupImport[] | undefined) ??
      importsOf(finding).filter(({ isAgainst }) => isAgainst !== false);
    const others = imports.filter((one) => (one.from !== file || one.line !== line) && spreads(finding, one.from));
    return [
      { file, line, column, message, finding, isImport: imports.length > 0 },
      ...uniqueBy(others, (one) => `${one.line} ${one.from}`).map((one) => ({
        file: one.from,
        line: one.line,
        column: 1,
        message: one.units ? message : `${one.to} leads back here. ${message}`,
        finding,
        isImport: true,
      })),
    ];
  });
  return groupBy(marks, ({ file }) => file);
}

/** From the first column to underline to the one after the last, counted from 1. */
export function columnsOf({ column, isImport }: Pick<Mark, 'column' | 'isImport'>, line = ''): [number, number] {
  const rest = line.slice(column - 1);
  const start = column + Math.max(0, rest.search(/\S/));
  const word = isImport ? undefined : /^\s*(?!(?:import|export)\b)([\p{ID_Continue}$#]+)/u.exec(rest)?.[1];
  return [start, start + (word ?? rest.trim()).length];
}
