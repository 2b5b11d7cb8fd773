// Schemas whose messages name the key and the near miss.
import * as v from 'valibot';
import { ArchlintError } from './errors.js';
import { listOf, nearMiss } from './wording.js';

/** An object that allows no other keys. */
export function strict<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  const keys = Object.keys(entries).filter((key) => key !== '$schema');
  return v.strictObject(entries, ({ expected, input, received }) => {
    if (expected === 'Object') return `must be an object, not ${received}.`;
    if (expected !== 'never') return 'is missing.';
    const known = keys.length === 0 ? ' None is allowed here.' : ` Known keys: ${listOf(keys, Infinity)}.`;
    return `is not a known key.${nearMiss(String(input), keys) || known}`;
  });
}

export function oneOf<const Words extends readonly string[]>(
  words: Words,
): v.PicklistSchema<Words, v.ErrorMessage<v.PicklistIssue>> {
  const choices = words.map((word) => `"${word}"`).join(', ');
  return v.picklist(words, ({ input, received }) => {
    const hint =
      input === 'warning' ? nearMiss('warn', words) : typeof input === 'string' ? nearMiss(input, words) : '';
    return `must be one of ${choices}, not ${received}.${hint}`;
  });
}

export function described<Schema extends v.GenericSchema>(
  schema: Schema,
  text: string,
): v.SchemaWithPipe<readonly [Schema, v.DescriptionAction<v.InferOutput<Schema>, string>]> {
  return v.pipe(schema, v.description(text));
}

/** An option that is a list, of strings unless `item` says otherwise. It is empty unless it is set. */
export function listOption<Item = string>(
  text: string,
  item?: v.GenericSchema<unknown, Item>,
): v.GenericSchema<unknown, Item[]> {
  return v.optional(described(v.array(item ?? v.string()), text), []) as v.GenericSchema<unknown, Item[]>;
}

/** `key` says where in the file the value stands. */
export function validate<Output>(
  schema: v.GenericSchema<unknown, Output>,
  value: unknown,
  file: string,
  key = '',
): Output {
  const result = v.safeParse(schema, value, {
    message: ({ expected, received }) => `must be ${inWords(expected)}, not ${received}.`,
  });
  if (result.success) return result.output;
  const lines = result.issues.map(({ path = [], message }) => {
    const steps = path.map((step) => (typeof step.key === 'number' ? `[${step.key}]` : `.${String(step.key)}`));
    const where = `${key}${steps.join('')}`.replace(/^\./, '');
    return `${file}: ${where ? `"${where}"` : 'it'} ${message}`;
  });
  throw new ArchlintError(lines.join('\n'));
}

function inWords(expected: string | null): string {
  return (expected ?? 'something else')
    .replace(/^\(|\)$/g, '')
    .replace('Array', 'a list')
    .replace('Object', 'an object')
    .replace(/\b(string|number|boolean)\b/g, 'a $1')
    .replaceAll('|', 'or');
}
