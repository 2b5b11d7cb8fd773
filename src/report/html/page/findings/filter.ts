import type { FindingData } from '../../data.js';
import type { Model } from '../model.js';
import { packageOf } from '../names.js';
import type { Filter } from '../state.js';

export function createFilter({ data: { findings }, items }: Model): (filter: Filter) => FindingData[] {
  const texts = findings.map(({ rule, file, line, column, files = [], symbol, message, suggestions, related }) =>
    [
      [rule, `${file}:${line}:${column}`, packageOf(items.get(file)), symbol, message],
      files,
      suggestions.flatMap(({ title, step, details = [] }) => [title, step, ...details]),
      related.map((place) => `${place.file}:${place.line}:${place.column} ${place.message}`),
    ]
      .flat()
      .join('\n')
      .toLowerCase(),
  );
  return ({ query, rule, severity, priority, place }) => {
    const words = query
      .toLowerCase()
      .split(/\s+/)
      .map((word) => word.replace(/^(\.+\/)+/, ''));
    return findings.filter(
      (finding, index) =>
        (rule === '' || finding.rule === rule) &&
        (severity === '' || finding.severity === severity) &&
        (priority === '' || finding.priority === priority) &&
        (!place || items.get(finding.file)?.trail.includes(place)) &&
        words.every((word) => texts[index]!.includes(word)),
    );
  };
}
