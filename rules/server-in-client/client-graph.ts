// The files that a framework puts into the browser's bundle, and the imports there of what is for the server alone.
import { isBuiltin } from 'node:module';
import { groupBy } from '../../src/base/collections.js';
import { isWithin, pathBelow } from '../../src/base/paths.js';
import type { Graph } from '../../src/graph/graph.js';
import { loadedFrom } from '../../src/graph/reach.js';
import { isSureToLoad, type Import, type Module, type ProgramStart } from '../../src/graph/types.js';
import { CLIENT_GRAPHS, NODE_ONLY, SERVER_MARKER, type ClientGraph } from '../../src/libraries/client-graphs.js';
import { objectOr } from '../../src/project/json.js';
import type { Recognised } from '../../src/toolchain/toolchain.js';

export interface Leak {
  framework: string;
  /** From where the browser's graph begins. Its last import names the server's module. */
  chain: Import[];
  /** What makes that the server's. */
  cause: 'marked' | 'named' | 'module' | 'builtIn';
}

const FRAMEWORKS: Partial<Record<string, ClientGraph>> = CLIENT_GRAPHS;

/** The starts of each application that has a server and a client. */
export function applicationsIn({ starts }: Graph): Map<Recognised, ProgramStart[]> {
  const own = starts.filter(
    ({ setup, isTest, isToolingScript }) => !isTest && !isToolingScript && FRAMEWORKS[setup?.tool ?? ''],
  );
  return groupBy(own, ({ setup }) => setup!);
}

export function leaksIn({ tool, folder, fallbacks = [] }: Recognised, starts: readonly ProgramStart[]): Leak[] {
  const framework = FRAMEWORKS[tool]!;
  const has = (pattern: RegExp | undefined, { file }: Module): boolean =>
    !!pattern?.test(isWithin(folder, file) ? pathBelow(folder, file) : `../${file}`);
  const all = [...new Set(starts.flatMap(({ sequence }) => sequence))];
  const routes = new Set(all.filter((module) => has(framework.starts, module) && !has(framework.references, module)));
  const onServer = loadedFrom(all.filter((module) => !routes.has(module)));
  // Outside Next's `app`, the directives mean nothing.
  const roots = onServer.modules.filter(({ facts }) => framework.hasDirectives && facts.side === 'client');
  const sent = onServer.modules.flatMap(({ imports }) =>
    imports.filter(({ fact, kind }) => fact.isForBrowser && kind !== 'type'),
  );

  const causeOf = (link: Import): Leak['cause'] | undefined => {
    const { from, to, fact, external = '', isMapped } = link;
    if (to && has(framework.serverFiles, to)) return 'named';
    if (to) return to.imports.some(isMarker) ? 'marked' : undefined;
    if (framework.serverModules?.test(fact.specifier)) return 'module';
    // A file with a marker is reported where it is imported, unless the graph begins with it.
    if (SERVER_MARKER.test(fact.specifier)) return routes.has(from) || roots.includes(from) ? 'module' : undefined;
    if (!isBuiltin(fact.specifier) || !NODE_ONLY.test(external)) return undefined;
    const stubs = [...fallbacks, ...from.manifests.flatMap(({ manifest }) => Object.keys(objectOr(manifest.browser)))];
    // Code for both sides loads Node's modules late, or under a condition.
    return isSureToLoad(link) && !isMapped && !stubs.includes(fact.specifier) ? 'builtIn' : undefined;
  };
  const stays = ({ from, to, kind, fact }: Import): boolean =>
    kind !== 'type' &&
    !fact.isForOneSide &&
    !(
      fact.droppedBy === tool &&
      (framework.serverCalls !== undefined || routes.has(from) || has(framework.routeFiles, from))
    ) &&
    !(to && (has(framework.references, to) || (framework.hasDirectives && to.facts.side === 'server')));

  const opening = sent.filter((link) => link.to && !causeOf(link));
  const client = loadedFrom(
    [...routes, ...roots, ...opening.map(({ to }) => to!)],
    (link) => stays(link) && !causeOf(link),
  );
  return [...sent, ...client.modules.flatMap(({ imports }) => imports)].flatMap((link) => {
    const cause = stays(link) && causeOf(link);
    if (!cause) return [];
    const chain = [...client.chainOf(link.from), link];
    const first = opening.find(({ to }) => to === chain[0]!.from);
    return { framework: tool, chain: first ? [first, ...chain] : chain, cause };
  });
}

function isMarker({ fact }: Import): boolean {
  return SERVER_MARKER.test(fact.specifier);
}
