// The compiler's parser accepts more than an engine does, so JavaScript is parsed by a strict one too.
import { parse, type Options } from 'acorn';
import { causeOf } from '../../base/errors.js';
import type { Module } from '../../graph/types.js';
import { isJavaScriptFile } from '../../project/file-kinds.js';

/** `after` is made from the module's text `before`. What was no standard JavaScript is left to the compiler's check. */
export function newSyntaxError(
  { file, facts, isNativeEsm }: Module,
  before: string,
  after: string,
): string | undefined {
  if (!isJavaScriptFile(file)) return undefined;
  const sourceType = facts.isEsSyntax || isNativeEsm ? 'module' : 'commonjs';
  const error = errorIn(after, sourceType);
  return error !== undefined && errorIn(before, sourceType) === undefined ? error : undefined;
}

function errorIn(text: string, sourceType: Options['sourceType']): string | undefined {
  try {
    parse(text, { ecmaVersion: 'latest', sourceType });
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}
