import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { unique } from '../../src/base/collections.js';
import type { Module } from '../../src/graph/types.js';
import type { ClassFact } from '../../src/model/facts.js';
import { displayName } from '../../src/model/refs.js';
import { handoverOf } from '../handover.js';
import { evidence, locate, sentences, type Rule, type RuleFinding } from '../rule.js';
import { fixabilityOfClass } from './fixability.js';
import { MESSAGES } from './messages.js';
import { surveyClass, type Survey } from './survey.js';

export const staticOnlyClass: Rule = {
  name: 'static-only-class',
  description: 'A class that is only a namespace for static members.',
  defaultLevel: 'warn',
  check: ({ graph }) =>
    graph.modules.flatMap((module) => module.facts.classes.flatMap((fact) => check(graph, module, fact))),
};

function check(graph: AnalysedGraph, module: Module, fact: ClassFact): RuleFinding | [] {
  const survey = fact.statics && surveyClass(graph, module, fact);
  if (!survey) return [];
  const name = displayName(fact.name);
  const { sites, state, identityUses, usesIdentity } = survey;
  const members = fact.statics!.map((member) => member.name);
  const fields = state.map((field) => field.name);
  return {
    ...locate(module, fact),
    symbol: name,
    message: state.length > 0 ? MESSAGES.globalObject(name, fields) : MESSAGES.namespace(name),
    related: [
      ...state.map(({ name: field, module: at, place, clientOf }) =>
        evidence(at, place, clientOf ? MESSAGES.holdsClient(name, field, clientOf) : MESSAGES.changes(name, field)),
      ),
      ...identityUses.map(({ module: at, use }) => evidence(at, use, MESSAGES.usesIdentity(name))),
    ],
    suggestions: [
      { title: suggestion(graph, module, fact, survey), fix: fixabilityOfClass(graph, module, fact, survey).fix },
    ],
    rank: state.length > 0 ? 0 : 1,
    data: { members, callSites: sites.count, holdsState: state.length > 0, usesIdentity },
  };
}

function suggestion(
  graph: AnalysedGraph,
  module: Module,
  fact: ClassFact,
  { sites, state, usesIdentity }: Survey,
): string {
  const name = displayName(fact.name);
  const files = unique(sites.modules.map(({ file }) => file));
  const fields = state.map((field) => field.name);
  if (fields.length > 0) return MESSAGES.makeInstance(name, fields, handoverOf(graph, module, files));
  const visible = fact.statics!.filter((member) => !member.isPrivate);
  const kinds = unique(visible.map(({ kind }) => (kind === 'field' ? 'constant' : 'function')))
    .sort()
    .reverse();
  const members = visible.map((member) => member.name);
  const change =
    members.length > 0
      ? MESSAGES.makePlain(fact.isLocal ? 'Declare' : 'Export', members, kinds, sites.count, files.length)
      : MESSAGES.moveMembers(name, sites.count, files.length);
  return sentences(change, usesIdentity && MESSAGES.useObject(name));
}
