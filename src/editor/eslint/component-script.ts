// oxlint passes each script of a component alone, under the component's name, and counts lines from its start.
import { createLocator } from '../../base/lines.js';
import { extensionOf } from '../../base/paths.js';
import { isComponentExtension } from '../../project/file-kinds.js';
import type { Message } from './protocol.js';

/** Undefined unless `text` is such a part of the saved file. */
export function textBeforeScript(file: string, saved: string, text: string): string | undefined {
  const start = isComponentExtension(extensionOf(file)) && !text.includes('</script') ? saved.indexOf(text) : -1;
  return start > 0 ? saved.slice(0, start) : undefined;
}

export function withinScript(messages: readonly Message[], before: string, script: string): Message[] {
  const placeAt = createLocator(before + script);
  const [start, end] = [placeAt(before.length), placeAt(before.length + script.trimEnd().length)];
  return messages
    .filter(({ line }) => start.line <= line && line <= end.line)
    .map((message) => ({
      ...message,
      line: message.line - start.line + 1,
      column: message.line === start.line ? Math.max(1, message.column - start.column + 1) : message.column,
    }));
}
