import type { Breakage } from '../../src/analysis/load-order/breakages.js';
import type { GroupVerdict } from '../../src/analysis/load-order/judge-group.js';
import type { RelatedLocation } from '../../src/model/report.js';
import { evidence, locate, manual, sentences, type Rule, type RuleFinding } from '../rule.js';
import { MESSAGES } from './messages.js';

const MAX_CHAIN_SHOWN = 20;

export const loadOrder: Rule = {
  name: 'load-order',
  description: 'A binding that is read before it is initialised, when the project starts.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  readsLoadOrder: true,
  check: ({ graph }) => [
    ...graph.loadOrder.flatMap((verdict) => verdict.breakages.map((breakage) => report(breakage, verdict))),
    ...graph.otherBreakages.map((breakage) => report(breakage)),
  ],
};

function report(breakage: Breakage, verdict?: GroupVerdict): RuleFinding {
  const { read, entries, start, cause } = breakage;
  const entry = entries[0]!;
  const last = start.sequence.at(-1)!;
  const why = start.sequence.includes(entry) ? start.whyOf(entry) : MESSAGES.clientOf(last, start.whyOf(last));
  return {
    ...locate(read.module, read.place),
    symbol: read.name,
    priority: 'high',
    // A script or a test that cannot start is broken too, but an example may be so on purpose.
    appliesToNonProduction: entry.role !== 'sample',
    message: sentences(headlineOf(breakage), MESSAGES.outcome(read, start.loader.name), MESSAGES.whyStart(entry, why)),
    related: trail(breakage),
    suggestions: suggest(breakage, verdict).map(manual),
    data: {
      entry: entry.file,
      why,
      loader: start.loader.name,
      entries: entries.map(({ file }) => file),
      chain: [entry.file, ...read.chain.map(({ to }) => to.file)],
      declaredIn: read.owner.file,
      error: read.error ?? null,
      cause: cause?.kind ?? 'cycle',
    },
  };
}

function headlineOf(breakage: Breakage): string {
  const { read, cause } = breakage;
  if (!cause) return (read.isImport ? MESSAGES.earlyImport : MESSAGES.earlyRead)(read, breakage);
  if (cause.kind === 'later-use') return MESSAGES.staysEmpty(read, breakage, cause.use.line);
  return cause.kind === 'unset'
    ? MESSAGES.unset(read, breakage, cause.setters)
    : MESSAGES.chunks(read, cause.reading, cause.declaring);
}

/** The imports from the entry, the calls that lead to the read, and the declaration that is not ready. */
function trail({ read, cause }: Breakage): RelatedLocation[] {
  const { module, chain, calls, owner, declaration, name, isImport } = read;
  const skipped = Math.max(0, chain.length - MAX_CHAIN_SHOWN);
  const half = MAX_CHAIN_SHOWN / 2;
  const steps = chain.toSpliced(half, skipped).map(({ from, to, fact }, index) => {
    const isGap = skipped > 0 && index === half - 1;
    return evidence(from, fact, isGap ? MESSAGES.loadsAndMore(to, skipped) : MESSAGES.loads(to));
  });
  const notReady =
    cause?.kind === 'unset'
      ? MESSAGES.notSet
      : declaration
        ? MESSAGES.lineNotRun(name)
        : MESSAGES.fileNotFinished(name);
  return [
    ...steps,
    ...calls.map(({ module, place, text }) => evidence(module, place, MESSAGES.runs(text))),
    evidence(owner, declaration ?? { line: 1, column: 1 }, isImport ? MESSAGES.stillLoading : notReady),
    ...(cause?.kind === 'later-use' ? [evidence(module, cause.use, MESSAGES.usesLater(name))] : []),
  ];
}

function suggest({ read, cause, entries }: Breakage, verdict?: GroupVerdict): string[] {
  if (cause?.kind === 'unset') return [MESSAGES.useLater(read), MESSAGES.setFirst(cause.setters, entries[0]!)];
  if (cause?.kind === 'chunks') return [MESSAGES.ownChunk(read, cause.declaring), MESSAGES.orReadLater(read)];
  const { owner, module, chain } = read;
  const { modules, unsafe, unchecked } = verdict!;
  if (read.isImport) return [MESSAGES.importLater(read)];
  if (cause) return [MESSAGES.addToExports(read), MESSAGES.orRequireLater(read)];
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
  return titles;
}
