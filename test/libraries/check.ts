// Holds what was observed against what a descriptor says.
import { expect } from 'vitest';
import type { Callback, Descriptor } from '../../src/libraries/calls/descriptor.js';
import type { Observation, Options } from './observe.js';

/** Each sample is called once for each of these, which its callback returns. */
const ANSWERS = [true, false, undefined];

export const VARIANTS: Options[] = [...ANSWERS.map((answer) => ({ answer })), { withGetters: true }];

export type Run = Omit<Observation, 'result'> & Options;

/** Only what is said too little is a fault in `inspects`: to say it needlessly costs some precision. */
export function checkRuns(descriptor: Descriptor, runs: Run[], isPackage: boolean) {
  const { changes, callback, returns } = descriptor;
  const at = callback && [callback.argument, callback.key ?? []].flat().join('.');
  const plainRuns = runs.filter(({ withGetters }) => !withGetters);
  expect(runs.flatMap(({ error }) => error ?? [])).toEqual([]);
  if (returns) for (const run of plainRuns) expect(run.returns, 'returns').toMatchObject({ [returns]: true });

  if (!(isPackage && changes === 'outside')) {
    const changed = new Set(plainRuns.flatMap((run) => run.changed));
    expect([...changed], 'changes').toEqual({ receiver: ['receiver'], argument: ['0'] }[changes as string] ?? []);
    const others = runs.flatMap(({ called }) => called.map((call) => call.at)).filter((path) => path !== at);
    expect(others, 'other functions that it calls').toEqual([]);
    if (!descriptor.inspects)
      expect(
        runs.some(({ inspects }) => inspects),
        'inspects',
      ).toBe(false);
  }
  if (!callback) return;

  const withCallback = plainRuns.filter(({ functions }) => functions.includes(at!));
  const argumentsOf = ({ called }: Run) => called.filter((call) => call.at === at).map(({ args }) => args);
  expect(withCallback, 'samples with a callback').not.toEqual([]);
  for (const run of withCallback) checkCallback(callback, run, argumentsOf(run));
  const counts = withCallback.map((run) => argumentsOf(run).length);
  if (callback.runs === 'maybe' || callback.runs === 'for-matches')
    expect(new Set(counts.map(Boolean)), 'is called for some data only').toEqual(new Set([true, false]));
}

function checkCallback({ runs, argument, isBackwards }: Callback, run: Run, calls: unknown[][]) {
  const items = isBackwards ? run.items.toReversed() : run.items;
  const firsts = calls.map(([first]) => first);
  const visits = (stops: boolean) => expect(firsts, 'items visited').toEqual(stops ? items.slice(0, 1) : items);
  const checks: Record<Callback['runs'], () => void> = {
    once: () => expect(calls).toHaveLength(1),
    'for-each': () => visits(false),
    'until-true': () => visits(Boolean(run.answer)),
    'until-false': () => visits(!run.answer),
    'until-exactly-false': () => visits(run.answer === false),
    folds() {
      expect(calls.map(([, item]) => item)).toEqual(items);
      const results = run.called.map(({ result }) => result);
      firsts.slice(1).forEach((sum, index) => expect(sum).toBe(results[index]));
    },
    compares() {
      expect(new Set(calls.flat())).toEqual(new Set(items));
      for (const pair of calls) expect(pair).toHaveLength(2);
    },
    // The samples look for the letter a.
    'for-matches': () => expect(firsts).toEqual(items.filter((letter) => letter === 'a')),
    maybe() {},
    'by-result'() {
      expect(calls).toEqual([]);
      expect(run.calledLater).toEqual([String(argument)]);
    },
  };
  checks[runs]();
}
