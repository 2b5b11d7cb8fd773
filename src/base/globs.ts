import picomatch from 'picomatch';
import { attempt } from './errors.js';

export type PathMatcher = (file: string) => boolean;

/** A pattern that matches a folder matches everything below it. `!pattern` takes matches back. */
export function globMatcher(patterns: readonly string[]): PathMatcher {
  return exactMatcher(
    patterns.flatMap((pattern) => {
      const sign = pattern.startsWith('!') ? '!' : '';
      const bare = withForwardSlashes(pattern.slice(sign.length)).replace(/^\.?\/|\/+$|^\.$/g, '');
      return bare === '' ? `${sign}**` : [sign + bare, `${sign}${bare}/**`];
    }),
  );
}

/** The text that `*` stands for, where a `paths` or `exports` pattern matches. */
export function matchStar(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf('*');
  if (star < 0) return pattern === text ? '' : undefined;
  const suffix = pattern.slice(star + 1);
  const matches = text.length >= pattern.length - 1 && text.startsWith(pattern.slice(0, star)) && text.endsWith(suffix);
  return matches ? text.slice(star, text.length - suffix.length) : undefined;
}

/** A path as a glob that matches only itself. */
export function escapeGlob(path: string): string {
  return path.replace(/[()[\]{}*?!+|]/g, '\\$&');
}

/** Unlike `globMatcher`, a pattern matches nothing below what it names. */
export function exactMatcher(patterns: readonly string[]): PathMatcher {
  const compile = (globs: string[]): PathMatcher => {
    const bare = globs.map((glob) => glob.replace(/^\.\/|\/+$/g, '')).filter(Boolean);
    if (bare.includes('**')) return () => true;
    return bare.length === 0 ? () => false : picomatch(bare.flatMap(readingsOf), { dot: true });
  };
  const matches = compile(patterns.filter((pattern) => !pattern.startsWith('!')));
  const takesBack = compile(patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1)));
  return (file) => matches(file) && !takesBack(file);
}

/** Undefined if the user's expression is not valid. Without `y`, which would make it remember its last match. */
export function regExpOf(source: string, flags = ''): RegExp | undefined {
  return attempt(() => new RegExp(source, flags.replace('y', '')));
}

/** Patterns that start at a folder, as they are written from the root. */
export function globsFrom(folder: string, patterns: readonly string[]): string[] {
  return patterns.map((pattern) =>
    folder === ''
      ? pattern
      : pattern.replace(/^(!?)(\.?[/\\]|\.$)?/, (_, sign: string) => `${sign}${escapeGlob(folder)}/`),
  );
}

/** A backslash that escapes nothing is a separator from Windows. */
function withForwardSlashes(pattern: string): string {
  return pattern.replace(/\\(?=[^()[\]{}?!+|@*\\]|\*\*|\*\.|$)/g, '/');
}

/** Frameworks name folders `(site)` and `[id]`, so brackets may also mean themselves. */
function readingsOf(glob: string): string[] {
  if (!/[([]/.test(glob)) return [glob];
  const escape = (text: string): string => text.replace(/(?<!\\)[()[\]]/g, '\\$&');
  const base = glob.replace(/(?<=^|\/)(\([^()|/*\\]*\))+/g, escape);
  return [...new Set([base, base.replace(/(?<=^|\/|\\\))\[+[^\]/]*\]+/g, escape), escape(base)])];
}
