import type { FindingData } from '../../data.js';
import type { Model } from '../model.js';
import type { Item } from '../tree.js';

export interface Filter {
  /** Words that must all occur, in any case. */
  query: string;
  /** Each of these is empty for any. */
  rule: string;
  severity: string;
  priority: string;
  place: Item | undefined;
}

export function createFilter(model: Model): (filter: Filter) => FindingData[] {
  const { findings } = model.data;
  const texts = findings.map(({ rule, file, line, files = [], symbol, message, suggestions }) =>
    [rule, `${file}:${line}`, files.join('\n'), symbol, message, suggestions.map(({ title }) => title).join('\n')]
      .join('\n')
      .toLowerCase(),
  );
  return ({ query, rule, severity, priority, place }) => {
    const words = query.toLowerCase().split(/\s+/);
    return findings.filter(
      (finding, index) =>
        (rule === '' || finding.rule === rule) &&
        (severity === '' || finding.severity === severity) &&
        (priority === '' || finding.priority === priority) &&
        (!place || model.concerns(finding, place)) &&
        words.every((word) => texts[index]!.includes(word)),
    );
  };
}
