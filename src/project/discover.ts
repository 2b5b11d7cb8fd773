import { compareText } from '../base/collections.js';
import { attempt } from '../base/errors.js';
import { globMatcher, globsFrom } from '../base/globs.js';
import {
  baseName,
  extensionOf,
  filesBelow,
  folderOf,
  foldersUpFrom,
  isOutsideRoot,
  isWithin,
  join,
  withoutExtension,
} from '../base/paths.js';
import { PROJECT_FILES, TOOL_FOLDERS } from '../libraries/build-tools.js';
import { hasHint, OUTPUT_FOLDERS } from '../libraries/path-hints.js';
import type { Problem } from '../model/report.js';
import type { Scopes } from '../model/settings.js';
import { BASELINE_FILE, CONFIG_LIKE_NAME } from './config-files.js';
import { compiledFrom, isSourceFile } from './file-kinds.js';
import { kindAt, type FileSource, type Listing } from './file-source.js';
import { isLinkedWorktree, repositoryTop } from './git-folders.js';
import { isIgnored, rulesAboveRoot, rulesInside, type IgnoreRules } from './gitignore.js';
import { unreadable } from './json.js';
import type { TsConfigs } from './tsconfig.js';

export interface FileFilter {
  scopes: Scopes;
  /** What git tracks, sorted. It ignores none of it. */
  tracked: readonly string[];
}

export interface Discovery {
  /** Sorted. */
  sourceFiles: string[];
  /** Left out of those for their path alone. */
  likelyOutput: string[];
  manifests: string[];
  /** Files other than package.json that make their folder a project of some tool. */
  projectFiles: string[];
  /** archlint's own, used or not, and files with a name like theirs. */
  configFiles: string[];
  /** Whether a pattern matches anything that exists, or that could lie where archlint does not look. */
  isMatched: (pattern: string) => boolean;
  /** Whether a file, there or not, lies where git ignores it or a build writes. */
  isGenerated: (file: string) => boolean;
}

