import { regExpOf } from '../../../base/globs.js';
import { isObject, type Value } from './values.js';

/** With these bounds, no pattern can take long. */
const MAX_TEXT_LENGTH = 100;
const MAX_PATTERN_LENGTH = 60;
const MAX_QUANTIFIERS = 2;

/** The first match of a text or a regular expression, false if there is none, and undefined if that is not known. */
export function matchIn(text: Value, pattern: Value): string | false | undefined {
  if (typeof text !== 'string') return undefined;
  if (typeof pattern === 'string') return text.includes(pattern) && pattern;
  const [, source, flags] = /^\/(.*)\/([gimsu]*)$/.exec((isObject(pattern) && pattern.regExp) || '') ?? [];
  if (source === undefined || source.length > MAX_PATTERN_LENGTH || text.length > MAX_TEXT_LENGTH) return undefined;
  const operators = source.replace(/\\.|\[(\\.|[^\]\\])*\]|\(\?/g, (part) => (part === '(?' ? '(' : 'x'));
  if (/\)[*+{]/.test(operators) || (operators.match(/[*+{?]\??/g)?.length ?? 0) > MAX_QUANTIFIERS) return undefined;
  const regExp = regExpOf(source, flags);
  return regExp ? (regExp.exec(text)?.[0] ?? false) : undefined;
}
