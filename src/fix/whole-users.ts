// Code that holds a module's exports as one object can list them, spy on them or replace them.
import type { Edge, Module } from '../graph/types.js';
import { COMPUTED_KEY, EXPORTS, importRef, memberRef, rootOf } from '../model/refs.js';
import type { Draft } from './draft.js';

/** `sinon.stub(module)` */
const STUBS_ALL = /\.(stub|mock)\(\s*[\w$]+\s*\)/;

/** A file that would notice one more export of `file`, also through a barrel. */
export function listerOf(draft: Draft, file: string): string | undefined {
  const barrels = draft.withBarrels(file);
  const loader = barrels.flatMap((at) => draft.context.untracked.of(at)).find(({ kind }) => kind === 'computed');
  const importers = barrels.flatMap((at) => draft.graph.byFile.get(at)!.importers);
  return loader?.file ?? importers.find((edge) => !edge.from.isTest && handlesWhole(edge))?.from.file;
}

/** A file that may put something else in the place of one of these exports. */
export function replacerOf(
  draft: Draft,
  { file, facts, importers }: Module,
  names: readonly string[],
  counts: (file: string) => boolean,
): string | undefined {
  const own = [...names, COMPUTED_KEY].map((name) => memberRef(EXPORTS, name));
  if (facts.writes.some(({ ref, how }) => how !== 'call' && own.includes(ref))) return file;

  return importers.find((edge) => {
    const { from } = edge;
    if (!counts(from.file)) return false;
    const refs = wholeRefsOf(edge).flatMap((whole) => [...names, COMPUTED_KEY].map((name) => memberRef(whole, name)));
    return (
      from.facts.writes.some(({ ref, how }) => how !== 'call' && refs.includes(ref)) ||
      (handlesWhole(edge) &&
        (STUBS_ALL.test(draft.textOf(from.file)) || names.some((name) => isQuoted(draft.textOf(from.file), name))))
    );
  })?.from.file;
}

function isQuoted(text: string, name: string): boolean {
  return [...'\'"`'].some((quote) => text.includes(quote + name + quote));
}

function handlesWhole(edge: Edge): boolean {
  const wholes = wholeRefsOf(edge);
  const isWhole = (ref: string): boolean =>
    rootOf(ref) === wholes[0] && wholes.some((whole) => ref === whole || ref === memberRef(whole, COMPUTED_KEY));
  return edge.from.facts.uses.some(({ ref, how }) => how !== 'new' && isWhole(ref));
}

/** To an ES module, the exports of CommonJS are also the default export. */
function wholeRefsOf({ from, to, fact }: Edge): string[] {
  const root = importRef(from.facts.imports.indexOf(fact));
  return to.facts.isEsSyntax ? [root] : [root, memberRef(root, 'default')];
}
