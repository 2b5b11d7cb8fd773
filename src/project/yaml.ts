import { parseDocument } from 'yaml';
import { attempt } from '../base/errors.js';

/** Undefined if the text is not valid. */
export function parseYaml(text: string): unknown {
  const document = parseDocument(text);
  // It throws at an alias that leads nowhere, or at too many of them.
  return document.errors.length > 0 ? undefined : attempt(() => (document.toJS() as unknown) ?? {});
}
