import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { decode } from '../base/encoding.js';
import { join, relativeToRoot } from '../base/paths.js';
import { kindAt, type FileSource } from './file-source.js';

/** The patterns of one ignore file, with the way from a root-relative path to the path that they see. */
interface IgnoreFile {
  patterns: Ignore;
  localPath: (file: string) => string;
}

/** The ignore files that apply in one folder, innermost first. */
export type IgnoreRules = readonly IgnoreFile[];

/** What the repository around the root ignores, unless that is the root itself. */
export function rulesAboveRoot(source: FileSource): IgnoreRules {
  const rules: IgnoreFile[] = [];
  for (let folder = ''; ; folder = join(folder, '..')) {
    const absolute = path.resolve(source.root, folder);
    const prefix = relativeToRoot(absolute, source.root);
    const isRepository = kindAt(source, join(folder, '.git')) !== undefined;
    for (const name of [folder === '' ? '' : '.gitignore', isRepository ? '.git/info/exclude' : '']) {
      const patterns = name ? readPatterns(source, join(folder, name)) : undefined;
      if (prefix && patterns?.ignores(`${prefix}/`)) return [];
      if (patterns) rules.push({ patterns, localPath: (file) => (prefix ? `${prefix}/${file}` : file) });
    }
    if (isRepository) return rules;
    if (absolute === path.dirname(absolute)) return [];
  }
}

export function rulesInside(source: FileSource, folder: string, outer: IgnoreRules): IgnoreRules {
  const patterns = readPatterns(source, folder ? `${folder}/.gitignore` : '.gitignore');
  return patterns ? [{ patterns, localPath: (file) => file.slice(folder ? folder.length + 1 : 0) }, ...outer] : outer;
}

/** Folders end in a slash. */
export function isIgnored(rules: IgnoreRules, file: string): boolean {
  for (const { patterns, localPath } of rules) {
    const { ignored, unignored } = patterns.test(localPath(file));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function readPatterns(source: FileSource, file: string): Ignore | undefined {
  if (kindAt(source, file) !== 'file') return undefined;
  try {
    return ignore({ ignorecase: false, allowRelativePaths: true }).add(decode(source.read(file)).text);
  } catch {
    // As in git, an unreadable ignore file ignores nothing.
    return undefined;
  }
}
