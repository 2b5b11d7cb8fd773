// Classes across files: their bases, and which of their methods change an instance.
import { getOrCreate, memoize } from '../../base/collections.js';
import type { Names } from '../../graph/names/names.js';
import { refOfTarget, type Module } from '../../graph/types.js';
import type { ClassFact, Mutator, Place } from '../../model/facts.js';
import type { Ref } from '../../model/refs.js';

export interface LinkedClass {
  module: Module;
  fact: ClassFact;
}

/** How a method changes its instance, and where. */
export interface MethodEffect {
  method: string;
  effect: NonNullable<Mutator['effect']>;
  module: Module;
  place: Place;
}

export class Classes {
  private readonly effects = new Map<Mutator, MethodEffect | undefined>();
  private readonly byName = memoize(
    (module: Module) =>
      new Map(module.facts.classes.filter((fact) => !fact.isLocal).map((fact) => [fact.name, { module, fact }])),
  );

  constructor(private readonly names: Names) {}

  /** The project's class that a ref names. */
  at(module: Module, ref: Ref): LinkedClass | undefined {
    const target = this.names.resolve(module, ref);
    if (target?.kind !== 'binding') return undefined;
    return this.byName(target.module).get(refOfTarget(target));
  }

  /** The class, then its bases as far as the project declares them. */
  lineage(start: LinkedClass): LinkedClass[] {
    const lineage = new Set([start]);
    for (const { module, fact } of lineage) {
      const base = fact.base === undefined ? undefined : this.at(module, fact.base);
      if (base) lineage.add(base);
    }
    return [...lineage];
  }

  effectOf(owner: LinkedClass, method: string): MethodEffect | undefined {
    for (const declaring of this.lineage(owner)) {
      const mutator = declaring.fact.mutators.find(({ name }) => name === method);
      if (mutator) return this.settle(declaring, mutator);
    }
    return undefined;
  }

  /** The effects of all the methods that change an instance. */
  effectsOf(owner: LinkedClass): MethodEffect[] {
    const methods = new Set(this.lineage(owner).flatMap(({ fact }) => fact.mutators.map(({ name }) => name)));
    return [...methods].flatMap((method) => this.effectOf(owner, method) ?? []);
  }

  private settle(owner: LinkedClass, mutator: Mutator): MethodEffect | undefined {
    return getOrCreate(this.effects, mutator, () => {
      // Methods may delegate to each other in a circle.
      this.effects.set(mutator, undefined);
      let { effect } = mutator;
      for (const { method, of } of mutator.delegates ?? []) {
        const receiver = of === undefined ? this.lineage(owner)[1] : this.at(owner.module, of);
        effect ??= receiver && this.effectOf(receiver, method)?.effect;
      }
      return effect && { method: mutator.name, effect, module: owner.module, place: mutator };
    });
  }
}
