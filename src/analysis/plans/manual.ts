// The changes of design that let a file do without an import. Each is offered only where it can be made as written.
import { unique } from '../../base/collections.js';
import { extensionOf } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/types.js';
import { lazyComponentIn } from '../../libraries/lazy-components.js';
import type { Timing } from '../../model/needs.js';
import { importIndexOf, stepsOf } from '../../model/refs.js';
import { isComponentFile } from '../../project/file-kinds.js';
import { declarationsIn, type Declaration } from './declarations.js';
import { isPublic } from './exposure.js';
import { isWhole } from './names-taken.js';
import { keyOfOption, Tier, type PlanContext, type Remedy, type Removal } from './options.js';

type Change = Pick<Removal, 'remedy' | 'effort' | 'receivers' | 'heirs'>;

/** Other components that render each other are a recursion, which should not wait for anything. */
const OPENS_ON_DEMAND = /(dialog|modal|drawer|popup|popover|overlay|sheet|preview)[^/]*(\/index\.\w+)?$/i;

/** However odd the import, a change of design takes some thought. */
const MIN_EFFORT = 4;

/** Past these, handing values in is a redesign. */
const MAX = { parameters: 2, receivers: 3, calls: 8, takers: 3, awaits: 2, mergedCharacters: 8000 };

export function manualOption(context: PlanContext, edge: Edge): Removal | undefined {
  const change = changeFor(context, edge);
  if (!change) return undefined;
  const effort =
    Math.max(MIN_EFFORT, change.effort * (change.remedy === 'merge-files' ? 1 : context.naturalnessOf(edge) ** 2)) +
    change.effort / 10;
  return { ...change, kind: 'removal', key: keyOfOption(change.remedy, edge), tier: Tier.manual, effort, edge };
}

function changeFor(context: PlanContext, edge: Edge): Change | undefined {
  const plain = (remedy: Remedy, effort: number): Change => ({ remedy, effort });
  const uses = context.uses.get(edge)!;
  const { from, to, fact, kind, glob } = edge;
  if (glob !== undefined) return undefined;
  if (from === to) return plain('remove', 1);
  if (kind !== 'load') return plain('move-declarations', kind === 'type' ? 6 : 20);
  // An entry cannot leave what it loads for its effects to another file.
  if (fact.names.length === 0)
    return [...context.members].some(
      ({ entry }) => entry === 'executable' || entry === 'configured' || entry === 'published',
    )
      ? undefined
      : plain('remove', 12);
  if (fact.syntax === 're-export') return stopPassingOn(context, edge);
  if (isComponentFile(from.file) && isComponentFile(to.file) && uses.every(({ name }) => name === 'default'))
    return OPENS_ON_DEMAND.test(to.file) ? plain('load-lazily', 8) : undefined;
  // Any other component would flash a fallback in the middle of a page.
  const isLazyTag = (timing: Timing): boolean =>
    OPENS_ON_DEMAND.test(to.file) ||
    (timing === 'optional-tag' && context.members.size > 2 && context.naturalnessOf(edge) < 1);
  const hasLazy =
    lazyComponentIn(extensionOf(from.file), from.home?.manifest) !== undefined || isComponentFile(from.file);
  const canWait = uses.every(
    ({ timing, name }) =>
      timing === 'async' ||
      (timing === 'route' && isComponentFile(to.file)) ||
      (timing.endsWith('tag') && name !== '*' && hasLazy && isLazyTag(timing)),
  );
  const takers = to.importers.filter((other) => context.uses.has(other));
  if (canWait && fact.syntax !== 'dynamic' && takers.length <= MAX.calls && uses.length <= MAX.awaits)
    return plain('load-lazily', 6 + uses.length);
  return passAsParameter(context, edge) ?? merge(context, edge);
}

/** Its importers take the names from the file behind it. */
function stopPassingOn({ graph }: PlanContext, edge: Edge): Change | undefined {
  const { from, to } = edge;
  if (isPublic(graph, from)) return undefined;
  const isPassed = (name: string): boolean => {
    const origin = graph.names.originOf(from, name);
    const own = graph.names.exportsOf(from).get(name);
    return own
      ? from.imports[importIndexOf(own.ref) ?? -1] === edge
      : isWhole(edge) && !!origin && !!graph.names.providerOf(to, name);
  };
  const heirs = from.importers.flatMap(({ from: module, fact }) =>
    fact.names
      .filter(({ name }) => name === '*' || isPassed(name))
      .map(({ name }) => ({ module, line: fact.line, name })),
  );
  const isPossible = heirs.length <= MAX.calls && heirs.every(({ name, module }) => name !== '*' && module !== to);
  return isPossible ? { remedy: 'remove', effort: 6 + heirs.length, heirs } : undefined;
}

