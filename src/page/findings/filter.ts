import type { FindingData } from '../../report/html/data.js';

export interface Filter {
  /** Words that must all occur, in any case. */
  query: string;
  /** Each of these is empty for any. */
  rule: string;
  severity: string;
  path: string;
}

/** Whether a finding is about the file, or about one in the folder. */
export function concerns({ file, files = [file] }: FindingData, path: string): boolean {
  return files.some((each) => each === path || each.startsWith(`${path}/`));
}

export function createFilter(findings: readonly FindingData[]): (filter: Filter) => FindingData[] {
  const texts = findings.map(({ rule, file, line, files = [], symbol, message, suggestions }) =>
    [rule, `${file}:${line}`, files.join('\n'), symbol, message, suggestions.map(({ title }) => title).join('\n')]
      .join('\n')
      .toLowerCase(),
  );
  return ({ query, rule, severity, path }) => {
    const words = query.toLowerCase().split(/\s+/);
    return findings.filter(
      (finding, index) =>
        (rule === '' || finding.rule === rule) &&
        (severity === '' || finding.severity === severity) &&
        (path === '' || concerns(finding, path)) &&
        words.every((word) => texts[index]!.includes(word)),
    );
  };
}
