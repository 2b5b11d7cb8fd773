const LONG_LINE = 500;
const SMALLEST_JUDGED = 2000;

/** Mostly long lines, dense with statements and bare of spaces. A long line of data is not minified code. */
export function looksMinified(text: string): boolean {
  if (text.length < SMALLEST_JUDGED) return false;
  let inLongLines = 0;
  let sample = '';
  for (let start = 0, end: number; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    if (end - start <= LONG_LINE) continue;
    inLongLines += end - start;
    if (sample.length < 20_000) sample += text.slice(start, Math.min(end, start + 20_000));
  }
  if (inLongLines < text.length * 0.8) return false;
  const share = (pattern: RegExp): number => (sample.match(pattern)?.length ?? 0) / sample.length;
  return share(/ /g) < 0.1 && share(/function\b|=>|\breturn\b/g) > 0.002;
}

const FOREIGN_HEAD = /@generated\b|\bdo not edit\b|\bauto-?generated\b|eslint-disable \*\/\s*\/\/ @ts-nocheck/i;
const HEAD_LENGTH = 400;

/** Generated or copied: the team does not edit it. */
export function looksForeign(text: string): boolean {
  return /^\s*\/[/*]/.test(text) && FOREIGN_HEAD.test(text.slice(0, HEAD_LENGTH));
}

const BUNDLER_RUNTIME =
  /^(\/\*{6}\/ |(var|function) (__webpack_(require|modules)__|__commonJS|__toESM|parcelRequire)\b)|^\(function.*MODULE_NOT_FOUND/m;
const RELEASE_BANNER = /^\s*\/\*(?=[^]{0,400}\bv?\d+\.\d+\.\d+)[^]{0,600}(licen[sc]e|copyright|\(c\))/i;
const BUNDLE_HEAD_LENGTH = 4000;

/** Starts with a bundler's runtime, or with a release's banner and a wrapper for every module system. */
export function looksBundled(text: string): boolean {
  const head = text.slice(0, BUNDLE_HEAD_LENGTH);
  return BUNDLER_RUNTIME.test(head) || (head.includes('define.amd') && RELEASE_BANNER.test(head));
}