/** The functions and classes that use the import are given its values by those who call them. */
function passAsParameter({ graph, members, uses, mayImport }: PlanContext, edge: Edge): Change | undefined {
  const { from, to } = edge;
  const own = uses.get(edge)!;
  const names = unique(own.map(({ name }) => name));
  if (isWhole(edge) || names.length > MAX.parameters || own.some(({ user, timing }) => !user || timing === 'load'))
    return undefined;
  // Many parts that call back into one are a recursion that is meant.
  const takers = to.importers.filter((other) => uses.get(other)?.some(({ name }) => names.includes(name)));
  if (takers.length > MAX.takers) return undefined;
  const receivers = new Set(own.map(({ user }) => user!));
  for (const { neededBy } of receivers)
    for (const user of neededBy) if (user.name !== 'default' || user.code.kind !== 'constant') receivers.add(user);
  const isCallable = ({ code, member }: Declaration): boolean =>
    !member && (code.kind === 'function' || code.kind === 'class');
  if (receivers.size > MAX.receivers || ![...receivers].every(isCallable) || isPublic(graph, from)) return undefined;

  const heirs: NonNullable<Change['heirs']> = [];
  const declarations = declarationsIn(graph)(from);
  const callers = new Set<Module>([from]);
  for (const { importers } of callers) {
    for (const link of importers.filter(({ kind }) => kind !== 'type')) {
      const module = link.from;
      if (link.fact.names.some(({ use }) => use === 'export')) callers.add(module);
      if (callers.has(module) && isPublic(graph, module)) return undefined;
      const isFromFile = (name: string): boolean =>
        name === '*' || graph.names.originOf(link.to, name)?.module === from;
      if (!link.fact.names.some(({ name }) => isFromFile(name))) continue;
      for (const { ref, how, line, count = 1 } of module.facts.uses) {
        const [, name] = module.imports[importIndexOf(ref) ?? -1] === link ? stepsOf(ref) : [];
        const origin = name === undefined ? undefined : graph.names.originOf(link.to, name);
        const receiver = origin?.module === from ? declarations.exported(origin.ref) : undefined;
        if (!receiver || !receivers.has(receiver)) continue;
        // What is handed on as a value is called by code that cannot be told to pass more.
        if ((how !== 'call' && how !== 'new') || stepsOf(ref).length > 2 || !mayImport(module, to)) return undefined;
        for (let call = 0; call < count; call++) heirs.push({ module, line, name: receiver.name });
      }
    }
  }
  if (heirs.length === 0 || heirs.length > MAX.calls) return undefined;
  // The import would only go to the next file of the cycle.
  const gainsImport = (module: Module): boolean =>
    module !== to && !module.imports.some((link) => link.to === to && link.kind === 'load');
  if (heirs.some(({ module }) => members.has(module) && gainsImport(module))) return undefined;
  const strangers = heirs.filter(({ module }) => module !== to).length;
  const effort = 6 + 2 * names.length + 2 * receivers.size + heirs.length + 2 * strangers;
  const inner = [...receivers].flatMap(({ code }) =>
    code.mentions.flatMap(([ref, line]) =>
      [...receivers].some(({ name }) => name === ref) ? { module: from, line, name: ref } : [],
    ),
  );
  return { remedy: 'pass-as-parameter', effort, receivers: [...receivers], heirs: [...inner, ...heirs] };
}

/** Two files that need each other are one. The importer goes into its target. */
function merge({ graph, members, uses }: PlanContext, { from, to }: Edge): Change | undefined {
  const sizeOf = (module: Module): number =>
    declarationsIn(graph)(module).all.reduce((sum, { code, member }) => sum + (member ? 0 : code.size), 0);
  const isPossible =
    members.size === 2 &&
    ![from, to].some(({ file }) => isComponentFile(file)) &&
    !isPublic(graph, from) &&
    // The code can be pasted as it is, below the other.
    [...uses].every(([edge, own]) => edge.from === from || own.every(({ timing }) => timing !== 'load')) &&
    ![from, to].some(
      ({ facts }) => facts.classes.length > 0 && facts.uses.some(({ atLoad, how }) => atLoad && how === 'call'),
    ) &&
    [...uses.keys()].every(
      ({ fact }) =>
        fact.syntax !== 're-export' && fact.names.every(({ name, local }) => local === undefined && name !== '*'),
    ) &&
    from.facts.bindings.every(({ name }) => !graph.names.bindingsOf(to).has(name)) &&
    // A class is worth a file of its own.
    (from.facts.classes.length === 0 || sizeOf(from) + sizeOf(to) <= MAX.mergedCharacters / 4) &&
    sizeOf(from) <= Math.min(MAX.mergedCharacters, sizeOf(to) * 2);
  return isPossible ? { remedy: 'merge-files', effort: 20 + sizeOf(from) / 1000 + from.importers.length } : undefined;
}
