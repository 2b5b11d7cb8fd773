// From findings to the fixes that their suggestions promise.
import { fixabilityOfClass } from '../../rules/static-only-class/fixability.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { FEW_CUTS } from '../analysis/cuts/cuts.js';
import type { Remedy } from '../analysis/cuts/remedies.js';
import { groupBy } from '../base/collections.js';
import { isEdge } from '../graph/types.js';
import type { Finding, Suggestion } from '../model/report.js';
import { adviceOnCuts } from '../report/cycle-data.js';
import { planCut } from './cycles/plan-cut.js';
import { Postponed } from './decline.js';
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

export interface Candidate extends Subject {
  /** The same from one analysis to the next. */
  id: string;
  fix: Suggestion['fix'];
  /** Why it is not safe, where that is worth saying. */
  obstacle?: string;
  isOfLargeGroup?: boolean;
  plan: (draft: Draft) => Change;
}

interface CutData {
  from: string;
  to: string;
  line: number;
  specifier: string;
  names: string[];
  remedy: Remedy;
}

/** Cycles come first: the other fixes are easier to prove without them. */
export function candidatesOf(graph: AnalysedGraph, findings: readonly Finding[]): Candidate[] {
  const byRule = groupBy(findings, ({ rule }) => rule);
  const singletons = byRule.get('mutable-singleton') ?? [];
  const fixableIn = groupBy(
    singletons.filter(({ suggestions }) => suggestions[0]?.fix === 'unsafe'),
    ({ file }) => file,
  );
  const all = [
    ...(byRule.get('circular-import') ?? []).flatMap(cutsOf),
    ...(byRule.get('private-import') ?? []).map((finding) => ({
      ...about(finding),
      plan: (draft: Draft) => planPublicImport(draft, finding),
    })),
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

/** Its cuts are planned together, and not one by one. */
export function isLarge({ data }: Pick<Finding, 'data'>): boolean {
  return (data.cuts as CutData[]).length > FEW_CUTS;
}

function about({ rule, file, line, symbol, suggestions }: Finding): Subject & Pick<Candidate, 'fix'> {
  return { rule, file, line, name: symbol, fix: suggestions[0]!.fix };
}

function cutsOf({ rule, data, suggestions }: Finding): Omit<Candidate, 'id'>[] {
  const advice = adviceOnCuts({ data, suggestions });
  return [...(data.cuts as CutData[]), ...((data.alternativeCuts ?? []) as CutData[])].map((cut, index) => ({
    rule,
    file: cut.from,
    line: cut.line,
    name: nameOfImport(cut.to),
    isOfLargeGroup: isLarge({ data }),
    fix: advice[index]!.fix,
    plan(draft) {
      const takesSame = ({ names }: { names: { name: string }[] }): boolean =>
        cut.names.every((name) => names.some((taken) => taken.name === name));
      const edges = draft.graph.byFile.get(cut.from)!.imports.filter(isEdge);
      const alike = edges.filter(({ fact, to, kind }) => to.file === cut.to && kind === 'load' && takesSame(fact));
      const edge = alike.find(({ fact }) => fact.line === cut.line) ?? alike[0];
      if (!edge) throw new Postponed();
      return planCut(draft, edge, cut.remedy);
    },
  }));
}
