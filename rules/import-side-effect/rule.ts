import * as v from 'valibot';
import type { ModuleRoles } from '../../src/analysis/module-roles.js';
import { describeCallee, Resources, type Opening } from '../../src/analysis/calls/openings.js';
import { upstreamOf } from '../../src/analysis/load-order/ways-in.js';
import { described, oneOf, strict } from '../../src/base/validation.js';
import { count, listOf } from '../../src/base/wording.js';
import type { Module } from '../../src/graph/types.js';
import { RESOURCES, type Opener, type Resource } from '../../src/libraries/resources.js';
import type { Use } from '../../src/model/facts.js';
import { displayName, isBelow, resultRef } from '../../src/model/refs.js';
import { factoryName } from '../mutable-singleton/wording.js';
import { evidence, locate, manual, type Rule, type RuleFinding } from '../rule.js';

export const OPENERS = v.optional(
  described(
    v.array(strict({ from: v.string(), names: v.array(v.string()), opens: oneOf(RESOURCES) })),
    'More calls that open something.',
  ),
  [],
);

const DEEDS: Readonly<Record<Resource, string>> = {
  connection: 'opens a connection',
  server: 'starts a server',
  timer: 'starts a timer',
  process: 'starts a process',
  file: 'opens a file',
};

export const importSideEffect: Rule<{ calls: Opener[]; allow: Resource[] }> = {
  name: 'import-side-effect',
  description: 'An imported module that opens a connection, server, timer, process or file at load.',
  defaultLevel: 'warn',
  options: strict({
    calls: OPENERS,
    allow: v.optional(described(v.array(oneOf(RESOURCES)), 'What modules may open at load.'), []),
  }),
  check({ graph, options }) {
    const resources = new Resources(graph.calls, options.calls);
    return graph.modules.filter(isImportedForUse).flatMap((module) => {
      const calls = graph.calls.madeAtLoad(module).filter(({ notOnImport }) => !notOnImport);
      const openings = calls.flatMap((use) => {
        const opening = resources.openingOf(module, use);
        return opening && !options.allow.includes(opening.opens) ? { use, opening } : [];
      });
      // `client = createClient()` and `client.connect()` are one deed.
      const continuesAnother = ({ ref }: Use): boolean =>
        openings.some(
          ({ use }) => (use.keptIn !== undefined && isBelow(ref, use.keptIn)) || isBelow(ref, resultRef(use.ref)),
        );
      return openings
        .filter(({ use }) => !continuesAnother(use))
        .map(({ use, opening }) => report(module, use, opening, graph.roles));
    });
  },
};

/** Applications start things, and so may whatever only a launcher or their own tests load. */
function isImportedForUse({ isTest, entry, importers }: Module): boolean {
  if (isTest || entry === 'configured' || entry === 'executable' || entry === 'unimported') return false;
  const isLauncher = (module: Module): boolean =>
    module.entry === 'executable' && module.imports.filter(({ to }) => to).length === 1;
  return importers.some(({ kind, from, fact, glob }) => {
    // A computed path matches files that it may never name.
    if (glob !== undefined && fact.isConditional) return false;
    const launches = isLauncher(from) && (fact.names.length === 0 || fact.syntax === 'dynamic');
    return kind !== 'type' && !launches && !(entry === 'published' && from.isTest);
  });
}

function report(module: Module, use: Use, { opens, callee, steps }: Opening, roles: ModuleRoles): RuleFinding {
  const isConditional = steps.some((step) => step.use.isConditional);
  const last = steps.at(-1)!;
  const loaders = [...upstreamOf([module])].filter((loader) => loader !== module);
  const tests = loaders.filter(({ isTest }) => isTest).length;
  const entries = loaders.filter(({ entry, isTest }) => entry && !isTest).map(({ file }) => file);
  const cost =
    loaders.length === 0
      ? ''
      : ` It is loaded by ${listOf([count(loaders.length - tests, 'module'), count(tests, 'test file')].filter((part) => !part.startsWith('0')))}.`;
  const factory = factoryName(displayName(use.keptIn ?? 'default'), module.file);
  // What keeps a process alive or reaches outside it costs something; a read, a one-off timer or a page's own work does not.
  const lasts = opens !== 'file' && !callee.name.endsWith('setTimeout');
  const isCostly =
    lasts &&
    !isConditional &&
    (tests > 0 || (!roles.isClientOnly(module) && (opens !== 'connection' || use.keptIn === undefined)));
  const caller = entries.length > 0 ? listOf(entries, 2) : 'the entry';
  return {
    ...locate(module, use),
    symbol: use.text,
    priority: isCostly ? 'normal' : 'low',
    topic: `${last.module.file}:${last.use.line}`,
    rank: -tests,
    message: `Importing ${module.file} ${DEEDS[opens]}, with ${describeCallee(callee)}${isConditional ? ', if a condition holds' : ''}.${cost}`,
    related: steps
      .slice(1)
      .map(({ module: at, use: call }, index, all) =>
        evidence(
          at,
          call,
          `${displayName(call.within!)}() calls ${all[index + 1] ? `${displayName(all[index + 1]!.use.within!)}()` : describeCallee(callee)}`,
        ),
      ),
    suggestions: [
      manual(
        use.keptIn === undefined
          ? `Move the call into an exported ${factory.replace('create', 'start')}(), and call that from ${caller}.`
          : `Export ${factory}() in place of ${displayName(use.keptIn)}, call it from ${caller}, and pass the result on.`,
      ),
    ],
    data: { opens, modules: loaders.length - tests, tests },
    yieldsTo: [{ rule: 'captured-singleton', ...locate(module, use) }],
  };
}
