import { firstFound, memoize } from '../base/collections.js';
import { globMatcher, matchStar } from '../base/globs.js';
import { filesBelow, folderOf, join, withoutExtension } from '../base/paths.js';
import { stringOr } from '../project/json.js';
import { offersOf, type Offer } from '../project/package-targets.js';
import type { Package } from '../project/packages.js';
import { locatorIn, offeredModule, type StartContext } from './starts.js';
import type { EntryReason, PublicEntry, Home, Module, ProgramStart } from './types.js';

const USUAL_CONDITIONS: readonly string[] = ['import', 'require', 'default', 'node', 'module', 'module-sync'];

/** Sets each module's `home`, and `entry` on those that something outside the graph may load. Not all are starts. */
export function markEntries(starts: readonly ProgramStart[], context: StartContext): void {
  const { byFile, project, entries } = context;
  const modules = [...byFile.values()];
  const mark = (found: readonly (Module | undefined)[], reason: EntryReason): void =>
    found.forEach((module) => module && (module.entry ??= reason));
  const isConfigured = globMatcher(entries);
  for (const module of modules) if (isConfigured(module.file)) module.entry = 'configured';
  for (const { entry, sequence } of starts) if (entry) mark(sequence.slice(-1), entry);

  const homes = new Map<string, Home>();
  for (const owner of project.packages.all) {
    const publicEntries: PublicEntry[] = [];
    const offers = offersOf(owner);
    for (const offer of offers) {
      const offered = offeredBy(owner, offer, context);
      mark(
        offered.map(({ module }) => module),
        offer.field === 'bin' ? 'executable' : 'published',
      );
      // `exports` hides the older fields.
      if (offer.field === 'exports' || (offer.field !== 'bin' && !owner.manifest.exports))
        publicEntries.push(...offered);
    }
    const index =
      owner.manifest.exports || owner.manifest.main ? undefined : byFile.get(join(owner.folder, 'index.js'));
    if (index) publicEntries.push({ module: index, subpath: '.', isUsual: true, isSource: true });
    const isTop = owner.folder === '' && offers.length === 0;
    const name = stringOr(owner.manifest.name) ?? owner.folder;
    homes.set(owner.folder, { ...owner, name, isMember: !isTop && project.packages.isMember(owner), publicEntries });
  }
  const homeAt = memoize((folder: string): Home | undefined => {
    const home = homes.get(context.toolchain.packageFolderOf(folder));
    // A manifest without a name only redirects or marks a folder of the package around it.
    const isMarker = home && home.folder !== '' && !home.isMember && home.manifest.name === undefined;
    const outer = isMarker ? homeAt(folderOf(home.folder)) : undefined;
    return outer?.isMember ? outer : home;
  });

  for (const module of modules) {
    module.home = homeAt(folderOf(module.file));
    const importers = module.importers.filter(({ kind, from }) => kind !== 'type' && from !== module);
    if (importers.some(({ fact }) => fact.syntax === 'dynamic')) module.entry ??= 'dynamic';
    else if (importers.length === 0) module.entry ??= 'unimported';
  }
}

function offeredBy(
  owner: Package,
  { target, field, subpath, conditions }: Offer,
  context: StartContext,
): PublicEntry[] {
  const { resolver, byFile } = context;
  const path = join(owner.folder, target);
  const isUsual = field !== 'browser' && conditions.every((name) => USUAL_CONDITIONS.includes(name));
  if (!target.includes('*')) {
    const module = offeredModule(owner, target, context);
    const isSource =
      module !== undefined && field !== 'source' && [module.file, withoutExtension(module.file)].includes(path);
    return module ? [{ module, subpath, isUsual, isSource }] : [];
  }
  // What is offered only as types cannot be loaded.
  if (/\.d\.[cm]?ts$/.test(target)) return [];
  const patterns = [path, ...locatorIn(owner.folder, undefined, context).sourcePathsOf(path, owner)];
  const starIn = (file: string): string | undefined => firstFound(patterns, (pattern) => matchStar(pattern, file));
  return filesBelow(resolver.files, owner.folder).flatMap((file) => {
    const direct = matchStar(path, file);
    const [module, star] = [byFile.get(file)!, direct ?? starIn(withoutExtension(file)) ?? starIn(file)];
    if (star === undefined || module.isTest) return [];
    return { module, subpath: subpath.replace('*', () => star), isUsual, isSource: direct !== undefined };
  });
}
