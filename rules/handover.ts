// Who should own an instance that a module or a class shares today, and who would receive it.
import { commonImporterOf } from '../src/analysis/state/owners.js';
import { listOf } from '../src/base/wording.js';
import type { Graph } from '../src/graph/graph.js';
import type { Module } from '../src/graph/types.js';

export interface Handover {
  /** Absent if no one file loads all the users. */
  owner?: string;
  receivers: string[];
}

/** Without `users`, those who import the state's file. */
export function handoverOf({ byFile }: Graph, home: Module, users: readonly string[]): Handover {
  const known = users.map((file) => byFile.get(file)!).filter((user) => user !== home && !user.isTest);
  const importers = home.importers.filter(({ from, kind }) => kind !== 'type' && !from.isTest).map(({ from }) => from);
  const receivers = [...new Set(known.length > 0 ? known : importers)];
  const owner = commonImporterOf(receivers);
  return { owner: owner?.file, receivers: receivers.filter((user) => user !== owner).map(({ file }) => file) };
}

/** Completes "create it …". */
export function handedDown({ owner, receivers }: Handover): string {
  const place = owner === undefined ? 'once where each program starts' : `once in ${owner}`;
  return receivers.length > 0 ? `${place}, and pass the result to ${listOf(receivers, 3)}` : place;
}
