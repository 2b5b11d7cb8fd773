import { compareText } from '../base/collections.js';
import { globMatcher } from '../base/globs.js';
import { extensionOf, isWithin, join, withoutExtension } from '../base/paths.js';
import { OUTPUT_FOLDERS, TOOL_FOLDERS } from '../libraries/build-tools.js';
import type { Problem } from '../model/report.js';
import { compiledFrom, isSourceFile } from './file-kinds.js';
import type { FileSource, Listing } from './file-source.js';
import { isIgnored, rulesAboveRoot, rulesInside } from './gitignore.js';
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
}

/** Links are not followed: a target inside the root is found under its real name, and loops cannot arise. */
export function discover(source: FileSource, filter: FileFilter, tsconfigs: TsConfigs, problems: Problem[]): Discovery {
  const isExcluded = globMatcher(filter.exclude ?? []);
  const isIncluded = globMatcher(filter.include ?? ['']);
  const mayTakeBack = filter.exclude?.some((pattern) => pattern.startsWith('!'));
  const isAskedFor = (folder: string): boolean =>
    filter.include?.some((glob) => isWithin(folder, join('', glob))) ?? false;
  const outputFolders = new Set<string>();
  const found: Discovery = { sourceFiles: [], manifests: [] };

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
    const isPackage = folder === '' || entries.has('package.json');
    for (const { outDir } of tsconfigs.outputsIn(folder)) outputFolders.add(outDir);

    for (const [name, kind] of entries) {
      const file = folder ? `${folder}/${name}` : name;
      if (kind === 'folder') {
        const isOutput =
          outputFolders.has(file) || (isPackage && OUTPUT_FOLDERS.has(name) && !isPackageFolder(source, file));
        if (TOOL_FOLDERS.has(name) || (isOutput && !isAskedFor(file))) continue;
        if (!isIgnored(rules, `${file}/`) && (mayTakeBack || !isExcluded(file)))
          pending.push({ folder: file, outerRules: rules });
      } else if (name === 'package.json') {
        found.manifests.push(file);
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
