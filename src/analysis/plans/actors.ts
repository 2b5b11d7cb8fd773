// Which files may do something at load that others could notice. Only a forecast: `--fix` asks the interpreter.
import { memoize, weakMemo } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
import { describeExport, describeGlobal, isReadingMethod } from '../../libraries/calls/look-up.js';
import type { Use } from '../../model/facts.js';
import { isImportRef, lastStepOf } from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';

const STYLE_SHEET = /\.(css|s[ac]ss|less|styl)$/;

export const actorsIn = weakMemo((graph: AnalysedGraph) => new Actors(graph));

class Actors {
  private readonly simulated: ReadonlySet<Module>;
  private readonly below = new Map<Module, Module | undefined>();

  constructor(private readonly graph: AnalysedGraph) {
    this.simulated = new Set(graph.loadOrder.flatMap(({ actors }) => actors));
  }

  /** Styles count, as they override each other in the order of their imports. */
  readonly acts = memoize((module: Module): boolean => {
    const { facts, imports, isFreeOfEffects } = module;
    if (this.simulated.has(module) || facts.hasStyles) return true;
    if (
      imports.some(
        ({ to, kind, fact }) => !to && kind === 'load' && (fact.names.length === 0 || STYLE_SHEET.test(fact.specifier)),
      )
    )
      return true;
    const isOthers = (ref: string): boolean =>
      isImportRef(ref) || this.graph.names.resolve(module, ref)?.kind === 'global';
    return (
      !isFreeOfEffects &&
      (facts.writes.some(({ atLoad, ref }) => atLoad && isOthers(ref)) ||
        facts.uses.some((use) => this.isActingCall(module, use)))
    );
  });

  /** One of those that load with the module. */
  firstBelow(start: Module): Module | undefined {
    if (this.below.has(start)) return this.below.get(start);
    const reached = new Set([start]);
    for (const module of reached) {
      const found = this.below.has(module) ? this.below.get(module) : this.acts(module) ? module : undefined;
      if (found) return this.below.set(start, found).get(start);
      if (!this.below.has(module))
        for (const { to, kind } of module.imports) if (to && kind === 'load') reached.add(to);
    }
    for (const module of reached) this.below.set(module, undefined);
    return undefined;
  }

  /** A function of the project whose result is kept is taken to do no more than make it. */
  private isActingCall(module: Module, { ref, text, keptIn, notOnImport }: Use): boolean {
    if (text === undefined || notOnImport) return false;
    const target = this.graph.names.resolve(module, ref);
    if (target?.kind !== 'package' && target?.kind !== 'global')
      return keptIn === undefined && target?.kind === 'binding' && target.module !== module;
    const descriptor =
      target.kind === 'global'
        ? describeGlobal(target.path.join('.'))
        : describeExport([target.specifier.replace(/^node:/, ''), ...target.path].join('.'));
    return descriptor ? descriptor.changes === 'outside' : !isReadingMethod(lastStepOf(ref));
  }
}
