import type { Breakage } from '../../src/analysis/load-order/breakages.js';
import type { EarlyRead } from '../../src/analysis/load-order/early-read.js';
import type { GroupVerdict } from '../../src/analysis/load-order/judge-group.js';
import type { RelatedLocation, Suggestion } from '../../src/model/report.js';
import { evidence, locate, manual, sentences, type Rule, type RuleFinding } from '../rule.js';
import { MESSAGES } from './messages.js';

const MAX_CHAIN_SHOWN = 20;

export const loadOrder: Rule = {
  name: 'load-order',
  description: 'A binding that is read before it is initialised, when the project starts.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  readsLoadOrder: true,
  check: ({ graph }) =>
    graph.loadOrder.flatMap((verdict) => verdict.breakages.map((breakage) => report(breakage, verdict))),
};

function report(breakage: Breakage, verdict: GroupVerdict): RuleFinding {
  const { read, entries, start } = breakage;
  const entry = entries[0]!;
  return {
    ...locate(read.module, read.place),
    symbol: read.name,
    priority: 'high',
    // A script or a test that cannot start is broken too, but an example may be so on purpose.
    appliesToNonProduction: entry.role !== 'sample',
    message: sentences(
      (read.isImport ? MESSAGES.earlyImport : MESSAGES.earlyRead)(read, breakage),
      MESSAGES.outcome(read, start.loader.name),
      MESSAGES.whyStart(entry, start.whyOf(entry)),
    ),
    related: trail(read),
    suggestions: suggest(read, verdict),
    data: {
      entry: entry.file,
      why: start.whyOf(entry),
      loader: start.loader.name,
      entries: entries.map(({ file }) => file),
      chain: [entry.file, ...read.chain.map(({ to }) => to.file)],
      declaredIn: read.owner.file,
      error: read.error ?? null,
    },
  };
}

/** The imports from the entry, the calls that lead to the read, and the declaration that is not ready. */
function trail({ chain, calls, owner, declaration, name, isImport }: EarlyRead): RelatedLocation[] {
  const skipped = Math.max(0, chain.length - MAX_CHAIN_SHOWN);
  const half = MAX_CHAIN_SHOWN / 2;
  const steps = chain.toSpliced(half, skipped).map(({ from, to, fact }, index) => {
    const isGap = skipped > 0 && index === half - 1;
    return evidence(from, fact, isGap ? MESSAGES.loadsAndMore(to, skipped) : MESSAGES.loads(to));
  });
  const notReady = declaration ? MESSAGES.lineNotRun(name) : MESSAGES.fileNotFinished(name);
  return [
    ...steps,
    ...calls.map(({ module, place, text }) => evidence(module, place, MESSAGES.runs(text))),
    evidence(owner, declaration ?? { line: 1, column: 1 }, isImport ? MESSAGES.stillLoading : notReady),
  ];
}

function suggest(read: EarlyRead, { modules, unsafe, unchecked }: GroupVerdict): Suggestion[] {
  const { owner, module, chain } = read;
  if (read.isImport) return [manual(MESSAGES.importLater(read))];
  const titles: string[] = [];
  // The import at which the owner is held up.
  const blocking = chain.find(({ from }) => from === owner);
  if (blocking) titles.push(MESSAGES.removeImport(read, blocking));
  else if (module !== owner && !module.imports.some(({ to }) => to === owner))
    titles.push(MESSAGES.importDirectly(read));
  if (!owner.facts.isEsSyntax && module !== owner) titles.push(MESSAGES.keepExports(read));
  else titles.push(titles.length > 0 ? MESSAGES.orReadLater(read) : MESSAGES.readLater(read));
  const doubtful = new Set(unchecked);
  const safe = modules.find((member) => !unsafe.has(member) && !doubtful.has(member));
  if (safe && unsafe.size > 0) titles.push(MESSAGES.stopgap(safe));
  return titles.map(manual);
}
