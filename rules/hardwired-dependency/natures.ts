// Whether what a class builds or looks up is a collaborator that a test would want to replace, and why.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { describeCallee, Resources, type Opening } from '../../src/analysis/calls/openings.js';
import type { LinkedClass } from '../../src/analysis/state/classes.js';
import { memoize } from '../../src/base/collections.js';
import type { Module } from '../../src/graph/types.js';
import { SERVICE_PACKAGE } from '../../src/libraries/clients.js';
import type { Opener } from '../../src/libraries/resources.js';
import type { Collaborator } from '../../src/model/facts.js';
import { firstCalleeOf, isBelow, passesThroughResult, prototypeRef } from '../../src/model/refs.js';
import type { RelatedLocation } from '../../src/model/report.js';
import { evidence } from '../rule.js';
import { MESSAGES } from './messages.js';

export interface Nature {
  name: string;
  kind: 'io' | 'stateful' | 'singleton' | 'locator';
  /** The package of which it is a client. */
  clientOf?: string;
  related: RelatedLocation[];
}

/** A class may own its containers and helpers: unless they do I/O, they are its state and not its collaborators. */
const BUILDING_BLOCK =
  /(List|Map|Set|Queue|Stack|Heap|Tree|Trie|Array|Buffer|Builder|Emitter|Dispatcher|Event|Subject|Signal|Disposables?|DisposableStore|Node|State|Token(Source)?|Scheduler|Delayer|Timer|Lazy|Error|Info|Entry|Record|Item)\d*$/;

export class Natures {
  private readonly resources: Resources;

  constructor(
    private readonly graph: AnalysedGraph,
    openers: readonly Opener[],
  ) {
    this.resources = new Resources(graph.calls, openers);
  }

  of(module: Module, collaborator: Collaborator): Nature | undefined {
    const { how, text: name, ref, isKept } = collaborator;
    const { names, calls, classes } = this.graph;
    const target = names.resolve(module, ref);
    if (how === 'locate') {
      // The module that declares the locator is the wiring code, and a plain map is no locator.
      const isLocal =
        target?.kind === 'binding' &&
        (target.module === module || (target.binding.value?.kind === 'object' && target.path.length > 1));
      return isLocal || (module.entry === 'unimported' && !collaborator.within)
        ? undefined
        : { name, kind: 'locator', related: [] };
    }

    const callee = calls.calleesOf(module, { ref, how });
    if (!Array.isArray(callee)) {
      const isClient =
        this.resources.rowOf(callee)?.opens === 'connection' || SERVICE_PACKAGE.test(callee.specifier ?? '');
      const makesClient =
        isClient &&
        !passesThroughResult(callee.name) &&
        (how === 'new' || isKept || /create|connect/i.test(callee.name));
      return makesClient ? { name, kind: 'io', clientOf: callee.specifier, related: [] } : undefined;
    }
    if (how === 'new') {
      const built = classes.at(module, ref);
      return built && !isBelow(collaborator.within!, built.fact.name) ? this.ofClass(built, collaborator) : undefined;
    }

    const [routine] = callee;
    const accessor = routine?.module.facts.accessors.find((candidate) => candidate.function === routine.name);
    const held = accessor && names.declarationOf(routine!.module, accessor.returns);
    const singleton = held?.kind === 'binding' ? held.binding : undefined;
    if (
      singleton &&
      singleton.value?.kind !== 'primitive' &&
      routine!.module !== module &&
      (this.graph.state.of(singleton) || singleton.value?.kind === 'new')
    ) {
      const related = [evidence(routine!.module, singleton, MESSAGES.keptHere)];
      return { name: name.replace(/\.(get|getInstance|instance|shared)$/, ''), kind: 'singleton', related };
    }
    return isKept ? this.describeIo(name, this.resources.openingOf(module, { ...collaborator, how })) : undefined;
  }

  private ofClass(built: LinkedClass, { text: name, isKept }: Collaborator): Nature | undefined {
    const io = this.describeIo(name, this.ioOf(built));
    const lineage = this.graph.classes.lineage(built);
    if (io || !isKept || BUILDING_BLOCK.test(built.fact.name) || lineage.some(({ fact }) => fact.isValue)) return io;
    // Being read back from storage does not make a record stateful.
    const effect = this.graph.classes.effectsOf(built).find(({ method }) => !/^(deserialize|fromJSON)$/.test(method));
    return (
      effect && {
        name,
        kind: 'stateful',
        related: [evidence(effect.module, effect.place, MESSAGES.changes(effect.method))],
      }
    );
  }

  private describeIo(name: string, opening: Opening | undefined): Nature | undefined {
    if (!opening || opening.opens === 'timer') return undefined;
    const { module, use } = opening.steps.at(-1)!;
    return { name, kind: 'io', related: [evidence(module, use, MESSAGES.calls(describeCallee(opening.callee)))] };
  }

  private readonly ioOf = memoize((built: LinkedClass): Opening | undefined => {
    for (const { module, fact } of this.graph.classes.lineage(built)) {
      for (const use of module.facts.uses) {
        if (!isBelow(use.within ?? '', prototypeRef(fact.name)) || (use.how !== 'call' && use.how !== 'new')) continue;
        const opening = this.resources.openingOf(module, use) ?? this.useOfClient(module, use);
        if (opening && opening.opens !== 'timer') return opening;
      }
    }
    return undefined;
  });

  /** `pool.query()`, where the pool was opened elsewhere. */
  private useOfClient(module: Module, use: Opening['steps'][number]['use']): Opening | undefined {
    const callee = this.graph.calls.calleesOf(module, use);
    if (Array.isArray(callee) || callee.specifier === undefined) return undefined;
    const maker = firstCalleeOf(callee.name);
    const isClient =
      SERVICE_PACKAGE.test(callee.specifier) ||
      this.resources.rowOf({ ...callee, name: maker })?.opens === 'connection';
    return isClient ? { opens: 'connection', outcome: 'open', callee, steps: [{ module, use }] } : undefined;
  }
}
