import { getOrCreate, memoize } from '../base/collections.js';
import { nearMiss } from '../base/wording.js';
import type { Config } from '../config/config.js';
import type { Graph } from '../graph/graph.js';
import type { Suppression } from '../model/facts.js';
import type { Notice } from '../model/report.js';

const WHOLE_FILE = -1;

/** Answers whether a comment silences a rule, and remembers which comments did. */
export class Suppressions {
  private readonly used = new Map<Suppression, Set<string>>();

  /** The comments of a file by the lines that they cover. */
  private readonly byLine = memoize((file: string) => {
    const index = new Map<number, Suppression[]>();
    for (const suppression of this.graph.byFile.get(file)?.facts.suppressions ?? []) {
      const [first, last] = suppression.covers ?? [WHOLE_FILE, WHOLE_FILE];
      for (let line = first; line <= last && !suppression.mistake; line++)
        getOrCreate(index, line, () => []).push(suppression);
    }
    return index;
  });
  private readonly answers = new Map<string, boolean>();

  constructor(private readonly graph: Graph) {}

  silences(rule: string, file: string, lines: readonly (number | undefined)[]): boolean {
    if (this.byLine(file).size === 0) return false;
    // Each line is asked, so that all the comments that apply count as used.
    return [WHOLE_FILE, ...lines].map((line = 0) => this.silencesLine(rule, file, line)).includes(true);
  }

  private silencesLine(rule: string, file: string, line: number): boolean {
    return getOrCreate(this.answers, `${rule} ${line} ${file}`, () => {
      const comments = this.byLine(file).get(line) ?? [];
      const matching = comments.filter(({ rules }) => rules.length === 0 || rules.includes(rule));
      for (const suppression of matching) getOrCreate(this.used, suppression, () => new Set()).add(rule);
      return matching.length > 0;
    });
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
