// From findings to the fixes that their suggestions promise.
import type { BarrelData } from '../../rules/heavy-barrel/rule.js';
import { fixabilityOfClass } from '../../rules/static-only-class/fixability.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { groupBy } from '../base/collections.js';
import type { Finding, Suggestion } from '../model/report.js';
import { planBarrelImport } from './barrel-import.js';
import type { Change, Draft } from './draft.js';
import { planFactory } from './factory/plan.js';
import { planPublicImport } from './public-import/plan.js';
import { planStaticClass } from './static-class/plan.js';

/** What a fix is about. */
export interface Subject {
  rule: string;
  file: string;
  line: number;
  /** The class, the state, or the import. */
  name: string;
}

export interface Untried extends Subject {
  fix: Suggestion['fix'];
  /** Why it is not safe, where that is worth saying. */
  obstacle?: string;
}

export interface Candidate extends Untried {
  /** The same from one analysis to the next. */
  id: string;
  plan: (draft: Draft) => Change;
}

/** Those of all rules but that of cycles. */
export function candidatesOf(graph: AnalysedGraph, findings: readonly Finding[]): Candidate[] {
  const byRule = groupBy(findings, ({ rule }) => rule);
  const singletons = byRule.get('mutable-singleton') ?? [];
  const fixableIn = groupBy(
    singletons.filter(({ suggestions }) => suggestions[0]?.fix === 'unsafe'),
    ({ file }) => file,
  );
  const all = [
    ...(byRule.get('private-import') ?? []).map((finding) => ({
      ...about(finding),
      plan: (draft: Draft) => planPublicImport(draft, finding),
    })),
    ...(byRule.get('heavy-barrel') ?? []).flatMap(({ rule, file: barrel, data }) =>
      (data.importers as BarrelData['importers']).map(({ file, line, fix }) => ({
        rule,
        file,
        line,
        name: nameOfImport(barrel),
        fix,
        plan: (draft: Draft) => planBarrelImport(draft, barrel, file, line),
      })),
    ),
    ...(byRule.get('static-only-class') ?? []).map((finding) => {
      const module = graph.byFile.get(finding.file)!;
      const fact = module.facts.classes.find(({ line, column }) => line === finding.line && column === finding.column)!;
      return {
        ...about(finding),
        obstacle: fixabilityOfClass(graph, module, fact).reason,
        plan: (draft: Draft) => planStaticClass(draft, finding),
      };
    }),
    ...singletons.map((finding) => ({
      ...about(finding),
      plan: (draft: Draft) => planFactory(draft, finding, fixableIn.get(finding.file)!),
    })),
  ];
  return [...groupBy(all, ({ rule, file, name }) => idOf({ rule, file, name }))].flatMap(([id, alike]) =>
    alike.map((candidate, index) => ({ ...candidate, id: index === 0 ? id : `${id}\n${index}` })),
  );
}

export function idOf({ rule, file, name }: Omit<Subject, 'line'>): string {
  return `${rule}\n${file}\n${name}`;
}

export function nameOfImport(target: string): string {
  return `the import of ${target}`;
}

function about({ rule, file, line, symbol, suggestions }: Finding): Subject & Pick<Candidate, 'fix'> {
  return { rule, file, line, name: symbol, fix: suggestions[0]!.fix };
}
