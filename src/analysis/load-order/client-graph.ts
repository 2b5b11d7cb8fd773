// A server component and the `'use client'` files below it load in two graphs, each of which has only references to the other.
import { weakMemo } from '../../base/collections.js';
import { loadedFrom } from '../../graph/reach.js';
import type { Module, ProgramStart } from '../../graph/types.js';

/** The start itself, or one for each of its graphs. */
export const graphsOf = weakMemo((start: ProgramStart): ProgramStart[] => {
  if (!start.hasClientGraph) return [start];
  const onSide = (side: string, modules: Module[]): Module[] => modules.filter(({ facts }) => facts.side === side);
  const clients = onSide('client', loadedFrom(start.sequence, ({ from }) => from.facts.side !== 'client').modules);
  const actions = onSide('server', loadedFrom(clients, ({ from }) => from.facts.side !== 'server').modules);
  // They load as the render comes to them.
  return [
    { ...start, mocked: new Set([...start.mocked, ...clients]) },
    { ...start, sequence: clients, isUnordered: true, mocked: new Set([...start.mocked, ...actions]) },
  ];
});
