import { nearMiss } from '../base/wording.js';
import type { Config } from '../config/config.js';
import type { Graph } from '../graph/graph.js';
import type { Suppression } from '../model/facts.js';
import type { Notice } from '../model/report.js';

/** Answers whether a comment silences a rule, and remembers which comments did. */
export class Suppressions {
  private readonly used = new Map<Suppression, Set<string>>();

  constructor(private readonly graph: Graph) {}

  silences(rule: string, file: string, lines: readonly (number | undefined)[]): boolean {
    const matching = (this.graph.byFile.get(file)?.facts.suppressions ?? []).filter(
      ({ rules, covers, mistake }) =>
        !mistake &&
        (rules.length === 0 || rules.includes(rule)) &&
        (!covers || lines.some((line = 0) => covers[0] <= line && line <= covers[1])),
    );
    for (const suppression of matching)
      this.used.set(suppression, (this.used.get(suppression) ?? new Set<string>()).add(rule));
    return matching.length > 0;
  }

  /** A comment for a rule that did not run in its file may still be needed, so it is not reported. */
  unused(config: Config): Notice[] {
    const knownRules = config.rules.map(({ name }) => name);
    return this.graph.modules.flatMap(({ file, facts }) =>
      facts.suppressions.flatMap((suppression) => {
        const usedFor = this.used.get(suppression);
        const messages = suppression.rules.flatMap((rule) => {
          if (!knownRules.includes(rule)) return `There is no rule "${rule}".${nearMiss(rule, knownRules)}`;
          return config.runs(rule, file) && !usedFor?.has(rule)
            ? `Unused suppression: ${rule} reports nothing here.`
            : [];
        });
        if (suppression.mistake) messages.push(suppression.mistake);
        else if (suppression.rules.length === 0 && !usedFor && config.only === undefined)
          messages.push('Unused suppression: no rule reports anything here.');
        return messages.map((message): Notice => ({
          kind: 'unused-suppression',
          file,
          line: suppression.line,
          message,
        }));
      }),
    );
  }
}
