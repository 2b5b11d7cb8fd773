import { extensionOf } from '../../base/paths.js';
import { emptyFacts, type ModuleFacts } from '../../model/facts.js';
import { MAX_FILE_BYTES } from '../../model/limits.js';
import { extractFacts } from '../../parse/module-facts.js';
import { parseOptionsFor } from '../../project/compiler-options.js';

/** For questions about syntax, which no tsconfig affects. */
export function factsOf(file: string, text: string): ModuleFacts {
  if (text.length > MAX_FILE_BYTES) return emptyFacts();
  return extractFacts(Buffer.from(text), parseOptionsFor(extensionOf(file), {}));
}
