// Which module-level bindings can change after load, and the evidence for it.
import { getOrCreate, groupBy, memoize } from '../../base/collections.js';
import type { Graph, LinkedUse } from '../../graph/graph.js';
import type { BindingTarget, Module, Target } from '../../graph/types.js';
import { changesReceiver, describeExport } from '../../libraries/calls/look-up.js';
import { DOM_GETTERS, DOM_GLOBALS } from '../../libraries/platform.js';
import { storeMadeBy, type StoreKind } from '../../libraries/stores.js';
import type { BindingFact, MadeProperty, ParameterWrite, Site, Use, ValueShape, Write } from '../../model/facts.js';
import { COMPUTED_KEY, holderOf, joinRef, RESULT } from '../../model/refs.js';
import type { Classes, LinkedClass, MethodEffect } from './classes.js';

export interface Change extends Omit<Write, keyof Site | 'ref'> {
  module: Module;
  site: Site;
  /** From the binding to what is changed; empty if the binding itself is reassigned or called on. */
  path: string[];
  /** The function that was handed the value and made the change. */
  through?: string;
}

export interface State {
  module: Module;
  binding: BindingFact;
  /** In code that can run after load, or in another module. Tests do not count. */
  changes: Change[];
  /** For an instance of one of the project's classes. */
  instance?: { of: LinkedClass; effects: MethodEffect[] };
  store?: StoreKind;
}

/** Hardly anything but an array has these, so they count where the value's shape is unknown. */
const ARRAY_ONLY_METHODS: ReadonlySet<string> = new Set(['unshift', 'splice', 'copyWithin']);

/** Written on classes and functions to describe them, or by the regular expression engine's protocol. */
const INCIDENTAL_KEYS: ReadonlySet<string> = new Set(['prototype', 'displayName', 'lastIndex']);

const FILLS_FIRST_ARGUMENT: ParameterWrite = { function: '', index: 0, path: [COMPUTED_KEY], how: 'assign' };

/** Whether calling the method on what `path` leads to, in a value of this shape, changes an array, a map or a set. */
export function changesCollection(value: ValueShape | undefined, path: readonly string[], method: string): boolean {
  if (!changesReceiver(method)) return false;
  const isListInTable = path.at(-1) === COMPUTED_KEY && (method === 'push' || method === 'add');
  if (value?.kind === 'array' || value?.kind === 'collection') return path.length === 0 || isListInTable;
  if (value?.kind === 'object') return value.collections?.includes(joinRef(...path)) === true || isListInTable;
  return ARRAY_ONLY_METHODS.has(method);
}

export function isReassignment({ path, how }: Change): boolean {
  return path.length === 0 && how !== 'call';
}

export class StateIndex {
  private readonly states = new Map<BindingFact, State>();
  private readonly parameterWritesOf = memoize((module: Module) =>
    groupBy(module.facts.parameterWrites, (write) => write.function),
  );
  private byModule: Map<Module, State[]> | undefined;
  private readonly undeclared = new Map<string, BindingFact>();

  constructor(
    private readonly graph: Graph,
    private readonly classes: Classes,
  ) {
    for (const module of graph.modules) {
      if (module.isTest) continue;
      for (const write of module.facts.writes) {
        const target = this.throughAccessor(graph.names.resolve(module, write.ref));
        if (target?.kind === 'binding') this.addWrite(target, { ...write, module, site: write, path: target.path });
      }
      this.addEscapingArguments(module);
      for (const binding of module.facts.bindings) this.addMadeValue(module, binding);
    }
    for (const [binding, state] of this.states) {
      if (this.isScratch(state)) this.states.delete(binding);
      state.changes.sort(
        (a, b) => a.module.id - b.module.id || a.site.line - b.site.line || a.site.column - b.site.column,
      );
    }
  }

  all(): State[] {
    return [...this.states.values()];
  }

  in(module: Module): State[] {
    return (this.byModule ??= groupBy(this.states.values(), (state) => state.module)).get(module) ?? [];
  }

  of(binding: BindingFact): State | undefined {
    return this.states.get(binding);
  }

  /** `getState().user` is `state.user`. */
  throughAccessor(target: Target | undefined): Target | undefined {
    const step = target?.kind === 'binding' ? target.path.indexOf(RESULT) : -1;
    if (target?.kind !== 'binding' || step < 0) return target;
    const name = joinRef(target.binding.name, ...target.path.slice(0, step));
    const accessor = target.module.facts.accessors.find((candidate) => candidate.function === name);
    return (
      accessor && this.graph.names.resolve(target.module, joinRef(accessor.returns, ...target.path.slice(step + 1)))
    );
  }

