import { parseDocument } from 'yaml';
import { attempt } from '../base/errors.js';

/** Undefined if the text is not valid. */
export function parseYaml(text: string): unknown {
  // YAML allows a bare CR as a line end, which the library does not know.
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'));
  // It throws at an alias that leads nowhere, or at too many of them.
  return document.errors.length > 0 ? undefined : attempt(() => (document.toJS() as unknown) ?? {});
}
