import { uniqueBy } from '../../src/base/collections.js';
import { count, listOf } from '../../src/base/wording.js';
import { namedImportsOf, targetOf } from '../../src/graph/edge-wording.js';
import type { Import } from '../../src/graph/types.js';
import type { ImportFact } from '../../src/model/facts.js';
import type { ForbiddenConfig } from '../../src/model/user-config.js';
import { importRecord } from '../../src/graph/import-record.js';
import { chainAsEvidence, locate, manual, sentences, type Messages, type Rule, type RuleFinding } from '../rule.js';
import { bansIn } from './ban.js';

const MESSAGES = {
  direct: (file: string, target: string) => `${file} must not import ${target}.`,
  indirect: (file: string, target: string, first: string, imports: number) =>
    `${file} must not reach ${target}, but does through ${first}, in ${count(imports, 'import')}.`,
  receive: (file: string, target: string) =>
    `Let ${file} be given what it needs of ${target}, or move the code that needs it to a file that may import it.`,
  split: ({ from }: Import, names: string[], last: string, target: string) =>
    `Move ${listOf(names) || `what ${from.file} needs`} out of ${last}, into a file that does not import ${target}; or cut the chain before that.`,
} satisfies Messages;

export const forbiddenImport: Rule = {
  name: 'forbidden-import',
  description: 'An import that leads to what an entry of "forbidden" bans, at once or through other files.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  importPolicy({ graph, scopes }) {
    const bans = bansIn(scopes, graph);
    const fact = { specifier: '.' } as ImportFact;
    return (from, to) => !bans.some((ban) => ban.termsFor(from)?.bans({ from, to, fact, kind: 'load' }));
  },
  check({ graph, scopes }) {
    const found = bansIn(scopes, graph).flatMap((ban) => ban.chains().map((chain) => ({ chain, entry: ban.entry })));
    // Several entries may ban the same thing.
    return uniqueBy(
      found,
      ({ chain }) => `${chain[0]!.from.id} ${chain[0]!.fact.line} ${chain[0]!.fact.column} ${targetOf(chain.at(-1)!)}`,
    ).map(({ chain, entry }) => report(chain, entry));
  },
};

function report(chain: Import[], { from: banFrom, to: banTo, message }: ForbiddenConfig): RuleFinding {
  const [first, last] = [chain[0]!, chain.at(-1)!];
  const { from, fact } = first;
  const target = targetOf(last);
  const [finding, advice] =
    first === last
      ? [MESSAGES.direct(from.file, target), MESSAGES.receive(from.file, target)]
      : [
          MESSAGES.indirect(from.file, target, targetOf(first), chain.length),
          MESSAGES.split(chain.at(-2)!, namedImportsOf(chain.at(-2)!), last.from.file, target),
        ];
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    priority: 'high',
    // Chains that end with the same import have one cure, which the shortest shows best.
    topic: `${last.from.file} ${target}`,
    rank: 1 - 1 / chain.length,
    // The team drew this line itself.
    appliesToNonProduction: true,
    message: sentences(finding, message),
    related: chainAsEvidence(chain.slice(1)),
    suggestions: [manual(advice)],
    data: { from: banFrom, to: banTo, target, chain: chain.map(importRecord) },
  };
}
