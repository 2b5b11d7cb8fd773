// The files that go out as they are, so that Node looks their packages up where they are installed.
import { memoize } from '../../src/base/collections.js';
import type { Graph } from '../../src/graph/graph.js';
import { loadedFrom, type Reach } from '../../src/graph/reach.js';
import { isSureToLoad, type Import, type Module, type ProgramStart } from '../../src/graph/types.js';
import { OUTPUT_PREFIX } from '../../src/libraries/path-hints.js';
import { BUNDLER, TRANSPILER } from '../../src/libraries/provided-packages.js';
import { objectOr, stringOr } from '../../src/project/json.js';
import type { Package } from '../../src/project/packages.js';

/** What a published package offers or `npm start` runs, with all that is sure to load with it. */
export function unbundledIn({ starts }: Graph): Reach {
  const roots = starts.filter(isRunAsItIs).map(({ sequence }) => sequence.at(-1)!);
  const hasBundler = memoize(isBundled);
  // A script that ships as it is may go on into the bundler's output, for which the graph has the sources.
  const isWritten = ({ to, fact }: Import): boolean =>
    /\.[cm]?js$/.test(to!.file) && !OUTPUT_PREFIX.test(fact.specifier.replace(/^[./]+/, ''));
  return loadedFrom(
    roots.filter((module) => module.role === 'product' && (isOfferedAsSource(module) || !hasBundler(module.manifests))),
    (link) => isSureToLoad(link) && (isWritten(link) || !hasBundler(link.to!.manifests)),
  );
}

export function isPublished({ manifest }: Package): boolean {
  return !manifest.private && manifest.name !== undefined && manifest.version !== undefined;
}

function isRunAsItIs({ sequence, setup, isOfPackage, isBrowserOnly, loader }: ProgramStart): boolean {
  const { home, entry } = sequence.at(-1)!;
  // What a private package offers is taken up by the others, and bundled if they are.
  const isOffered = entry === 'executable' || (!!home && isPublished(home));
  return !!isOfPackage && (setup ? !isBrowserOnly && loader.links !== 'bindings' : isOffered);
}

function isOfferedAsSource(module: Module): boolean {
  const { home, file } = module;
  const entries = home?.publicEntries.filter((entry) => entry.module === module && entry.isUsual) ?? [];
  const isRedirected = Object.keys(objectOr(home?.manifest.publishConfig)).some((key) => /main|exports|dir/.test(key));
  return /\.[cm]?js$/.test(file) && !isRedirected && entries.length > 0 && entries.every(({ isSource }) => isSource);
}

/** By how it is built, or else by what it could be built with. */
function isBundled(manifests: readonly Package[]): boolean {
  const [own] = manifests;
  const scripts = objectOr(own?.manifest.scripts);
  const others = Object.keys(scripts).filter((name) => /build|compile|bundle|pack|publish/.test(name));
  // The others may be for the docs or a demo.
  for (const names of [['build'], others]) {
    const commands = names.map((name) => stringOr(scripts[name]) ?? '').join(' ');
    if (BUNDLER.test(commands)) return true;
    if (TRANSPILER.test(commands) && (names === others || !/\b(run|yarn|pnpm)\b/.test(commands))) return false;
  }
  return manifests.some(({ manifest }) =>
    Object.keys(objectOr(manifest.devDependencies)).some((name) => BUNDLER.test(name)),
  );
}
