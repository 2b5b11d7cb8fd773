// An `exports` object that stays empty fails only where code that can run takes something from it.
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import type { Use } from '../../model/facts.js';
import { importRef, isMethodRef, rootOf, stepsOf } from '../../model/refs.js';
import type { Breakage } from './breakages.js';
import type { GroupVerdict } from './judge-group.js';

/** Of the reads that only keep such an object, it leaves those that have a use. A verdict is cached without them, as any edit may add one. */
export function withLaterUses(graph: Graph, verdict: GroupVerdict): GroupVerdict {
  const breakages = verdict.breakages.flatMap((breakage): Breakage | [] => {
    const { read } = breakage;
    if (!read.isOnlyKept) return breakage;
    const { module, place, name } = read;
    const failsAtLoad = verdict.breakages.some(
      ({ read: other }) => !other.isOnlyKept && other.module === module && other.owner === read.owner,
    );
    const root = importRef(
      module.facts.imports.findIndex(({ line, column }) => line === place.line && column === place.column),
    );
    const uses = module.facts.uses.filter((use) => rootOf(use.ref) === root && mayRun(graph, module, use));
    // A member that is only read may be one that the code allows to be missing.
    const isChecked = ({ ref, isOptional }: Use): boolean =>
      !!isOptional || uses.some((other) => other.how === 'read' && other.ref === ref && stepsOf(ref).length === 2);
    const sure = uses.filter((one) => !isChecked(one));
    const use = sure.find(({ how }) => how !== 'read') ?? sure[0];
    return use && !failsAtLoad
      ? { ...breakage, read: { ...read, error: errorAt(use, name) }, cause: { kind: 'later-use', use } }
      : [];
  });
  return { ...verdict, breakages };
}

/** Whose methods are called cannot be told. A function can run if the product names it. */
function mayRun(graph: Graph, module: Module, { within }: Use): boolean {
  const target = within === undefined || isMethodRef(within) ? undefined : graph.names.resolve(module, within);
  if (target?.kind !== 'binding') return true;
  const isHandedOut =
    module.entry === 'published' ||
    module.importers.some(({ from, fact }) =>
      from.facts.uses.some(({ ref, how }) => how === 'read' && ref === importRef(from.facts.imports.indexOf(fact))),
    );
  return isHandedOut || graph.usesOf(target.binding).some(({ module: user }) => !user.isTest);
}

function errorAt({ ref, how }: Use, name: string): string | undefined {
  const [, ...keys] = stepsOf(ref);
  if (keys.length > 1) return `TypeError: Cannot read properties of undefined (reading '${keys[1]}')`;
  return how === 'read'
    ? undefined
    : `TypeError: ${[name, ...keys].join('.')} is not a ${how === 'call' ? 'function' : 'constructor'}`;
}
