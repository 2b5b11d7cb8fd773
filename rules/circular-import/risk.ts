// What the load-order simulation says about one group.
import type { GroupVerdict } from '../../src/analysis/load-order/judge-group.js';
import { describeOutcome } from '../../src/analysis/load-order/outcome-wording.js';
import { count, listOf } from '../../src/base/wording.js';
import type { Module } from '../../src/graph/types.js';
import type { RelatedLocation } from '../../src/model/report.js';
import type { Risk } from '../../src/model/risk.js';
import { evidence } from '../rule.js';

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
  const related = stale.map(({ from, to, fact }) =>
    evidence(from, fact, `keeps an exports object that ${to.file} replaces afterwards, so later uses of it fail`),
  );
  let explanation = `nothing ${unchecked > 0 ? 'was found that ' : ''}is read too early at load.`;
  if (read) {
    const start = breakage
      ? `starting from ${breakage.entries[0]!.file}`
      : `if ${listOf(unsafeEntries, 3).replace(/ and (?!.* and )/, ' or ')} is loaded first`;
    const name = breakage || unsafe.length === 1 ? read.name : 'a binding';
    explanation = `${start}, ${read.isImport ? `the import of "${read.name}" fails` : `${name} is read too early`}.`;
    related.unshift(
      evidence(
        read.module,
        read.place,
        `${read.isImport ? 'imports' : 'reads'} ${read.name} at load: ${describeOutcome(read)}`,
      ),
    );
  } else if (possible) {
    explanation = `nothing is sure to be read too early, but ${possible.name} is under a condition that cannot be decided.`;
    related.unshift(evidence(possible.module, possible.place, `may read ${possible.name} at load`));
  }
  if (stale.length > 0) explanation += ` ${stale[0]!.from.file} is left with stale exports.`;
  if (unchecked > 0)
    explanation += ` To bound the work, ${count(unchecked, 'file was', 'files were')} not tried as the first.`;
  return {
    risk: breakage ? 'breaks' : read ? 'fragile' : 'deferred',
    unsafeEntries,
    unchecked,
    hasStaleImports: stale.length > 0,
    explanation,
    related,
  };
}