  /** Also in a private static method that only its class's initialisers call. */
  private isMadeAtLoad({ module, site }: Change): boolean {
    const method =
      site.within === undefined || site.nested ? undefined : this.graph.names.bindingsOf(module).get(site.within);
    const uses = method?.isPrivate ? this.graph.usesOf(method) : [];
    return site.atLoad === true || (uses.length > 0 && uses.every(({ use }) => use.how === 'call' && use.atLoad));
  }

  private stateOf(module: Module, binding: BindingFact): State {
    return getOrCreate(this.states, binding, () => ({ module, binding, changes: [] }));
  }

  private addWrite({ module, binding }: BindingTarget, change: Change): void {
    const { path, how } = change;
    const kind = binding.value?.kind;
    if (change.module === module && this.isMadeAtLoad(change)) return;
    if (
      kind === 'weak' ||
      kind === 'accessor' ||
      (!change.from?.request && path.some((key) => INCIDENTAL_KEYS.has(key)))
    )
      return;
    // What a method of its own hands out is no entry of it.
    if (binding.value?.kind === 'object' && binding.value.hasGet && path[0] === COMPUTED_KEY && path.length > 1) return;
    const isOnSurface = how === 'call' ? path.length === 0 && kind === 'array' : path.length === 1;
    if (binding.isFrozen && isOnSurface) return;
    if (binding.kind === 'enum' || (how === 'call' && !changesCollection(binding.value, path, change.method!))) return;

    const isHolder =
      binding.kind === 'class' || binding.kind === 'function' || binding.kind === 'namespace' || kind === 'function';
    if (isHolder && path.length > 0) {
      // `Cache.instance = this` makes a static field that nothing declares.
      if (how === 'call' || (change.site.atLoad && path.length === 1 && how === 'assign')) return;
      const name = joinRef(binding.name, path[0]!);
      const field = getOrCreate(this.undeclared, `${module.id} ${name}`, (): BindingFact => ({
        name,
        kind: 'static',
        line: binding.line,
        column: binding.column,
      }));
      this.stateOf(module, field).changes.push({ ...change, path: path.slice(1) });
    } else if (path.length === 0 || this.ownsItsValue(module, binding)) {
      this.stateOf(module, binding).changes.push(change);
    }
  }

  /** What a package or the platform hands out, such as a DOM element or an app, is theirs and not module state. */
  private ownsItsValue(module: Module, { value, kind }: BindingFact): boolean {
    if (value?.kind === 'alias')
      return kind === 'let' || this.graph.names.resolve(module, value.ref)?.kind === 'binding';
    if (value?.kind !== 'call') return true;
    if (DOM_GETTERS.test(value.callee)) return false;
    const maker = this.graph.names.resolve(module, value.callee);
    return maker?.kind !== 'global' || !DOM_GLOBALS.includes(maker.path[0]!);
  }

  private addEscapingArguments(module: Module): void {
    const { names } = this.graph;
    for (const argument of module.facts.escapingArguments) {
      const callee = names.resolve(module, argument.callee);
      if (!callee || callee.kind === 'module' || callee.kind === 'global') continue;
      const through = joinRef(
        callee.kind === 'binding' ? callee.binding.name : callee.specifier,
        ...callee.path,
      ).replace('.default', '');
      const writes =
        callee.kind === 'binding'
          ? (this.parameterWritesOf(callee.module).get(through) ?? [])
          : describeExport(through)?.changes === 'argument'
            ? [FILLS_FIRST_ARGUMENT]
            : [];
      for (const { index, path, how, method } of writes) {
        const target = index === argument.index ? names.resolve(module, argument.ref) : undefined;
        const kind = target?.kind === 'binding' ? target.binding.value?.kind : undefined;
        if (target?.kind !== 'binding' || (kind !== 'array' && kind !== 'collection' && kind !== 'object')) continue;
        this.addWrite(target, {
          module,
          site: argument,
          path: [...target.path, ...path],
          how,
          method,
          through,
          isTakenForCopy: argument.isTakenForCopy,
        });
      }
    }
  }

