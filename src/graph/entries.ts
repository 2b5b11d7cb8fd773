import { globMatcher, matchStar } from '../base/globs.js';
import { join, withoutExtension } from '../base/paths.js';
import { publishedTargets, type Package } from '../project/packages.js';
import type { Locator } from './resolve/file-lookup.js';
import type { EntryReason, Module } from './types.js';

/** Sets `entry` on the modules that can be loaded first. */
export function markEntries(
  byFile: ReadonlyMap<string, Module>,
  packages: readonly Package[],
  locator: Locator,
  configured: readonly string[],
): void {
  const modules = [...byFile.values()];
  const mark = (found: Module[], reason: EntryReason): void => found.forEach((module) => (module.entry ??= reason));

  const isConfigured = globMatcher(configured);
  mark(
    modules.filter(({ file }) => isConfigured(file)),
    'configured',
  );
  for (const owner of packages) {
    for (const { target, isExecutable } of publishedTargets(owner)) {
      const path = join(owner.folder, target);
      if (target.includes('*')) {
        const patterns = [path, ...locator.sourcePathsOf(path, owner)];
        const matches = (file: string): boolean => patterns.some((pattern) => matchStar(pattern, file) !== undefined);
        mark(
          modules.filter(({ file, isTest }) => !isTest && (matches(file) || matches(withoutExtension(file)))),
          'published',
        );
      } else {
        const found = locator.locateSource(path, owner);
        if (found?.kind === 'module') mark([byFile.get(found.file)!], isExecutable ? 'executable' : 'published');
      }
    }
  }
  for (const module of modules) {
    const importers = module.importers.filter(({ kind, from }) => kind !== 'type' && from !== module);
    if (importers.some(({ fact }) => fact.syntax === 'dynamic')) module.entry ??= 'dynamic';
    else if (importers.length === 0) module.entry ??= 'unimported';
  }
}
