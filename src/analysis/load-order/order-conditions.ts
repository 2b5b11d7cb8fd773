// From the summaries of one run to the facts about the order of its modules that its outcome rests on.
import { getOrCreate, memoize } from '../../base/collections.js';
import { Reach } from '../../graph/reach.js';
import type { Import, Module } from '../../graph/types.js';
import type { Location, Summary } from '../summaries/summary.js';
import type { EarlyRead } from './early-read.js';

/** Asks whether one of `among` runs before `reader`, and later than `after`. */
export interface Condition {
  reader: Module;
  among: readonly Module[];
  after?: Module;
  /** It is enough that this import has returned. */
  link?: Import;
  /** The read that is too early otherwise, where that is sure. */
  read?: EarlyRead;
}

/** Those of one reader are in the order of its reads. */
export function conditionsOf(all: readonly Summary[], members: ReadonlySet<Module>): Condition[] {
  const summaries = all.filter(({ module }) => members.has(module));
  const writersOf = new Map<Location, Module[]>();
  for (const { module, mayWrite } of summaries) {
    for (const location of mayWrite) {
      const writers = getOrCreate(writersOf, location, () => []);
      if (writers.at(-1) !== module) writers.push(module);
    }
  }
  const loadersOf = memoize((module: Module) => importsThatLoad(module, members));
  const conditions = new Map<string | Condition, Condition>();
  const add = (condition: Condition): void => {
    const { reader, among, after, link } = condition;
    if (among.length === 0 || (among.length === 1 && among[0] === reader)) return;
    const place = link ? link.from.imports.indexOf(link) : '';
    const key = among.length === 1 && !after ? `${among[0]!.id} ${reader.id} ${place}` : condition;
    if (!conditions.has(key)) conditions.set(key, condition);
  };

  const chained = new Set<Location>();
  for (const { module: reader, mustRead, mayRead } of summaries) {
    for (const location of mayRead) {
      const { kind, owner, link } = location;
      const writers = writersOf.get(location) ?? [];
      if (kind === 'loaded') add({ reader, among: members.has(owner!) ? [owner!] : loadersOf(owner!) });
      else if (link) add({ reader, among: [link.from], link, read: mustRead.get(location) });
      else if (kind === 'escape') add({ reader, among: writers });
      else if (kind === 'unseen-code') add({ reader, among: writersOf.get(location.during!) ?? [], after: owner });
      else if (kind === 'variable' || kind === 'contents') {
        if (owner && members.has(owner)) add({ reader, among: [owner], read: mustRead.get(location) });
        for (const writer of writers) add({ reader, among: [writer] });
        // What is read may be the work of all of them.
        if (!chained.has(location))
          writers.slice(1).forEach((next, at) => add({ reader: next, among: [writers[at]!] }));
        chained.add(location);
      }
    }
  }
  return [...conditions.values()];
}

/** The modules that the group imports, and with which a module outside it loads. */
function importsThatLoad(module: Module, members: ReadonlySet<Module>): Module[] {
  const isFollowed = ({ from, kind, fact }: Import): boolean =>
    (kind === 'load' || !!fact.calledAtLoad) && !members.has(from);
  return new Reach([module], 'importers', isFollowed).modules.filter(({ importers }) =>
    importers.some(({ from, kind }) => kind === 'load' && members.has(from)),
  );
}