  /** Instances of the project's classes, and stores of known libraries. */
  private addMadeValue(module: Module, binding: BindingFact): void {
    const { value } = binding;
    if (value?.kind === 'object')
      for (const property of value.made ?? []) this.addMadeProperty(module, binding, property);
    if (binding.takenFrom) this.addTakenMethod(module, binding, binding.takenFrom);
    if (value?.kind !== 'new' && value?.kind !== 'call') return;
    const store = storeKindOf(this.graph.names.resolve(module, value.callee));
    const made = this.classes.at(module, value.callee);
    const of = value.kind === 'new' || made?.fact.isFunction ? made : undefined;
    const effects = of ? this.classes.effectsOf(of) : [];
    const methods = store?.methods ?? effects.map(({ method }) => method);
    if (methods.length === 0) return;

    const changes = this.callsOn(module, binding).filter(
      ({ path, method }) => methods.includes(method!) && (store !== undefined || path.length === 0),
    );
    if (store && binding.actions) changes.push({ module, site: binding, path: [], how: 'call', method: 'set' });
    if (
      changes.length === 0 &&
      !this.states.has(binding) &&
      !(of && !of.fact.isFunction && this.isHandedOut(module, binding))
    )
      return;
    const state = this.stateOf(module, binding);
    const known = new Set(state.changes.map(({ module: at, site }) => `${at.id} ${site.line}`));
    state.changes.push(...changes.filter(({ module: at, site }) => !known.has(`${at.id} ${site.line}`)));
    state.store = store;
    state.instance = of && { of, effects };
  }

  /** `export const { next } = createCount()` */
  private addTakenMethod(
    module: Module,
    binding: BindingFact,
    { callee, key }: Required<BindingFact>['takenFrom'],
  ): void {
    const of = this.classes.at(module, callee);
    const effect = of?.fact.isFunction ? this.classes.effectOf(of, key) : undefined;
    const calls = effect ? this.laterUsesOf(module, binding) : [];
    if (calls.length === 0) return;
    const state = this.stateOf(module, binding);
    for (const { module: user, use } of calls)
      state.changes.push({ module: user, site: use, path: [], how: 'call', method: key });
    state.instance = { of: of!, effects: [effect!] };
  }

  /** `services.cache.add(x)`, where an object literal holds the instance. */
  private addMadeProperty(module: Module, binding: BindingFact, { key, kind, callee }: MadeProperty): void {
    const made = this.classes.at(module, callee);
    const methods =
      made && (kind === 'new' || made.fact.isFunction) ? this.classes.effectsOf(made).map(({ method }) => method) : [];
    for (const change of methods.length > 0 ? this.callsOn(module, binding) : []) {
      const isWrite = change.path.length === 1 && change.path[0] === key && methods.includes(change.method!);
      if (isWrite) this.stateOf(module, binding).changes.push(change);
    }
  }

  /** Without those of tests, and the calls that its own module makes at load. */
  private laterUsesOf(home: Module, binding: BindingFact): LinkedUse[] {
    return this.graph
      .usesOf(binding)
      .filter(({ module, use }) => !module.isTest && !(use.atLoad && use.how === 'call' && module === home));
  }

  private callsOn(home: Module, binding: BindingFact): Change[] {
    return this.laterUsesOf(home, binding).flatMap(({ module, use, path }) =>
      use.how === 'call'
        ? {
            module,
            site: use,
            path: path.slice(0, -1),
            how: 'call',
            method: path.at(-1) ?? '',
            keyed: keyedAt(module, use),
          }
        : [],
    );
  }

  /** Exported, or a static instance that a method returns or that is named as the one to share. */
  private isHandedOut({ facts }: Module, binding: BindingFact): boolean {
    if (binding.kind !== 'static') return this.graph.isExported(binding);
    return (
      /\.[_#]?(instance|shared|singleton)$/i.test(binding.name) ||
      facts.accessors.some(({ returns }) => returns === binding.name)
    );
  }

  private isScratch({ binding, instance, store }: State): boolean {
    if (!binding.scratchIf || store || this.graph.isExported(binding)) return false;
    const effectOf = (name?: string): string | undefined =>
      instance?.effects.find(({ method }) => method === name)?.effect;
    return binding.scratchIf.every(
      ([first, last]) =>
        effectOf(first) === 'replaces' || (effectOf(last) === 'replaces' && (!first || effectOf(first))),
    );
  }
}

/** A library's cache is filled as a map is. */
function keyedAt({ facts }: Module, { ref, line }: Use): Write['keyed'] {
  return facts.writes.find((write) => write.line === line && write.ref === holderOf(ref))?.keyed;
}

function storeKindOf(maker: Target | undefined): StoreKind | undefined {
  if (maker?.kind === 'package') return storeMadeBy(maker.specifier, maker.path);
  return maker?.kind === 'global' ? storeMadeBy(undefined, maker.path) : undefined;
}
