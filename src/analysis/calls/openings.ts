// Which calls open something, themselves or through the functions that they run.
import type { Module } from '../../graph/types.js';
import { KNOWN_OPENERS, type Opener, type Resource } from '../../libraries/resources.js';
import type { Use } from '../../model/facts.js';
import { fromCallChain, RESULT, toCallChain } from '../../model/refs.js';
import type { Calls, ForeignCallee, Routine } from './call-graph.js';

/** Of a longer chain, the calls nearest to the opening are kept. */
const MAX_TRAIL_LENGTH = 12;

/** A chain of calls that ends in one which opens something. */
export interface Opening {
  opens: Resource;
  callee: ForeignCallee;
  /** From the call that was asked about to the one that opens. */
  steps: { module: Module; use: Use }[];
}

export class Resources {
  private readonly table = new Map<string, Resource>();
  private readonly harmless = new Set<Routine>();

  constructor(
    private readonly calls: Calls,
    extra: readonly Opener[],
  ) {
    for (const { from, names, opens } of [...KNOWN_OPENERS, ...extra]) {
      for (const name of names) {
        const dotted = fromCallChain(name.replace(/^default(?=$|[.(])\.?/, ''));
        this.table.set(`${from.replace(/^node:/, '')} ${dotted}`, opens);
      }
    }
  }

  openedBy({ specifier = 'global', name }: ForeignCallee): Resource | undefined {
    return this.table.get(`${specifier} ${name.replace(/^promises\./, '')}`);
  }

  /**
   * The shortest way by which making a call opens something, there and then. A way that depends on more than one
   * condition in the called functions is too unlikely to count.
   */
  openingOf(start: Module, call: Use): Opening | undefined {
    const queue = [{ steps: [{ module: start, use: call }], conditions: 0 }];
    const seen = [new Set<Routine>(), new Set<Routine>()];
    for (const { steps, conditions } of queue) {
      const { module, use } = steps.at(-1)!;
      const callees = this.calls.calleesOf(module, use);
      if (!Array.isArray(callees)) {
        const opens = this.openedBy(callees);
        // A file that ships with the code is part of it.
        const readsOwnFile = callees.name.includes('readFile') && (use.readsOwnFile || call.readsOwnFile);
        if (opens && !readsOwnFile) return { opens, callee: callees, steps };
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
    if (!call.readsOwnFile) for (const routine of seen[0]!) this.harmless.add(routine);
    return undefined;
  }
}

/** "createPool() of mysql2" */
export function describeCallee({ specifier, name }: ForeignCallee): string {
  const shown = toCallChain(name);
  if (specifier === undefined) return `${shown}()`;
  return shown === '' || shown.startsWith(RESULT) ? `${specifier}${shown}()` : `${shown}() of ${specifier}`;
}
