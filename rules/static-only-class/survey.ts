// How the project uses a class that has only static members.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { unique } from '../../src/base/collections.js';
import type { LinkedUse } from '../../src/graph/graph.js';
import type { Module } from '../../src/graph/types.js';
import { CLIENT_WORDS } from '../../src/libraries/clients.js';
import type { BindingFact, ClassFact, Place } from '../../src/model/facts.js';
import { COMPUTED_KEY, isBelow, lastStepOf, memberRef } from '../../src/model/refs.js';

export interface Survey {
  /** The uses of its members from outside the class, and the modules they are in. */
  sites: { count: number; modules: Module[] };
  /** Fields that change, or that hold a client or connection. */
  state: { name: string; module: Module; place: Place; clientOf?: string }[];
  identityUses: LinkedUse[];
  usesIdentity: boolean;
}

/** What every function has, and a set of plain exports would not. */
const IDENTITY_KEYS: ReadonlySet<string> = new Set(['name', 'length', 'toString', 'hasOwnProperty', COMPUTED_KEY]);

/** Undefined if something instantiates or extends the class. */
export function surveyClass(graph: AnalysedGraph, module: Module, fact: ClassFact): Survey | undefined {
  const bindings = graph.names.bindingsOf(module);
  const binding = fact.isLocal ? undefined : bindings.get(fact.name);
  const uses = binding ? graph.usesOf(binding) : [];
  const isInstantiated = ({ use, path }: LinkedUse): boolean =>
    path[0] === 'prototype' || (path.length === 0 && (use.how === 'new' || use.how === 'extend'));
  if (uses.some(isInstantiated)) return undefined;

  const members = binding ? fact.statics!.flatMap(({ name }) => bindings.get(memberRef(fact.name, name)) ?? []) : [];
  const isInside = (at: LinkedUse): boolean =>
    at.module === module && fact.line <= at.use.line && at.use.line <= fact.endLine;
  const outside = members.flatMap((member) => graph.usesOf(member)).filter((at) => !isInside(at));
  const identityUses = uses.filter(({ path }) => path.length === 0 || IDENTITY_KEYS.has(path[0]!));
  return {
    sites: {
      count: outside.reduce((sum, { use }) => sum + (use.count ?? 1), 0),
      modules: outside.map((at) => at.module).sort((a, b) => a.id - b.id),
    },
    state: unique([...members, ...undeclaredFields(graph, module, fact)]).flatMap((member) =>
      stateIn(graph, module, member),
    ),
    identityUses,
    usesIdentity: identityUses.length > 0 || fact.leaksThis === true,
  };
}

/** `Cache.last = x` in a method makes a field that the class does not declare. */
function undeclaredFields(graph: AnalysedGraph, module: Module, { name }: ClassFact): BindingFact[] {
  return graph.state
    .in(module)
    .map(({ binding }) => binding)
    .filter((binding) => isBelow(binding.name, name));
}

function stateIn(graph: AnalysedGraph, module: Module, member: BindingFact): Survey['state'] {
  const name = lastStepOf(member.name);
  const change = graph.state.of(member)?.changes[0];
  if (change) return [{ name, module: change.module, place: change.site }];
  const { value } = member;
  const maker = value?.kind === 'new' || value?.kind === 'call' ? graph.names.resolve(module, value.callee) : undefined;
  const isClient = maker?.kind === 'package' && CLIENT_WORDS.test([maker.specifier, ...maker.path].join());
  return isClient ? [{ name, module, place: member, clientOf: maker.specifier }] : [];
}
