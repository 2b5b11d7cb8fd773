import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { foldersUpFrom, join, pathBelow, relativeToRoot } from '../base/paths.js';
import { kindAt, readText, type FileSource } from './file-source.js';
import { repositoryTop, sharedGitFolder } from './git-folders.js';

/** The patterns of one ignore file, with the way from a root-relative path to the path that they see. */
interface IgnoreFile {
  patterns: Ignore;
  localPath: (file: string) => string;
}

/** The ignore files that apply in one folder, innermost first. */
export interface IgnoreRules {
  files: readonly IgnoreFile[];
  /** git's `core.ignorecase` */
  ignoresCase: boolean;
  /** The rules above are dropped, as they ignore the root itself. */
  isRootIgnored?: boolean;
}

const NO_RULES: IgnoreRules = { files: [], ignoresCase: false };

/** What the repository around the root ignores, unless that is the root itself. */
export function rulesAboveRoot(source: FileSource): IgnoreRules {
  const top = repositoryTop(source);
  if (top === undefined) return NO_RULES;
  const { ignoresCase } = rulesOfRepository(source, top);
  const places: [folder: string, file: string][] = [];
  for (let folder = ''; folder !== top;) places.push([(folder = join(folder, '..')), join(folder, '.gitignore')]);
  places.push([top, join(sharedGitFolder(source, top), 'info/exclude')]);
  const files: IgnoreFile[] = [];
  let isTakenBack = false;
  for (const [folder, file] of places) {
    const prefix = relativeToRoot(path.resolve(source.root, folder), source.root);
    const patterns = readPatterns(source, file, ignoresCase);
    const verdict: ReturnType<Ignore['test']> | undefined =
      prefix && !isTakenBack ? patterns?.test(`${prefix}/`) : undefined;
    isTakenBack ||= verdict?.unignored ?? false;
    if (verdict?.ignored) return { files: [], ignoresCase, isRootIgnored: true };
    if (patterns) files.push({ patterns, localPath: (below) => (prefix ? `${prefix}/${below}` : below) });
  }
  return { files, ignoresCase };
}

export function rulesInside(source: FileSource, folder: string, outer: IgnoreRules): IgnoreRules {
  // The rules around a submodule do not reach into it.
  const isRepository = folder !== '' && kindAt(source, `${folder}/.git`) !== undefined;
  const rules = isRepository ? rulesOfRepository(source, folder) : outer;
  return withFile(source, rules, folder, folder ? `${folder}/.gitignore` : '.gitignore');
}

/** Folders end in a slash. */
export function isIgnored({ files }: IgnoreRules, file: string): boolean {
  for (const { patterns, localPath } of files) {
    const { ignored, unignored } = patterns.test(localPath(file).normalize());
    if (ignored || unignored) return ignored;
  }
  return false;
}

export function isIgnoredFolder(source: FileSource, folder: string): boolean {
  let rules = rulesAboveRoot(source);
  return foldersUpFrom(folder)
    .reverse()
    .some((step) => {
      if (step !== '' && isIgnored(rules, `${step}/`)) return true;
      rules = rulesInside(source, step, rules);
      return false;
    });
}

function rulesOfRepository(source: FileSource, top: string): IgnoreRules {
  const shared = sharedGitFolder(source, top);
  const ignoresCase = /^\s*ignorecase\s*=\s*(true|yes|on|1)\b/im.test(readText(source, join(shared, 'config')) ?? '');
  return withFile(source, { files: [], ignoresCase }, top, join(shared, 'info/exclude'));
}

function withFile(source: FileSource, rules: IgnoreRules, folder: string, file: string): IgnoreRules {
  const patterns = readPatterns(source, file, rules.ignoresCase);
  if (!patterns) return rules;
  return { ...rules, files: [{ patterns, localPath: (below) => pathBelow(folder, below) }, ...rules.files] };
}

/** As in git, an unreadable ignore file ignores nothing. */
function readPatterns(source: FileSource, file: string, ignorecase: boolean): Ignore | undefined {
  const text = readText(source, file);
  return text === undefined ? undefined : ignore({ ignorecase, allowRelativePaths: true }).add(text.normalize());
}
