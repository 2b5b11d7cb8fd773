import { parseDocument } from 'yaml';

/** Undefined if the text is not valid. */
export function parseYaml(text: string): unknown {
  const document = parseDocument(text);
  try {
    return document.errors.length > 0 ? undefined : ((document.toJS() as unknown) ?? {});
  } catch {
    // An alias that leads nowhere, or too many of them.
    return undefined;
  }
}
