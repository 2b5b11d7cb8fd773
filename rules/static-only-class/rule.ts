import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { unique } from '../../src/base/collections.js';
import { strict } from '../../src/base/validation.js';
import { count, listOf } from '../../src/base/wording.js';
import type { Module } from '../../src/graph/types.js';
import type { ClassFact } from '../../src/model/facts.js';
import { displayName } from '../../src/model/refs.js';
import { evidence, locate, type Rule, type RuleFinding } from '../rule.js';
import { fixabilityOfClass } from './fixability.js';
import { surveyClass, type Survey } from './survey.js';

export const staticOnlyClass: Rule<object> = {
  name: 'static-only-class',
  description: 'A class that is only a namespace for static members.',
  defaultLevel: 'warn',
  options: strict({}),
  check: ({ graph }) =>
    graph.modules.flatMap((module) => module.facts.classes.flatMap((fact) => check(graph, module, fact))),
};

function check(graph: AnalysedGraph, module: Module, fact: ClassFact): RuleFinding[] {
  const survey = fact.statics && surveyClass(graph, module, fact);
  if (!survey) return [];
  const name = displayName(fact.name);
  const { sites, state, identityUses, usesIdentity } = survey;
  const members = fact.statics!.map((member) => member.name);
  return [
    {
      ...locate(module, fact),
      symbol: name,
      message: `${name} has only static members and is never instantiated: ${
        state.length > 0
          ? `it is a global object that holds ${listOf(state.map((field) => field.name))}`
          : 'it is a namespace written as a class'
      }.`,
      related: [
        ...state.map(({ name: field, module: at, place, verb }) => evidence(at, place, `${name}.${field} ${verb}`)),
        ...identityUses.map(({ module: at, use }) => evidence(at, use, `uses ${name} itself as a value`)),
      ],
      suggestions: [{ title: suggestion(name, fact, survey), fix: fixabilityOfClass(graph, module, fact, survey).fix }],
      rank: state.length > 0 ? 0 : 1,
      data: { members, callSites: sites.count, holdsState: state.length > 0, usesIdentity },
    },
  ];
}

function suggestion(name: string, fact: ClassFact, { sites, state, usesIdentity }: Survey): string {
  const files = unique(sites.modules.map(({ file }) => file));
  if (state.length > 0) {
    const receivers = files.length > 0 ? listOf(files, 3) : 'the code that needs it';
    const fields = listOf(state.map((field) => field.name));
    return `Make ${name} a real instance: keep ${fields} in instance fields, create it once at start-up, and pass it to ${receivers}.`;
  }
  const visible = fact.statics!.filter((member) => !member.isPrivate);
  const kinds = unique(visible.map(({ kind }) => (kind === 'field' ? 'constant' : 'function')))
    .sort()
    .reverse();
  const as = visible.length === 1 ? `a plain ${kinds[0]}` : `plain ${kinds.map((kind) => `${kind}s`).join(' and ')}`;
  const change =
    visible.length > 0
      ? `${fact.isLocal ? 'Declare' : 'Export'} ${listOf(visible.map((member) => member.name))} as ${as}`
      : `Move the members of ${name} to module level`;
  const cost =
    sites.count === 0
      ? 'no call site changes'
      : `${count(sites.count, 'call site')} in ${count(files.length, 'file')} ${sites.count === 1 ? 'changes' : 'change'}`;
  return `${change}; ${cost}.${usesIdentity ? ` Where ${name} itself is needed as a value, use a plain object.` : ''}`;
}
