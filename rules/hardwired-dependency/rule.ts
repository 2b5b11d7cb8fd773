import { globMatcher } from '../../src/base/globs.js';
import { listOption, strict } from '../../src/base/validation.js';
import { lowerFirst } from '../../src/base/wording.js';
import type { Module } from '../../src/graph/types.js';
import type { Opener } from '../../src/libraries/resources.js';
import type { Collaborator } from '../../src/model/facts.js';
import { displayName, lastStepOf, splitMethodRef } from '../../src/model/refs.js';
import { OPENERS } from '../import-side-effect/rule.js';
import { locate, manual, type Rule, type RuleFinding } from '../rule.js';
import { MESSAGES } from './messages.js';
import { Natures, type Nature } from './natures.js';

/** Such a file is likely to put objects together on purpose. */
const WIRING_FILE =
  /(^|[/.-])(main|container|wiring|composition(-?root)?|bootstrap|di|ioc|module|factory|providers?)(\.\w+$|\/)/i;

export const hardwiredDependency: Rule<{ wiring: string[]; allow: string[]; calls: Opener[] }> = {
  name: 'hardwired-dependency',
  description: 'A class that builds or looks up a stateful or I/O collaborator that callers cannot replace.',
  defaultLevel: 'off',
  options: strict({
    wiring: listOption('Globs of the files whose job is to put objects together.'),
    allow: listOption('Collaborators that may be built anywhere.'),
    calls: OPENERS,
  }),
  globOptions: ['wiring'],
  check({ graph, options }) {
    const natures = new Natures(graph, options.calls);
    const isListedAsWiring = globMatcher(options.wiring);
    const isWiring = ({ file, entry }: Module): boolean =>
      entry === 'configured' || entry === 'executable' || isListedAsWiring(file);
    return graph.modules
      .filter((module) => !module.isTest && !isWiring(module))
      .flatMap((module) =>
        module.facts.collaborators.flatMap((collaborator) => {
          const nature = natures.of(module, collaborator);
          return nature && !options.allow.includes(nature.name) ? report(module, collaborator, nature) : [];
        }),
      );
  },
};

function report(module: Module, collaborator: Collaborator, { name, kind, clientOf, related }: Nature): RuleFinding {
  const { within, how, text } = collaborator;
  const [owner, method] = within === undefined ? [] : splitMethodRef(within);
  const subject = owner === undefined ? module.file : `${displayName(owner)}${method ? '' : '()'}`;
  const parameter = lowerFirst(lastStepOf(name).replace(/^(get|create)(?=[A-Z])/, ''));
  const fallback = how === 'locate' ? '' : ` = ${how === 'new' ? 'new ' : ''}${text}(…)`;
  const signature = method ? `constructor(${parameter}${fallback})` : `${displayName(owner ?? 'run')}(…, ${parameter})`;
  return {
    ...locate(module, collaborator),
    symbol: name,
    priority: WIRING_FILE.test(module.file) ? 'low' : 'normal',
    message: clientOf ? MESSAGES.client(subject, name, clientOf) : MESSAGES[kind](subject, name),
    related,
    suggestions: [manual(fallback ? MESSAGES.takeWithDefault(signature) : MESSAGES.takeFromWiring(signature))],
    data: { kind },
    yieldsTo: ['captured-singleton', 'import-side-effect'].map((rule) => ({ rule, ...locate(module, collaborator) })),
  };
}
