import picomatch from 'picomatch';

export type PathMatcher = (file: string) => boolean;

/** A pattern that matches a folder matches everything below it. `!pattern` takes matches back. */
export function globMatcher(patterns: readonly string[]): PathMatcher {
  const compile = (globs: string[]): PathMatcher => {
    const bare = globs.map((glob) => glob.replace(/^\.?\/|\/+$|^\.$/g, ''));
    if (bare.includes('')) return () => true;
    return bare.length === 0 ? () => false : picomatch([...bare, ...bare.map((glob) => `${glob}/**`)], { dot: true });
  };
  const matches = compile(patterns.filter((pattern) => !pattern.startsWith('!')));
  const takesBack = compile(patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1)));
  return (file) => matches(file) && !takesBack(file);
}

/** The text that `*` stands for, where a `paths` or `exports` pattern matches. */
export function matchStar(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf('*');
  if (star < 0) return pattern === text ? '' : undefined;
  const suffix = pattern.slice(star + 1);
  const matches = text.length >= pattern.length - 1 && text.startsWith(pattern.slice(0, star)) && text.endsWith(suffix);
  return matches ? text.slice(star, text.length - suffix.length) : undefined;
}
