// Which calls open something, themselves or through the functions that they run.
import type { Module } from '../../graph/types.js';
import {
  CONNECTING_METHOD,
  EXCEPTIONS_BY_PACKAGE,
  KNOWN_OPENERS,
  type Opener,
  type Outcome,
  type Resource,
} from '../../libraries/resources.js';
import type { Use } from '../../model/facts.js';
import {
  firstCalleeOf,
  fromCallChain,
  lastStepOf,
  passesThroughResult,
  RESULT,
  toCallChain,
} from '../../model/refs.js';
import { rangeIn, splitSpecifier } from '../../project/packages.js';
import type { Calls, ForeignCallee, Routine } from './call-graph.js';

/** Of a longer chain, the calls nearest to the opening are kept. */
const MAX_TRAIL_LENGTH = 12;

/** A chain of calls that ends in one which opens something. */
export interface Opening {
  opens: Resource;
  outcome: Outcome;
  callee: ForeignCallee;
  /** From the call that was asked about to the one that opens. */
  steps: { module: Module; use: Use }[];
}

type Row = Pick<Opening, 'opens' | 'outcome'>;

export class Resources {
  private readonly table = new Map<string, Row>();
  private readonly harmless = new Set<Routine>();

  constructor(
    private readonly calls: Calls,
    extra: readonly Opener[],
  ) {
    for (const { from, names, opens, outcome = 'open' } of KNOWN_OPENERS.concat(extra)) {
      for (const name of names) {
        const dotted = fromCallChain(name.replace(/^default(?=$|[.(])\.?/, ''));
        this.table.set(`${from.replace(/^node:/, '')} ${dotted}`, { opens, outcome });
      }
    }
  }

  /** Whatever the call's arguments are. */
  rowOf({ specifier = 'global', name }: ForeignCallee): Row | undefined {
    return this.table.get(`${specifier} ${name.replace(/^promises\./, '')}`);
  }

  private effectOf(callee: ForeignCallee, { home }: Module, use: Use): Row | undefined {
    const row = this.rowOf(callee);
    if (!row && passesThroughResult(callee.name) && CONNECTING_METHOD.test(lastStepOf(callee.name))) {
      const maker = callee.specifier ? this.rowOf({ ...callee, name: firstCalleeOf(callee.name) }) : undefined;
      return maker && { ...maker, outcome: 'open' };
    }
    const [name] = splitSpecifier(callee.specifier ?? '');
    const exception = EXCEPTIONS_BY_PACKAGE.get(name);
    if (!row || !exception || passesThroughResult(callee.name)) return row;
    const signs = [...(use.signs ?? []), `v${/\d+/.exec((home && rangeIn(home.manifest, name)) ?? '')?.[0]}`];
    const applies = exception.signs.some((all) => all.every((sign) => signs.includes(sign)));
    return applies ? { ...row, outcome: exception.outcome } : row;
  }

  /**
   * The shortest way by which making a call opens something, there and then, or else makes what could. A way that
   * depends on more than one condition in the called functions is too unlikely to count.
   */
  openingOf(start: Module, call: Use): Opening | undefined {
    const queue = [{ steps: [{ module: start, use: call }], conditions: 0 }];
    const seen = [new Set<Routine>(), new Set<Routine>()];
    let unopened: Opening | undefined;
    for (const { steps, conditions } of queue) {
      const { module, use } = steps.at(-1)!;
      const callees = this.calls.calleesOf(module, use);
      if (!Array.isArray(callees)) {
        const row = this.effectOf(callees, module, use);
        // A file that ships with the code is part of it.
        const readsOwnFile = callees.name.includes('readFile') && (use.readsOwnFile || call.readsOwnFile);
        // A pool that is made says more than what may be opened besides.
        if (!row || readsOwnFile || (unopened?.outcome === 'pool' && (conditions > 0 || row.outcome !== 'open')))
          continue;
        if (row.outcome === 'open') return { ...row, callee: callees, steps };
        unopened = { ...row, callee: callees, steps };
        continue;
      }
      for (const routine of callees) {
        if (seen[0]!.has(routine) || seen[conditions]!.has(routine) || this.harmless.has(routine)) continue;
        seen[conditions]!.add(routine);
        for (const next of this.calls.madeBy(routine)) {
          const total = conditions + Number(next.isConditional === true);
          if (!next.nested && total <= 1)
            queue.push({
              steps: [...steps.slice(-MAX_TRAIL_LENGTH), { module: routine.module, use: next }],
              conditions: total,
            });
        }
      }
    }
    if (!call.readsOwnFile && !unopened) for (const routine of seen[0]!) this.harmless.add(routine);
    return unopened;
  }
}

/** "createPool() of mysql2" */
export function describeCallee({ specifier, name }: ForeignCallee): string {
  const shown = toCallChain(name);
  if (specifier === undefined) return `${shown}()`;
  return shown === '' || shown.startsWith(RESULT) ? `${specifier}${shown}()` : `${shown}() of ${specifier}`;
}
