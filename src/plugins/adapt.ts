// Makes a team's own rule look like a built-in one, so that everything downstream treats it alike.
import * as v from 'valibot';
import { LEVEL, manual, type Rule, type RuleFinding } from '../../rules/rule.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { oneOf, strict, validate } from '../base/validation.js';
import type { Graph } from '../graph/graph.js';
import type { CustomRule } from '../model/custom-rule.js';
import { PRIORITIES } from '../model/priority.js';
import { viewOf } from './graph-view.js';

const POSITION = v.optional(
  v.pipe(v.number(), v.integer('must be a whole number.'), v.minValue(1, 'must be 1 or more.')),
  1,
);

const RULE = strict({
  name: v.pipe(
    v.string(),
    v.regex(
      /^(@?[a-z][a-z\d-]*\/)?[a-z][a-z\d]*(-[a-z\d]+)*$/,
      'must be lower-case words joined by "-", such as "team/no-legacy".',
    ),
  ),
  description: v.string(),
  severity: v.optional(LEVEL, 'warn'),
  options: v.optional(v.record(v.string(), v.unknown()), {}),
  check: v.function(),
});

const FINDING = strict({
  file: v.string(),
  line: POSITION,
  column: POSITION,
  message: v.string(),
  symbol: v.optional(v.string()),
  suggestion: v.optional(v.string()),
  priority: v.optional(oneOf(PRIORITIES)),
});

/** `origin` says where the rule came from. */
export function adaptRule(written: unknown, origin: string): Rule {
  const { name, description, severity, options: defaults, check } = validate(RULE, written, `Plugin ${origin}`);
  const label = `The rule "${name}" of the plugin ${origin}`;
  return {
    name,
    description,
    defaultLevel: severity,
    code: String(check),
    options: strict(
      Object.fromEntries(
        Object.entries(defaults).map(([key, value]) => [key, v.optional(schemaLike(value), () => value)]),
      ),
    ),
    check({ graph, options }) {
      let found: unknown[];
      try {
        const result: unknown = (written as CustomRule<object>).check({
          graph: viewOf(graph),
          options: options as object,
        });
        if (result instanceof Promise) result.catch(() => undefined);
        if (!(Symbol.iterator in Object(result)))
          throw new Error('check() must return or yield its findings, and cannot be async');
        found = [...(result as Iterable<unknown>)];
      } catch (error) {
        throw new ArchlintError(`${label} failed: ${causeOf(error)}`);
      }
      return found.map((finding) => adaptFinding(finding, graph, label));
    },
  };
}

function schemaLike(value: unknown): v.GenericSchema {
  if (Array.isArray(value)) return v.array(v.unknown());
  if (typeof value === 'string') return v.string();
  return typeof value === 'number' ? v.number() : typeof value === 'boolean' ? v.boolean() : v.unknown();
}

function adaptFinding(written: unknown, graph: Graph, label: string): RuleFinding {
  const { suggestion, ...finding } = validate(FINDING, written, `${label} returned a wrong finding`, 'finding');
  if (!graph.byFile.has(finding.file))
    throw new ArchlintError(`${label} reported "${finding.file}", which is not a file of the project.`);
  return {
    ...finding,
    appliesToNonProduction: finding.priority !== undefined,
    related: [],
    suggestions: suggestion === undefined ? [] : [manual(suggestion)],
  };
}
