import { compareText } from '../base/collections.js';
import { globMatcher } from '../base/globs.js';
import {
  baseName,
  extensionOf,
  folderOf,
  foldersUpFrom,
  isOutsideRoot,
  isWithin,
  join,
  withoutExtension,
} from '../base/paths.js';
import { OUTPUT_FOLDERS, PROJECT_FILES, TOOL_FOLDERS } from '../libraries/build-tools.js';
import type { Problem } from '../model/report.js';
import { compiledFrom, isSourceFile } from './file-kinds.js';
import { kindAt, type FileSource, type Listing } from './file-source.js';
import { isIgnored, rulesAboveRoot, rulesInside, type IgnoreRules } from './gitignore.js';
import { unreadable } from './json.js';
import type { TsConfigs } from './tsconfig.js';

export interface FileFilter {
  include?: readonly string[];
  exclude?: readonly string[];
}

export interface Discovery {
  /** Sorted. */
  sourceFiles: string[];
  manifests: string[];
  /** Files other than package.json that make their folder a project of some tool. */
  projectFiles: string[];
  /** Whether a file, there or not, lies where git ignores it or a build writes. */
  isGenerated: (file: string) => boolean;
}

/** Links are not followed: a target inside the root is found under its real name, and loops cannot arise. */
export function discover(source: FileSource, filter: FileFilter, tsconfigs: TsConfigs, problems: Problem[]): Discovery {
  const isExcluded = globMatcher(filter.exclude ?? []);
  const isIncluded = globMatcher(filter.include ?? ['']);
  const mayTakeBack = filter.exclude?.some((pattern) => pattern.startsWith('!'));
  const isAskedFor = (folder: string): boolean =>
    filter.include?.some((glob) => isWithin(folder, join('', glob))) ?? false;
  const outputFolders = new Set<string>();
  const rulesIn = new Map<string, IgnoreRules>();
  const isOutput = (folder: string): boolean =>
    outputFolders.has(folder) ||
    (OUTPUT_FOLDERS.has(baseName(folder)) &&
      isPackageTop(source, folderOf(folder)) &&
      !isPackageFolder(source, folder));
  const isGenerated = (file: string): boolean => {
    const folders = foldersUpFrom(folderOf(file));
    const rules = rulesIn.get(folders.find((folder) => rulesIn.has(folder)) ?? '') ?? [];
    const isSkipped = (folder: string): boolean =>
      !rulesIn.has(folder) &&
      (TOOL_FOLDERS.has(baseName(folder)) || isOutput(folder) || isIgnored(rules, `${folder}/`));
    return !isOutsideRoot(file) && (folders.some(isSkipped) || isIgnored(rules, file));
  };
  const found: Discovery = { sourceFiles: [], manifests: [], projectFiles: [], isGenerated };

  const pending = [{ folder: '', outerRules: rulesAboveRoot(source) }];
  for (const { folder, outerRules } of pending) {
    let entries: Listing;
    try {
      entries = source.list(folder);
    } catch (error) {
      problems.push(unreadable(folder || '.', error));
      continue;
    }
    const rules = rulesInside(source, folder, outerRules);
    rulesIn.set(folder, rules);
    for (const { outDir } of tsconfigs.outputsIn(folder)) outputFolders.add(outDir);

    for (const [name, kind] of entries) {
      const file = folder ? `${folder}/${name}` : name;
      if (kind === 'folder') {
        if (TOOL_FOLDERS.has(name) || (isOutput(file) && !isAskedFor(file))) continue;
        if (!isIgnored(rules, `${file}/`) && (mayTakeBack || !isExcluded(file)))
          pending.push({ folder: file, outerRules: rules });
      } else if (name === 'package.json') {
        found.manifests.push(file);
      } else if (PROJECT_FILES.has(name)) {
        found.projectFiles.push(file);
      } else if (isSourceFile(name) && !name.startsWith('.pnp.') && !isCompiledTwin(name, entries)) {
        if (!isIncluded(file) || isExcluded(file) || isIgnored(rules, file)) continue;
        if (kind === 'file') found.sourceFiles.push(file);
        else if (source.realPath(file) === undefined)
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
  try {
    const entries = source.list(folder);
    return entries.has('package.json') && (entries.has('tsconfig.json') || entries.has('node_modules'));
  } catch {
    return false;
  }
}

/** `a.js` beside `a.ts` is its output, and the compiler passes it over too. */
function isCompiledTwin(name: string, siblings: Listing): boolean {
  return compiledFrom(extensionOf(name)).some((extension) => siblings.has(`${withoutExtension(name)}.${extension}`));
}
