import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { stepsIn } from '../../src/analysis/calls/request-data.js';
import { firstFound, groupBy } from '../../src/base/collections.js';
import { matchStar } from '../../src/base/globs.js';
import { listOption, strict } from '../../src/base/validation.js';
import type { Module } from '../../src/graph/types.js';
import { GLOBAL_OBJECT, REPLACEABLE_GLOBAL } from '../../src/libraries/platform.js';
import type { Write } from '../../src/model/facts.js';
import { joinRef, lastStepOf, upToComputedKey } from '../../src/model/refs.js';
import { evidence, locate, manual, sentences, type Messages, type Rule, type RuleFinding } from '../rule.js';
import { patchKind, type PatchKind } from './targets.js';

const MESSAGES = {
  package: (target: string) => `Writing to ${target} changes a package for every module that imports it.`,
  'built-in': (target: string) => `Writing to ${target} changes a built-in for all code in the process.`,
  global: (target: string) => `Writing to ${target} puts a value where any code can use it without an import.`,
  'module-cache': (target: string) => `Writing to ${target} changes what later imports get.`,
  leaks: "It holds data of one request, which another user's can see.",
  alsoWritten: 'also written here',
  keepWithRequest: (name: string) => `Keep ${name} with the request, or in an AsyncLocalStorage.`,
  wrap: (name: string) => `Export your own ${name} from a wrapper module, or pass it to the code that needs it.`,
  exportFunction: (name: string) =>
    `Export ${name} as a plain function and call that. If this is a polyfill, set it only where it is missing.`,
  exportFactory: 'Export a factory from the module, and call that to get a fresh or different instance.',
  keepInMap: (file: string) => `Keep these values in a Map that ${file} exports, and import that.`,
  keepInModule: (name: string) => `Keep the value of ${name} in a module and import it, or pass it as a parameter.`,
} satisfies Messages;

/** Logs are redirected, and JSON calls `toJSON` by itself. */
const DELIBERATE_PATCH = /^(console|process)\.|\.toJSON$/;

export const monkeyPatch: Rule<{ allow: string[] }> = {
  name: 'monkey-patch',
  description: "A write to a package's exports, a built-in, the global object or the module cache.",
  defaultLevel: 'warn',
  options: strict({
    allow: listOption('Targets that may be written. One * matches any text.'),
  }),
  check: ({ graph, options }) =>
    graph.modules
      .filter(({ isTest }) => !isTest)
      .flatMap((module) => {
        const patches = module.facts.writes.flatMap((write) => {
          const target =
            write.text === undefined || (write.isPolyfill && !graph.requests.trailOf(module, write, write.from))
              ? undefined
              : graph.names.resolve(module, write.ref);
          const kind = patchKind(target, write);
          if (!kind) return [];
          // A built-in goes by its own name, whatever alias it was reached through.
          const text = target?.kind === 'global' ? upToComputedKey(joinRef(...target.path)) : write.text!;
          return options.allow.some((pattern) => matchStar(pattern, text) !== undefined)
            ? []
            : { ...write, text, kind };
        });
        return [...groupBy(patches, ({ text }) => text).values()].map((same) =>
          report(graph, module, same[0]!.kind, same),
        );
      }),
};

function report(graph: AnalysedGraph, module: Module, kind: PatchKind, writes: Write[]): RuleFinding {
  const [first, ...others] = writes;
  const target = first!.text!;
  const member = lastStepOf(target);
  const leak =
    kind === 'global' ? firstFound(writes, (write) => graph.requests.trailOf(module, write, write.from)) : undefined;
  // Patches of packages, of the console and of globals are nearly always a knowing way round someone else's code.
  const isCostly =
    kind === 'built-in'
      ? !DELIBERATE_PATCH.test(target)
      : kind === 'global' && REPLACEABLE_GLOBAL.test(member) && first!.isFunction;
  const effect = kind === 'global' && isCostly ? 'built-in' : kind;
  return {
    ...locate(module, first!),
    symbol: target,
    priority: leak ? 'high' : isCostly ? 'normal' : 'low',
    topic: `${kind} ${module.file}`,
    rank: kind === 'global' ? 1 : 0,
    message: sentences(MESSAGES[effect](target), leak && MESSAGES.leaks),
    related: [
      ...(leak ? stepsIn(leak) : []).map((step) => evidence(step.module, step.place, step.message)),
      ...others.map((write) => evidence(module, write, MESSAGES.alsoWritten)),
    ],
    suggestions: [manual(leak ? MESSAGES.keepWithRequest(member) : adviceOn(effect, member, module))],
    data: { kind },
  };
}

function adviceOn(kind: PatchKind, member: string, { file }: Module): string {
  if (kind === 'package') return MESSAGES.wrap(member);
  if (kind === 'built-in') return MESSAGES.exportFunction(member);
  if (kind === 'module-cache') return MESSAGES.exportFactory;
  return GLOBAL_OBJECT.test(member) ? MESSAGES.keepInMap(file) : MESSAGES.keepInModule(member);
}
