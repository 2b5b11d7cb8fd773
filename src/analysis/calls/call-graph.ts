// The call graph between module-level functions and methods, as far as callees can be named.
import { groupBy, memoize } from '../../base/collections.js';
import type { Names } from '../../graph/names/names.js';
import type { Module, Target } from '../../graph/types.js';
import { GENERATED_CLIENTS } from '../../libraries/clients.js';
import type { Use } from '../../model/facts.js';
import {
  isImportRef,
  joinRef,
  methodRef,
  RESULT,
  resultRef,
  stepsOf,
  withoutGlobalObject,
  type Ref,
} from '../../model/refs.js';
import type { Classes } from '../state/classes.js';

/** One of the project's functions. There is one object for each. */
export interface Routine {
  module: Module;
  /** As in `Site.within`. */
  name: Ref;
}

/** Something that the project does not declare. `name` is dotted, with `()` for the result of a call. */
export interface ForeignCallee {
  /** Absent for a global. */
  specifier?: string;
  name: string;
}

const MAX_MAKERS = 4;

export class Calls {
  private readonly callsByRoutine = memoize((module: Module) =>
    groupBy(
      module.facts.uses.filter(({ how }) => how === 'call' || how === 'new'),
      ({ within }) => within,
    ),
  );
  private readonly routinesOf = memoize((module: Module) => memoize((name: Ref): Routine => ({ module, name })));

  constructor(
    private readonly names: Names,
    private readonly classes: Classes,
  ) {}

  routine(module: Module, name: Ref): Routine {
    return this.routinesOf(module)(name);
  }

  /** The calls that stand in a function, its closures included. */
  madeBy({ module, name }: Routine): readonly Use[] {
    return this.callsByRoutine(module).get(name) ?? [];
  }

  /** The calls that a module's top level makes. */
  readonly madeAtLoad = memoize((module: Module): readonly Use[] =>
    module.facts.uses.filter(({ text }) => text !== undefined),
  );

  /** A generated client stands for its package. */
  private resolve(module: Module, ref: Ref): Target | undefined {
    const path = isImportRef(ref) ? stepsOf(ref).slice(1) : [];
    const specifier = GENERATED_CLIENTS.get(path[0] ?? '');
    return specifier ? { kind: 'package', specifier, path } : this.names.resolve(module, ref);
  }

  /** What a call runs. With inheritance, that is each class's share. */
  calleesOf(start: Module, { ref, how }: Pick<Use, 'ref' | 'how'>): Routine[] | ForeignCallee {
    let target = this.resolve(start, ref);
    // `client.connect`, where `const client = new Client()`
    for (let step = 0; step < MAX_MAKERS && target?.kind === 'binding' && target.path.length > 0; step++) {
      const { value } = target.binding;
      if (value?.kind !== 'new' && value?.kind !== 'call') break;
      target = this.resolve(target.module, joinRef(resultRef(value.callee), ...target.path));
    }
    if (target?.kind === 'global') return { name: withoutGlobalObject(joinRef(...target.path)) };
    if (target?.kind === 'package') {
      return { specifier: target.specifier, name: joinRef(...target.path.slice(target.path[0] === 'default' ? 1 : 0)) };
    }
    if (target?.kind !== 'binding') return [];

    const { module, binding, path } = target;
    const owner = binding.kind === 'class' ? this.classes.at(module, binding.name) : undefined;
    const isMethod = path.length === 2 && (path[0] === RESULT || path[0] === 'prototype');
    if (!owner || !(isMethod || (how === 'new' && path.length === 0)))
      return [this.routine(module, joinRef(binding.name, ...path))];
    return this.classes
      .lineage(owner)
      .map((each) => this.routine(each.module, methodRef(each.fact.name, path[1] ?? 'constructor')));
  }
}
