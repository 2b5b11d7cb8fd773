import { createScanner, parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { decode } from '../base/encoding.js';
import { causeOf } from '../base/errors.js';
import { createLocator } from '../base/lines.js';
import { baseName } from '../base/paths.js';
import { MAX_NESTING } from '../model/limits.js';
import type { Problem } from '../model/report.js';
import { readText, type FileSource } from './file-source.js';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function objectOr(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function stringOr(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** The strings of a list, or the one string. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

/** Allows comments, trailing commas and no content, unless `isStrict`. After an error, `value` holds what could be read. */
export function parseJson(text: string, isStrict = false): { value: unknown; error?: Omit<Problem, 'file'> } {
  const tooDeepAt = findExcessNesting(text);
  if (tooDeepAt !== undefined) {
    const message = `Not read: the JSON is nested more than ${MAX_NESTING} levels deep.`;
    return { value: undefined, error: { kind: 'limit', line: createLocator(text)(tooDeepAt).line, message } };
  }
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, {
    allowTrailingComma: !isStrict,
    allowEmptyContent: !isStrict,
    disallowComments: isStrict,
  });
  if (!errors[0]) return { value };
  const cause = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  return {
    value,
    error: { kind: 'syntax', line: createLocator(text)(errors[0].offset).line, message: `Invalid JSON: ${cause}.` },
  };
}

/** The parser recurses, and so does what reads its result. */
function findExcessNesting(text: string): number | undefined {
  // Nearly every file has too few brackets to need a scan.
  if ((text.match(/[[{]/g)?.length ?? 0) <= MAX_NESTING) return undefined;
  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.getPosition() < text.length;) {
    scanner.scan();
    const first = text[scanner.getTokenOffset()];
    if (first === '}' || first === ']') depth--;
    else if ((first === '{' || first === '[') && ++depth > MAX_NESTING) return scanner.getTokenOffset();
  }
  return undefined;
}

/** Reads as much as it can, and adds a problem for the rest. */
export function readJsonObject(source: FileSource, file: string, problems: Problem[]): JsonObject {
  try {
    // Node and the package managers take plain JSON only.
    const { value, error } = parseJson(decode(source.read(file)).text, baseName(file) === 'package.json');
    if (error) problems.push({ kind: error.kind, file, line: error.line, message: error.message });
    else if (value !== undefined && !isObject(value))
      problems.push({ kind: 'syntax', file, line: 1, message: 'It must hold a JSON object.' });
    return objectOr(value);
  } catch (error) {
    problems.push(unreadable(file, error));
    return {};
  }
}

export function unreadable(file: string, error: unknown): Problem {
  return { kind: 'unreadable', file, line: 1, message: `Could not be read: ${causeOf(error)}.` };
}

/** Undefined if the file is not there or not valid. The parser is loaded only where it is needed. */
export async function readYamlObject(source: FileSource, file: string): Promise<JsonObject | undefined> {
  const text = readText(source, file);
  const value = text === undefined ? undefined : (await import('./yaml.js')).parseYaml(text);
  return isObject(value) ? value : undefined;
}
