import * as v from 'valibot';
import type { ModuleRoles } from '../../src/analysis/module-roles.js';
import { describeCallee, Resources, type Opening } from '../../src/analysis/calls/openings.js';
import { listOption, oneOf, strict } from '../../src/base/validation.js';
import { count, listOf } from '../../src/base/wording.js';
import { upstreamOf } from '../../src/graph/reach.js';
import type { Module } from '../../src/graph/types.js';
import { RESOURCES, type Opener, type Resource } from '../../src/libraries/resources.js';
import type { Use } from '../../src/model/facts.js';
import { displayName, isBelow, resultRef } from '../../src/model/refs.js';
import { factoryName } from '../mutable-singleton/wording.js';
import { evidence, locate, manual, sentences, type Messages, type Rule, type RuleFinding } from '../rule.js';

const VERBS = { connection: 'opens', server: 'starts', timer: 'starts', process: 'starts', file: 'opens' };

const MESSAGES = {
  opens: ({ file }: Module, resource: Resource, call: string) =>
    `Importing ${file} ${VERBS[resource]} a ${resource}, with ${call}.`,
  mayOpen: ({ file }: Module, resource: Resource, call: string) =>
    `Importing ${file} ${VERBS[resource]} a ${resource}, with ${call}, if a condition holds.`,
  makesPool: ({ file }: Module, call: string) =>
    `Importing ${file} makes a pool with ${call}, which connects on first use. No importer can choose its settings.`,
  loadedBy: (modules: number, tests: number) =>
    modules > 0 && tests > 0
      ? `It is loaded by ${count(modules, 'module')} and ${count(tests, 'test file')}.`
      : `It is loaded by ${count(modules + tests, tests > 0 ? 'test file' : 'module')}.`,
  calls: (caller: string, callee: string) => `${caller}() calls ${callee}`,
  exportStarter: (starter: string, entries: string[]) =>
    `Move the call into an exported ${starter}(), and call that from ${listOf(entries, 2) || 'the entry'}.`,
  exportFactory: (factory: string, kept: string, entries: string[]) =>
    `Export ${factory}() in place of ${kept}, call it from ${listOf(entries, 2) || 'the entry'}, and pass the result on.`,
} satisfies Messages;

export const OPENERS = listOption(
  'More calls that open something.',
  strict({ from: v.string(), names: v.array(v.string()), opens: oneOf(RESOURCES) }),
);

export const importSideEffect: Rule<{ calls: Opener[]; allow: Resource[] }> = {
  name: 'import-side-effect',
  description: 'An imported module that opens a connection, server, timer, process or file at load.',
  defaultLevel: 'warn',
  options: strict({
    calls: OPENERS,
    allow: listOption('What modules may open at load.', oneOf(RESOURCES)),
  }),
  check({ graph, options }) {
    const resources = new Resources(graph.calls, options.calls);
    return graph.modules.filter(isImportedForUse).flatMap((module) => {
      const calls = graph.calls.madeAtLoad(module).filter(({ notOnImport }) => !notOnImport);
      const openings = calls.flatMap((use) => {
        const opening = resources.openingOf(module, use);
        return opening && !options.allow.includes(opening.opens) ? { use, opening } : [];
      });
      // `client = createClient()` and `client.connect()` open one resource.
      const continues = ({ ref }: Use, first: Use): boolean =>
        (first.keptIn !== undefined && isBelow(ref, first.keptIn)) || isBelow(ref, resultRef(first.ref));
      return openings
        .filter(({ use }) => !openings.some((first) => continues(use, first.use)))
        .flatMap(({ use, opening }) => {
          const later = openings.find((next) => next.opening.outcome === 'open' && continues(next.use, use));
          const actual = opening.outcome === 'open' ? opening : (later?.opening ?? opening);
          return actual.outcome === 'idle' ? [] : report(module, use, actual, graph.roles);
        });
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

function report(module: Module, use: Use, { opens, outcome, callee, steps }: Opening, roles: ModuleRoles): RuleFinding {
  const isConditional = steps.some((step) => step.use.isConditional);
  const last = steps.at(-1)!;
  const loaders = upstreamOf([module]).modules.filter((loader) => loader !== module);
  const tests = loaders.filter(({ isTest }) => isTest).length;
  const entries = loaders.filter(({ entry, isTest }) => entry && !isTest).map(({ file }) => file);
  const kept = displayName(use.keptIn ?? 'default');
  // What keeps a process alive or reaches outside it costs something; a read, a one-off timer or a page's own work does not.
  const lasts = outcome === 'open' && opens !== 'file' && !callee.name.endsWith('setTimeout');
  const isCostly =
    lasts &&
    !isConditional &&
    (tests > 0 || (!roles.isClientOnly(module) && (opens !== 'connection' || use.keptIn === undefined)));
  const call = describeCallee(callee);
  return {
    ...locate(module, use),
    symbol: use.text,
    priority: isCostly ? 'normal' : 'low',
    topic: `${last.module.file}:${last.use.line}`,
    rank: -tests,
    message: sentences(
      outcome === 'pool'
        ? MESSAGES.makesPool(module, call)
        : (isConditional ? MESSAGES.mayOpen : MESSAGES.opens)(module, opens, call),
      loaders.length > 0 && MESSAGES.loadedBy(loaders.length - tests, tests),
    ),
    related: steps.slice(1).map(({ module: at, use: step }, index, all) => {
      const next = all[index + 1]?.use.within;
      return evidence(at, step, MESSAGES.calls(displayName(step.within!), next ? `${displayName(next)}()` : call));
    }),
    suggestions: [
      manual(
        use.keptIn === undefined
          ? MESSAGES.exportStarter(factoryName(kept, module.file, 'start'), entries)
          : MESSAGES.exportFactory(factoryName(kept, module.file), kept, entries),
      ),
    ],
    data: { opens, modules: loaders.length - tests, tests },
    yieldsTo: [{ rule: 'captured-singleton', ...locate(module, use) }],
  };
}
