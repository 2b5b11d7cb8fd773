import * as v from 'valibot';
import { LEVEL, optionsSchemaOf, type Rule } from '../../rules/rule.js';
import { described, oneOf, strict } from '../base/validation.js';
import { EDGE_KINDS } from '../model/edge-kinds.js';
import { PRIORITIES } from '../model/priority.js';

const TEXT = v.pipe(v.string(), v.nonEmpty('must not be empty.'));
const GLOBS = v.array(TEXT);
const ONE_OR_MORE = v.union([TEXT, GLOBS]);

const LAYER = strict({
  name: TEXT,
  files: ONE_OR_MORE,
  imports: v.optional(described(GLOBS, 'The other layers that this one may import. Default: all.')),
  owns: v.optional(described(GLOBS, 'Packages that only this layer may import.')),
  isolated: v.optional(
    described(v.boolean(), 'The folders that the first wildcard matches must not import each other.'),
  ),
});

const PATTERNS = v.union([TEXT, v.pipe(GLOBS, v.nonEmpty('must not be empty.'))]);

const BAN = strict({
  from: described(PATTERNS, 'The importers. <name> matches one folder, and stands for it in "to" and "except".'),
  to: described(PATTERNS, 'Globs, package names or node:* that they must not import.'),
  except: v.optional(described(ONE_OR_MORE, 'What may be imported although "to" matches it. A chain ends there.')),
  transitive: v.optional(described(v.boolean(), 'Also through other files.')),
  kinds: v.optional(
    described(v.pipe(v.array(oneOf(EDGE_KINDS)), v.nonEmpty('must not be empty.')), 'Default: all three.'),
  ),
  message: v.optional(described(TEXT, 'Why, or what to do instead.')),
});

/** `rules` is the schema of a table of rule settings. */
export function settingsSchema(rules: v.GenericSchema): v.GenericSchema {
  return strict({
    $schema: v.optional(v.string()),
    include: v.optional(described(GLOBS, 'Globs of the files to analyse. Default: all source files.')),
    exclude: v.optional(described(GLOBS, 'Globs of the files to leave out of the analysis.')),
    entries: v.optional(
      described(GLOBS, 'Globs of files that are loaded first, besides those that archlint finds. "!" takes one away.'),
    ),
    alias: v.optional(
      described(v.record(TEXT, ONE_OR_MORE), 'Import prefixes or * patterns, and the paths they stand for.'),
    ),
    layers: v.optional(described(v.array(LAYER), 'Groups of files, and what each may import.')),
    forbidden: v.optional(described(v.array(BAN), 'What some files must not import.')),
    plugins: v.optional(
      described(v.array(v.unknown()), 'Paths or packages whose default export is a rule or a list of rules.'),
    ),
    minPriority: v.optional(described(oneOf(PRIORITIES), 'Leave out the findings below it, also from the exit code.')),
    rules: v.optional(rules),
    overrides: v.optional(
      described(v.array(strict({ files: ONE_OR_MORE, rules })), 'Other rule settings for some files.'),
    ),
  });
}

/** The whole configuration in one schema, from which the build derives schema.json. */
export function editorSchema(rules: readonly Rule[]): v.GenericSchema {
  const setting = (rule: Rule): v.GenericSchema =>
    described(
      v.union([LEVEL, v.strictTuple([LEVEL]), v.strictTuple([LEVEL, optionsSchemaOf(rule)])]),
      rule.description,
    );
  const pluginSetting = v.union([
    LEVEL,
    v.strictTuple([LEVEL]),
    v.strictTuple([LEVEL, v.record(v.string(), v.unknown())]),
  ]);
  return settingsSchema(
    v.objectWithRest(Object.fromEntries(rules.map((rule) => [rule.name, v.optional(setting(rule))])), pluginSetting),
  );
}
