import * as v from 'valibot';
import type { Rule } from '../engine/rule.js';
import { described, oneOf, strict } from './validation.js';

export const LEVEL = oneOf(['off', 'warn', 'error']);

const TEXT = v.pipe(v.string(), v.nonEmpty('must not be empty.'));
const GLOBS = v.array(TEXT);
const ONE_OR_MORE = v.union([TEXT, GLOBS]);

/** `rules` is the schema of a table of rule settings. */
export function settingsSchema(rules: v.GenericSchema): v.GenericSchema {
  return strict({
    $schema: v.optional(v.string()),
    include: v.optional(described(GLOBS, 'Globs of the files to analyse. Default: all source files.')),
    exclude: v.optional(described(GLOBS, 'Globs of the files to leave out of the analysis.')),
    entries: v.optional(described(GLOBS, 'Globs of files that are loaded first, besides those that archlint finds.')),
    alias: v.optional(
      described(v.record(TEXT, ONE_OR_MORE), 'Import prefixes or * patterns, and the paths they stand for.'),
    ),
    rules: v.optional(rules),
    overrides: v.optional(
      described(v.array(strict({ files: ONE_OR_MORE, rules })), 'Other rule settings for some files.'),
    ),
  });
}

/** The whole configuration in one schema, from which the build derives schema.json. */
export function editorSchema(rules: readonly Rule[]): v.GenericSchema {
  const setting = ({ options, description }: Rule): v.GenericSchema =>
    described(v.union([LEVEL, v.strictTuple([LEVEL]), v.strictTuple([LEVEL, options])]), description);
  return settingsSchema(strict(Object.fromEntries(rules.map((rule) => [rule.name, v.optional(setting(rule))]))));
}
