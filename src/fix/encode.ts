import type { Decoded } from '../base/encoding.js';

/** The inverse of `decode`. */
export function encode({ text, encoding, hasBom }: Decoded): Buffer {
  const marked = hasBom ? `${encoding === 'latin1' ? '\xEF\xBB\xBF' : '\uFEFF'}${text}` : text;
  return encoding === 'utf16be' ? Buffer.from(marked, 'utf16le').swap16() : Buffer.from(marked, encoding);
}
