import { isUtf8 } from 'node:buffer';

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encoding: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  hasBom: boolean;
}

export function decode(data: Uint8Array): Decoded {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const encoding = encodingOf(bytes);
  const even = bytes.subarray(0, bytes.length & ~1);
  const text = encoding === 'utf16be' ? Buffer.from(even).swap16().toString('utf16le') : bytes.toString(encoding);
  const bom = encoding === 'latin1' ? '\xEF\xBB\xBF' : '\uFEFF';
  const hasBom = text.startsWith(bom);
  return { text: hasBom ? text.slice(bom.length) : text, encoding, hasBom };
}

function encodingOf(bytes: Buffer): Decoded['encoding'] {
  const [first, second, third, fourth] = bytes;
  // Without a mark, UTF-16 shows as zero bytes between the first characters, which in source code are ASCII.
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf16be';
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}
