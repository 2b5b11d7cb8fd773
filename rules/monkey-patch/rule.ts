import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { stepsIn } from '../../src/analysis/calls/request-data.js';
import { firstFound, groupBy, memoize, unique } from '../../src/base/collections.js';
import { matchStar } from '../../src/base/globs.js';
import { listOption, strict } from '../../src/base/validation.js';
import { count } from '../../src/base/wording.js';
import { loadedFrom } from '../../src/graph/reach.js';
import type { Module } from '../../src/graph/types.js';
import { GLOBAL_OBJECT, REPLACEABLE_GLOBAL } from '../../src/libraries/platform.js';
import type { Write } from '../../src/model/facts.js';
import { joinRef, lastStepOf, upToComputedKey } from '../../src/model/refs.js';
import type { Location } from '../../src/model/report.js';
import { evidence, locate, manual, sentences, type Messages, type Rule, type RuleFinding } from '../rule.js';
import { findHubs, globalPathOf, type Hub, type Link } from './hubs.js';
import { holdsFunction, patchKind, type PatchKind } from './targets.js';

const MESSAGES = {
  package: (target: string) => `Writing to ${target} changes a package for every module that imports it.`,
  'built-in': (target: string) => `Writing to ${target} changes a built-in for all code in the process.`,
  global: (target: string) => `Writing to ${target} puts a value where any code can use it without an import.`,
  'module-cache': (target: string) => `Writing to ${target} changes what later imports get.`,
  wrapper: (target: string) => `${target} is wrapped for all code in the process. The wrapper calls the original.`,
  hub: (name: string, readers: number, providers: number) =>
    `The global ${name} takes the place of imports: through it, ${count(readers, 'file')} can reach ${count(providers, 'module')}.`,
  hidesCycles: (files: number, example: string) =>
    `Counted as imports, these uses are part of cycles among ${files} files, such as ${example}.`,
  filled: (member: string, file: string) => `${member} is filled from ${file}`,
  reaches: (file: string, member: string) => `reaches ${file} through ${member}`,
  imports: (file: string) => `imports ${file}`,
  importMembers: (member: string, file: string, readers: number) =>
    `Replace the global with imports, one member at a time. ${member} comes from ${file}, and is used in ${count(readers, 'file')}.`,
  passOnCycles: 'On a cycle, pass one side to the other as a parameter, or move what both need to a third file.',
  installOnce: (name: string) =>
    `Install the wrapper once, from the entry, and offer a way to put the original ${name} back.`,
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

interface Patch extends Write {
  module: Module;
  text: string;
  kind: PatchKind;
  wraps?: true;
  hub?: Hub;
}

/** Logs are redirected, and JSON calls `toJSON` by itself. */
const DELIBERATE_PATCH = /^(console|process)\.|\.toJSON$/;

export const monkeyPatch: Rule<{ allow: string[] }> = {
  name: 'monkey-patch',
  description: "A write to a package's exports, a built-in, the global object or the module cache.",
  defaultLevel: 'warn',
  options: strict({
    allow: listOption('Targets that may be written. One * matches any text.'),
  }),
  check({ graph, options }) {
    const hubs = findHubs(graph);
    const isAllowed = (text: string): boolean =>
      options.allow.some((pattern) => matchStar(pattern, text) !== undefined);
    const patches = graph.modules.flatMap((module) =>
      module.isTest ? [] : module.facts.writes.flatMap((write) => patchOf(graph, module, write, hubs)),
    );
    const makers = new Map(
      [...groupBy(patches, ({ hub }) => hub)].map(([hub, all]) => [hub, hub && makerOf(hub, all)]),
    );
    const reported = patches.filter(
      (patch) => !isAllowed(patch.text) && (!patch.hub || !patch.isPolyfill || makers.get(patch.hub) === patch),
    );
    return [...groupBy(reported, ({ module, text }) => `${module.id} ${text}`).values()].map((same) =>
      report(graph, same, same.includes(makers.get(same[0]!.hub)!) ? same[0]!.hub : undefined),
    );
  },
};

/** Several scripts or programs may set a global of one name. The one that loads most of its members stands for it. */
function makerOf({ links }: Hub, patches: Patch[]): Patch {
  const weigh = memoize(({ module, isPolyfill }: Patch): number => {
    const loaded = loadedFrom([module]);
    return links.filter(({ to }) => loaded.has(to)).length + (isPolyfill ? 0 : 0.5);
  });
  return patches.toSorted((a, b) => weigh(b) - weigh(a))[0]!;
}

function patchOf(graph: AnalysedGraph, module: Module, write: Write, hubs: ReadonlyMap<string, Hub>): Patch | [] {
  if (write.text === undefined) return [];
  const hub =
    write.how === 'assign' && module.role === 'product'
      ? hubs.get(globalPathOf(graph, module, write.ref) ?? '')
      : undefined;
  if (write.isPolyfill && !hub && !graph.requests.trailOf(module, write, write.from)) return [];
  const target = graph.names.resolve(module, write.ref);
  const { source, wraps } =
    module.facts.outsideAssignments.find(({ ref, line }) => ref === write.ref && line === write.line) ?? {};
  const isFunction =
    write.isFunction ??
    (target?.kind === 'package' && (wraps || holdsFunction(graph, module, write, source)) ? true : undefined);
  const kind = hub ? 'global' : patchKind(target, { ...write, isFunction });
  // A built-in goes by its own name, whatever alias it was reached through.
  const text = target?.kind === 'global' ? upToComputedKey(joinRef(...target.path)) : write.text;
  return kind ? { ...write, module, text, kind, wraps, hub } : [];
}

function report(graph: AnalysedGraph, writes: Patch[], hub: Hub | undefined): RuleFinding {
  const [first, ...others] = writes as [Patch, ...Patch[]];
  const { module, kind, text: target } = first;
  const member = lastStepOf(target);
  const leak =
    kind === 'global' ? firstFound(writes, (write) => graph.requests.trailOf(module, write, write.from)) : undefined;
  if (hub && !leak) return { ...locate(module, first), symbol: target, ...describeHub(member, hub) };
  // The other writes may put the original back.
  const wraps =
    writes.some((write) => write.wraps && (write.isFunction || kind !== 'global' || REPLACEABLE_GLOBAL.test(member))) &&
    writes.every((write) => write.wraps || !write.isFunction);
  // Patches of packages, of the console and of globals are nearly always a knowing way round someone else's code.
  const isCostly =
    kind === 'built-in'
      ? !DELIBERATE_PATCH.test(target)
      : kind === 'global' && REPLACEABLE_GLOBAL.test(member) && first.isFunction;
  const effect = wraps ? 'wrapper' : kind === 'global' && isCostly ? 'built-in' : kind;
  return {
    ...locate(module, first),
    symbol: target,
    priority: leak ? 'high' : isCostly && !wraps ? 'normal' : 'low',
    topic: `${kind} ${module.file}`,
    rank: kind === 'global' ? 1 : 0,
    message: sentences(MESSAGES[effect](target), leak && MESSAGES.leaks),
    related: [
      ...(leak ? stepsIn(leak) : []).map((step) => evidence(step.module, step.place, step.message)),
      ...others.map((write) => evidence(module, write, MESSAGES.alsoWritten)),
    ],
    suggestions: [manual(leak ? MESSAGES.keepWithRequest(member) : adviceOn(effect, member, module))],
    data: { kind, ...(wraps && { wraps }) },
  };
}

function describeHub(name: string, { links, cycles }: Hub): Omit<RuleFinding, keyof Location> {
  const members = [...groupBy(links, ({ member }) => member).values()].sort((a, b) => b.length - a.length);
  const [busiest] = members[0] as [Link];
  const steps = cycles.flatMap(({ route }) => route);
  const onCycles = cycles.flatMap(({ modules }) => modules).length;
  const example = cycles[0] && [...cycles[0].route, cycles[0].route[0]!].map(({ from }) => from.file).join(' -> ');
  return {
    rank: -1,
    message: sentences(
      MESSAGES.hub(name, unique(links.map(({ from }) => from)).length, unique(links.map(({ to }) => to)).length),
      example && MESSAGES.hidesCycles(onCycles, example),
    ),
    related: [
      evidence(busiest.filled.module, busiest.filled.place, MESSAGES.filled(busiest.member, busiest.to.file)),
      ...(steps.length > 0 ? steps : [busiest]).map((step) =>
        evidence(
          step.from,
          step.fact,
          step.member ? MESSAGES.reaches(step.to.file, step.member) : MESSAGES.imports(step.to.file),
        ),
      ),
    ],
    suggestions: [
      manual(
        sentences(
          MESSAGES.importMembers(busiest.member, busiest.to.file, members[0]!.length),
          example && MESSAGES.passOnCycles,
        ),
      ),
    ],
    data: {
      kind: 'global-hub',
      cycles: cycles.map(({ modules, route }) => ({
        files: modules.map(({ file }) => file),
        path: route.map((step) => ({
          from: step.from.file,
          to: step.to.file,
          line: step.fact.line,
          member: step.member,
        })),
      })),
    },
  };
}

function adviceOn(kind: PatchKind | 'wrapper', member: string, { file }: Module): string {
  if (kind === 'wrapper') return MESSAGES.installOnce(member);
  if (kind === 'package') return MESSAGES.wrap(member);
  if (kind === 'built-in') return MESSAGES.exportFunction(member);
  if (kind === 'module-cache') return MESSAGES.exportFactory;
  return GLOBAL_OBJECT.test(member) ? MESSAGES.keepInMap(file) : MESSAGES.keepInModule(member);
}
