import { globMatcher, matchStar } from '../base/globs.js';
import { filesBelow, join, withoutExtension } from '../base/paths.js';
import { offersOf } from '../project/package-targets.js';
import { offeredModule, type StartContext } from './starts.js';
import type { EntryReason, Module, ProgramStart } from './types.js';

/** Sets `entry` on the modules that something outside the graph may load. Not all of them are starts. */
export function markEntries(starts: readonly ProgramStart[], context: StartContext): void {
  const { byFile, project, resolver, entries } = context;
  const modules = [...byFile.values()];
  const mark = (found: readonly (Module | undefined)[], reason: EntryReason): void =>
    found.forEach((module) => module && (module.entry ??= reason));
  const isConfigured = globMatcher(entries);
  mark(
    modules.filter(({ file }) => isConfigured(file)),
    'configured',
  );
  for (const { entry, sequence } of starts) if (entry) mark(sequence.slice(-1), entry);

  for (const owner of project.packages.all) {
    const { locator } = resolver.viewpoints.of({ file: join(owner.folder, 'package.json'), syntax: 'import' });
    for (const { target, field } of offersOf(owner)) {
      const path = join(owner.folder, target);
      if (target.includes('*')) {
        // What is offered only as types cannot be loaded.
        if (/\.d\.[cm]?ts$/.test(target)) continue;

        const patterns = [path, ...locator.sourcePathsOf(path, owner)];
        const matches = (file: string): boolean => patterns.some((pattern) => matchStar(pattern, file) !== undefined);
        const published = filesBelow(resolver.files, owner.folder).filter(
          (file) => matches(file) || matches(withoutExtension(file)),
        );
        mark(
          published.map((file) => byFile.get(file)!).filter(({ isTest }) => !isTest),
          'published',
        );
      } else {
        mark([offeredModule(owner, target, context)], field === 'bin' ? 'executable' : 'published');
      }
    }
  }

  for (const module of modules) {
    const importers = module.importers.filter(({ kind, from }) => kind !== 'type' && from !== module);
    if (importers.some(({ fact }) => fact.syntax === 'dynamic')) module.entry ??= 'dynamic';
    else if (importers.length === 0) module.entry ??= 'unimported';
  }
}
