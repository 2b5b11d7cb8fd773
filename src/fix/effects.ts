// Whether it matters when a statement runs, from the interpreter's summaries. What is not understood may do anything.
import type { ts } from 'ts-morph';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { DEVICE, OUTSIDE, UNKNOWN_CALL, type Location, type Summary } from '../analysis/summaries/summary.js';
import { surveyProject } from '../analysis/summaries/survey-project.js';
import { memoize, weakMemo } from '../base/collections.js';
import type { Module } from '../graph/types.js';
import type { Statement } from '../model/program.js';
import { Postponed } from './decline.js';
import type { Draft } from './draft.js';

export interface Effect {
  reads: ReadonlySet<Location>;
  /** What others can notice whenever it happens. */
  writes: ReadonlySet<Location>;
  /** The variables and objects of its own module that it sets up. */
  initialises: ReadonlySet<Location>;
  /** It may run any function that it can reach. */
  runsUnseenCode: boolean;
  /** Among the statements of its module. */
  index?: number;
}

const NOTHING: ReadonlySet<Location> = new Set();
export const NO_EFFECT: Effect = { reads: NOTHING, writes: NOTHING, initialises: NOTHING, runsUnseenCode: false };
export const OBSERVES: Effect = { ...NO_EFFECT, reads: new Set([OUTSIDE]) };
export const ACTS: Effect = { ...NO_EFFECT, writes: new Set([OUTSIDE, DEVICE]), runsUnseenCode: true };

export const effectsIn = weakMemo((graph: AnalysedGraph) => new Effects(graph));

export class Effects {
  private readonly summaries;

  constructor(private readonly graph: AnalysedGraph) {
    this.summaries = surveyProject(graph);
  }

  /** One for each statement of its program. Undefined if it has none. */
  readonly ofModule = memoize((module: Module): Effect[] | undefined =>
    this.graph.programs.byFile.get(module.file)?.statements.map((statement, index) => {
      const summary = this.summaries.get(module)?.[index];
      const runs = statement.steps.some((step) => step.op !== 'load');
      return { ...(summary ? effectFrom(summary, statement) : runs ? ACTS : NO_EFFECT), index };
    }),
  );

  /** Whether nothing would be missed if the module were not loaded. */
  canSkip(start: Module): boolean {
    const modules = new Set([start]);
    for (const module of modules) {
      for (const { to, fact } of module.imports.filter(({ kind }) => kind === 'load')) {
        if (to) modules.add(to);
        else if (fact.names.length === 0) return false;
      }
      if (this.ofModule(module)?.some(({ writes }) => writes.size > 0) ?? true) return false;
    }
    return true;
  }
}

/** Of a top-level statement. A plan that asks waits for the next analysis if the file has changed since the last. */
export function effectOf({ graph, contents }: Draft, file: string, statement: ts.Node): Effect {
  if (contents.has(file)) throw new Postponed();
  const { line, character } = statement.getSourceFile().getLineAndCharacterOfPosition(statement.getStart());
  const statements = graph.programs.byFile.get(file)?.statements;
  const index = statements?.findIndex(({ at }) => at.line === line + 1 && at.column === character + 1);
  // A program leaves out the statements that declare only types.
  return index === undefined ? ACTS : (effectsIn(graph).ofModule(graph.byFile.get(file)!)![index] ?? NO_EFFECT);
}

function effectFrom(
  { module, mayRead, mayWrite, assigns, calls, mayComplain, readsProcess }: Summary,
  { steps }: Statement,
): Effect {
  const isShared = ({ kind }: Location): boolean => kind === 'variable' || kind === 'contents' || kind === 'foreign';
  const reads = new Set(
    [...mayRead].filter((location) => isShared(location) || location === OUTSIDE || location === DEVICE),
  );
  const writes = new Set(assigns);
  const standsAlone = steps.some(({ op }) => op !== 'declare' && op !== 'with');
  // A check is there to throw or warn if it stands alone or looks at the environment, and else only guards a value.
  const acts = calls.length > 0 || (mayComplain && (standsAlone || readsProcess));
  // A package that tells bundlers that they may drop its modules is believed, except where it is seen to write.
  if (module.isFreeOfEffects ? mayWrite.has(OUTSIDE) && standsAlone : mayWrite.has(OUTSIDE) || acts)
    writes.add(OUTSIDE);
  else if (acts || mayWrite.has(OUTSIDE) || assigns.size > 0) reads.add(OUTSIDE);
  if (writes.has(OUTSIDE) && (standsAlone || mayWrite.has(OUTSIDE) || mayWrite.has(DEVICE))) writes.add(DEVICE);
  const initialises = new Set<Location>();
  // Code that is not followed may write any part of what it is given.
  const changed = [...mayWrite].flatMap((location) =>
    location.parts && writes.has(OUTSIDE)
      ? [...location.parts.values()].filter(({ kind }) => kind === 'contents')
      : location,
  );
  for (const location of changed.filter(isShared)) {
    const isOwn = location.kind !== 'foreign' && (location.maker?.module ?? module) === module;
    if (isOwn && !writes.has(location)) initialises.add(location);
    else if (location.kind !== 'foreign' || writes.has(OUTSIDE)) writes.add(location);
  }
  return { reads, writes, initialises, runsUnseenCode: mayWrite.has(UNKNOWN_CALL) };
}

/** It neither depends on anything that can change, nor changes anything but its own module's values. */
export function isInert({ reads, writes }: Effect): boolean {
  return writes.size === 0 && !reads.has(OUTSIDE) && !reads.has(DEVICE);
}

/** Whether two statements of one module could tell if they changed places. */
export function interfere(a: Effect, b: Effect): boolean {
  const disturbs = (one: Effect, other: Effect): boolean =>
    [...one.writes, ...one.initialises].some(
      (location) => other.reads.has(location) || other.writes.has(location) || other.initialises.has(location),
    );
  return disturbs(a, b) || disturbs(b, a);
}