/** Links are not followed: a target inside the root is found under its real name, and loops cannot arise. */
export function discover(
  source: FileSource,
  { scopes, tracked }: FileFilter,
  tsconfigs: TsConfigs,
  problems: Problem[],
): Discovery {
  const exclude = scopes.flatMap(({ folder, exclude = [] }) => globsFrom(folder, exclude));
  const isExcluded = globMatcher(exclude);
  const choices = scopes.flatMap(({ folder, include }) =>
    include ? { folder, matches: globMatcher(globsFrom(folder, include)) } : [],
  );
  const isIncluded = (file: string): boolean =>
    choices.findLast(({ folder }) => isWithin(folder, file))?.matches(file) ?? true;
  const mayTakeBack = exclude.some((pattern) => pattern.startsWith('!'));
  const isAskedFor = (output: string): boolean =>
    scopes.some(({ folder, include }) => include?.some((glob) => isWithin(output, join(folder, glob))));
  const trackedFiles = new Set(tracked);
  const isInRepository = repositoryTop(source) !== undefined;
  const seen: string[] = [];
  const outerRules = rulesAboveRoot(source);
  const outputFolders = new Set<string>();
  const rulesIn = new Map<string, IgnoreRules>();
  const isOutput = (folder: string): boolean =>
    outputFolders.has(folder) ||
    (OUTPUT_FOLDERS.has(baseName(folder)) &&
      isPackageTop(source, folderOf(folder)) &&
      !isPackageFolder(source, folder));
  const isGenerated = (file: string): boolean => {
    const folders = foldersUpFrom(folderOf(file));
    const rules = rulesIn.get(folders.find((folder) => rulesIn.has(folder)) ?? '') ?? outerRules;
    const isSkipped = (folder: string): boolean =>
      !rulesIn.has(folder) &&
      (TOOL_FOLDERS.has(baseName(folder)) || isOutput(folder) || isIgnored(rules, `${folder}/`));
    return !isOutsideRoot(file) && (folders.some(isSkipped) || isIgnored(rules, file));
  };
  const isMatched = (pattern: string): boolean => {
    const fixed = join('', pattern.replace(/\\(?=\W)/g, '').replace(/[^/]*[*?{].*/, ''));
    const isUnseen = (folder: string): boolean => !rulesIn.has(folder) && kindAt(source, folder) === 'folder';
    const steps = pattern.split('/');
    const output = steps.findIndex((name) => TOOL_FOLDERS.has(name) || OUTPUT_FOLDERS.has(name));
    const namesOutput = output === 0 || (output > 0 && seen.some(globMatcher([steps.slice(0, output).join('/')])));
    return (
      namesOutput ||
      isGenerated(`${fixed}/-`) ||
      foldersUpFrom(fixed).some(isUnseen) ||
      seen.some(globMatcher([pattern]))
    );
  };
  const found: Discovery = {
    sourceFiles: [],
    likelyOutput: [],
    manifests: [],
    projectFiles: [],
    configFiles: [],
    isMatched,
    isGenerated,
  };

  const pending = [{ folder: '', around: outerRules, onlyTracked: false, inOutput: false }];
  for (const { folder, around, onlyTracked, inOutput } of pending) {
    let entries: Listing;
    try {
      entries = source.list(folder);
    } catch (error) {
      problems.push(unreadable(folder || '.', error));
      continue;
    }
    const rules = rulesInside(source, folder, around);
    if (!inOutput) {
      rulesIn.set(folder, rules);
      for (const { outDir } of tsconfigs.outputsIn(folder)) outputFolders.add(outDir);
    }

    for (const [name, kind] of entries) {
      const file = folder ? `${folder}/${name}` : name;
      if (inOutput && kind !== 'folder' && !isSourceFile(name)) continue;
      if (!inOutput && kind !== 'folder' && (CONFIG_LIKE_NAME.test(name) || name === BASELINE_FILE))
        found.configFiles.push(file);
      seen.push(file);
      if (onlyTracked && kind !== 'folder' && !trackedFiles.has(file)) continue;
      if (kind === 'folder') {
        const isLeftOut = isOutput(file) && !isAskedFor(file);
        if (TOOL_FOLDERS.has(name) || (isLeftOut && outputFolders.has(file))) continue;
        const ignored = onlyTracked || isIgnored(rules, `${file}/`);
        if ((ignored && filesBelow(tracked, file).length === 0) || (!mayTakeBack && isExcluded(file))) continue;
        if (!isInRepository || !isLinkedWorktree(source, file))
          pending.push({ folder: file, around: rules, onlyTracked: ignored, inOutput: inOutput || isLeftOut });
      } else if (name === 'package.json') {
        found.manifests.push(file);
      } else if (PROJECT_FILES.has(name)) {
        found.projectFiles.push(file);
      } else if (isSourceFile(name) && !name.startsWith('.pnp.') && !isCompiledTwin(name, entries)) {
        if (!isIncluded(file) || isExcluded(file) || (!trackedFiles.has(file) && isIgnored(rules, file))) continue;
        const isLikelyOutput = inOutput || hasHint(name, 'minified');
        if (kind === 'file') (isLikelyOutput ? found.likelyOutput : found.sourceFiles).push(file);
        else if (!isLikelyOutput && source.realPath(file) === undefined)
          problems.push(unreadable(file, 'its symbolic link leads nowhere'));
      }
    }
  }
  found.sourceFiles.sort(compareText);
  found.manifests.sort(compareText);
  return found;
}

function isPackageTop(source: FileSource, folder: string): boolean {
  return folder === '' || kindAt(source, join(folder, 'package.json')) === 'file';
}

/** A workspace that happens to be called `build` has sources of its own. */
function isPackageFolder(source: FileSource, folder: string): boolean {
  const entries = attempt(() => source.list(folder));
  return !!entries?.has('package.json') && (entries.has('tsconfig.json') || entries.has('node_modules'));
}

/** `a.js` beside `a.ts` is its output, and the compiler passes it over too. */
function isCompiledTwin(name: string, siblings: Listing): boolean {
  return compiledFrom(extensionOf(name)).some((extension) => siblings.has(`${withoutExtension(name)}.${extension}`));
}
