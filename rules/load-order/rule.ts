import type { Breakage } from '../../src/analysis/load-order/breakages.js';
import type { EarlyRead } from '../../src/analysis/load-order/interpreter/values.js';
import type { GroupVerdict } from '../../src/analysis/load-order/judge-group.js';
import { describeOutcome, describeRead } from '../../src/analysis/load-order/outcome-wording.js';
import { strict } from '../../src/base/validation.js';
import { count } from '../../src/base/wording.js';
import { EXAMPLE_FOLDER, SAMPLE_FOLDER } from '../../src/libraries/build-tools.js';
import type { RelatedLocation, Suggestion } from '../../src/model/report.js';
import { evidence, locate, manual, type Rule, type RuleFinding } from '../rule.js';

const MAX_CHAIN_SHOWN = 20;

export const loadOrder: Rule<object> = {
  name: 'load-order',
  description: 'A binding that is read before it is initialised, when the project starts.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  readsLoadOrder: true,
  options: strict({}),
  check: ({ graph }) =>
    graph.loadOrder.flatMap((verdict) => verdict.breakages.map((breakage) => report(breakage, verdict))),
};

function report({ read, entries, start, gate }: Breakage, verdict: GroupVerdict): RuleFinding {
  const entry = entries[0]!;
  const others = entries.length > 1 ? ` (and ${count(entries.length - 1, 'other start')})` : '';
  const moment = gate ? `once ${gate.from.file} loads ${gate.to.file}, ` : '';
  return {
    ...locate(read.module, read.place),
    symbol: read.name,
    priority: 'high',
    // A script or a test that cannot start is broken too, but an example may be so on purpose.
    appliesToNonProduction: !EXAMPLE_FOLDER.test(entry.file) && !SAMPLE_FOLDER.test(entry.file),
    message: `Starting from ${entry.file}${others}, ${moment}${describeRead(read)}. Under ${start.loader.name}: ${describeOutcome(read)}. ${entry.file} is ${start.whyOf(entry)}.`,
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
    const gap = skipped > 0 && index === half - 1 ? `, and after ${count(skipped, 'more import')}` : '';
    return evidence(from, fact, `loads ${to.file}${gap}`);
  });
  return [
    ...steps,
    ...calls.map(({ module, place, text }) => evidence(module, place, `runs ${text} at load`)),
    evidence(
      owner,
      declaration ?? { line: 1, column: 1 },
      isImport
        ? 'this file has not finished loading'
        : `${name} is not ready: ${declaration ? 'this line has not run yet' : 'this file has not finished'}`,
    ),
  ];
}

function suggest(read: EarlyRead, { modules, unsafe, unchecked }: GroupVerdict): Suggestion[] {
  const { name, owner, module, chain } = read;
  if (read.isImport) {
    return [
      manual(
        `Load "${name}" in a function that runs after load, or remove the import that leads from it back to ${owner.file}.`,
      ),
    ];
  }
  const titles: string[] = [];
  // The import at which the owner is held up.
  const blocking = chain.find(({ from }) => from === owner);
  if (blocking) {
    titles.push(
      `Remove the import of ${blocking.to.file} at ${owner.file}:${blocking.fact.line}, or move ${name} to a module that imports nothing from this cycle.`,
    );
  } else if (module !== owner && !module.imports.some(({ to }) => to === owner)) {
    titles.push(`Import ${name} straight from ${owner.file}, so that it loads before ${module.file}.`);
  }
  if (!owner.facts.isEsSyntax && module !== owner) {
    titles.push(
      `Or keep the whole result of require() and read ${name} from it when it is needed; ${owner.file} must then add to its exports, not replace them.`,
    );
  } else {
    titles.push(`${titles.length > 0 ? 'Or read' : 'Read'} ${name} later, in a function that runs after load.`);
  }
  const doubtful = new Set(unchecked);
  const safe = modules.find((member) => !unsafe.has(member) && !doubtful.has(member));
  if (safe && unsafe.size > 0)
    titles.push(`As a stopgap, import ${safe.file} first in the entry: that order loads safely.`);
  return titles.map(manual);
}
