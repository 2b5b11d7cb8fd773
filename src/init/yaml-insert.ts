// Adds to a YAML file by inserting lines, so that every byte that was there stays as it is.
import { isDeepStrictEqual } from 'node:util';
import { isCollection, isMap, isScalar, isSeq, parse, parseDocument, stringify, type Document } from 'yaml';
import { attempt } from '../base/errors.js';
import { isObject, type JsonObject } from '../project/json.js';

export function toYaml(value: unknown): string {
  return stringify(value, { lineWidth: 0, singleQuote: true });
}

/** Undefined if the text is not one valid document. */
function readYaml(text: string): Document | undefined {
  const document = parseDocument(text);
  return document.errors.length > 0 ? undefined : document;
}

/** Undefined if the text is neither a valid map nor empty. */
export function yamlObject(text: string): JsonObject | undefined {
  const value = attempt((): unknown => parse(text, { logLevel: 'error', merge: true, maxAliasCount: -1 }) ?? {});
  return isObject(value) ? value : undefined;
}

/**
 * Adds the keys of a map, or the items of a list, to the collection at `keys`, which is created if it is missing.
 * Undefined where inserting lines cannot do that.
 */
export function insertYaml(text: string, keys: readonly string[], addition: object): string | undefined {
  const document = readYaml(text);
  if (!document || !yamlObject(text)) return undefined;
  const depth = keys.findIndex((_, index) => !document.hasIn(keys.slice(0, index + 1)));
  const present = depth < 0 ? keys : keys.slice(0, depth);
  const value = keys.slice(present.length).reduceRight<object>((inner, key) => ({ [key]: inner }), addition);
  const parent = present.length === 0 ? document.contents : document.getIn(present, true);
  const isEmpty = present.length === 0 && (parent === null || (isScalar(parent) && parent.value === null));
  const fits = Array.isArray(value) ? isSeq(parent) : isMap(parent);
  const range = fits && isCollection(parent) && !parent.flow ? parent.range : undefined;
  if (!isEmpty && !range) return undefined;

  const isAtEnd = !range || present.length === 0;
  const indentation = range ? range[0] - text.lastIndexOf('\n', range[0]) - 1 : 0;
  const lineEnd = isAtEnd ? -1 : text.indexOf('\n', range[1] - 1);
  const before = lineEnd < 0 ? text : text.slice(0, lineEnd + 1);
  const lines = toYaml(value).replace(/^(?=.)/gm, ' '.repeat(isAtEnd ? 0 : indentation));
  const gap = (/(^|\n)$/.test(before) ? '' : '\n') + (isAtEnd && before.trim() !== '' ? '\n' : '');
  const result =
    before + (gap + lines).replaceAll('\n', text.includes('\r\n') ? '\r\n' : '\n') + text.slice(before.length);

  const written = readYaml(result);
  const expected = withAddition(document.toJS({ maxAliasCount: -1 }), keys, addition);
  return written && isDeepStrictEqual(written.toJS({ maxAliasCount: -1 }), expected) ? result : undefined;
}

function withAddition(value: unknown, [key, ...deeper]: readonly string[], addition: object): unknown {
  const members = (value ?? {}) as Record<string, unknown>;
  if (key !== undefined) return { ...members, [key]: withAddition(members[key], deeper, addition) };
  return Array.isArray(addition)
    ? [...((value ?? []) as unknown[]), ...(addition as unknown[])]
    : { ...members, ...addition };
}
