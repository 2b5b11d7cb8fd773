// `<name>` in a pattern: it matches one folder in `from`, and stands for it in the others.
import { unique } from '../../src/base/collections.js';
import { ArchlintError } from '../../src/base/errors.js';
import { escapeGlob, globMatcher } from '../../src/base/globs.js';
import type { ForbiddenConfig } from '../../src/model/user-config.js';

/** By `<name>`, with its brackets. */
export type Captures = Readonly<Record<string, string>>;

const CAPTURE = /<[\w-]+>/g;

/** A name that is not given matches any folder. */
export function fill(pattern: string, captures: Captures = {}): string {
  return pattern.replace(CAPTURE, (name) => (captures[name] === undefined ? '*' : escapeGlob(captures[name])));
}

/** For a file that the pattern matches. Of several readings, it is the one with the outermost folders. */
export function capturesIn(pattern: string, file: string): Captures {
  const captures: Record<string, string> = {};
  const folders = file.split('/');
  const steps = pattern.split('/');
  for (const [index, step] of steps.entries()) {
    const [name] = namesIn(step);
    if (name === undefined || name in captures) continue;
    const [before, after] = step.split(name) as [string, string];
    const first = steps.slice(0, index).includes('**') || steps[0] === '.' ? 0 : index;
    const value = folders
      .slice(first)
      .map((folder) => folder.slice(before.length, folder.length - after.length))
      .find((text) => globMatcher([fill(pattern, { ...captures, [name]: text })])(file));
    if (value !== undefined) captures[name] = value;
  }
  return captures;
}

export function checkCaptures(bans: readonly ForbiddenConfig[], label: string): void {
  for (const [index, { from, to, except = [] }] of bans.entries()) {
    const sources = [from].flat().filter((pattern) => !pattern.startsWith('!'));
    const step = sources
      .flatMap((pattern) => pattern.split('/'))
      .find((one) => /<[\w-]+>/.test(one) && /[*?{]|>.*</.test(one));
    const unknown = namesIn([to, except].flat().join()).find((name) => !sources.every((one) => one.includes(name)));
    const mistake =
      step !== undefined
        ? `"${step}" has a wildcard beside a <name>, so it is not clear what that stands for.`
        : unknown && `${unknown} stands for nothing. Each pattern of "from" has to have it.`;
    if (mistake) throw new ArchlintError(`${label}: "forbidden[${index}]": ${mistake}`);
  }
}

export function namesIn(pattern: string): string[] {
  return unique(pattern.match(CAPTURE) ?? []);
}
