// What the load-order simulation says about one group.
import type { GroupVerdict } from '../../src/analysis/load-order/judge-group.js';
import type { Module } from '../../src/graph/types.js';
import type { RelatedLocation } from '../../src/model/report.js';
import type { Risk } from '../../src/model/risk.js';
import { evidence, sentences } from '../rule.js';
import { MESSAGES } from './messages.js';

export interface Assessment {
  risk: Risk;
  unsafeEntries: string[];
  /** How many files were not tried as the first. */
  unchecked: number;
  /** A file keeps an exports object that is replaced, which fails when it is used after load. */
  hasStaleImports: boolean;
  /** Whole sentences. */
  explanation: string;
  related: RelatedLocation[];
}

/** Options and comments can make the reported group differ from the simulated ones, which `verdicts` are. */
export function assess(modules: readonly Module[], verdicts: readonly GroupVerdict[]): Assessment {
  const members = new Set(modules);
  const unsafe = verdicts
    .flatMap((verdict) => [...verdict.unsafe])
    .filter(([module]) => members.has(module))
    .sort(([a], [b]) => a.id - b.id);
  const breakage = verdicts
    .flatMap(({ breakages }) => breakages)
    .find(({ read, entries }) =>
      [read.module, read.owner, read.chain.at(-1)?.to ?? entries[0]!].some((module) => members.has(module)),
    );
  const possible = verdicts.find((verdict) => verdict.possible)?.possible;
  const stale = verdicts.flatMap(({ staleImports }) => staleImports).filter(({ from }) => members.has(from));
  const unchecked = verdicts.flatMap((verdict) => verdict.unchecked).filter((module) => members.has(module)).length;
  const unsafeEntries = unsafe.map(([{ file }]) => file);

  const read = breakage?.read ?? unsafe[0]?.[1];
  const related = stale.map(({ from, to, fact }) => evidence(from, fact, MESSAGES.keepsStale(to)));
  if (read) related.unshift(evidence(read.module, read.place, MESSAGES.reads(read)));
  else if (possible) related.unshift(evidence(possible.module, possible.place, MESSAGES.mayRead(possible.name)));

  const explainRisk = (): string => {
    if (read && breakage)
      return (read.isImport ? MESSAGES.importBreaks : MESSAGES.readBreaks)(breakage.entries[0]!, read.name);
    if (read?.isImport) return MESSAGES.importIsFragile(unsafeEntries, read.name);
    if (read) return MESSAGES.readIsFragile(unsafeEntries, unsafe.length === 1 ? read.name : undefined);
    if (possible) return MESSAGES.undecided(possible.name);
    return MESSAGES.deferred;
  };
  return {
    risk: breakage ? 'breaks' : read ? 'fragile' : 'deferred',
    unsafeEntries,
    unchecked,
    hasStaleImports: stale.length > 0,
    explanation: sentences(
      explainRisk(),
      stale[0] && MESSAGES.stale(stale[0].from),
      unchecked > 0 && MESSAGES.unchecked(unchecked),
    ),
    related,
  };
}
