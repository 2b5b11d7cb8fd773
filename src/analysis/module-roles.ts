// Where code runs, and whether it is a part of the product.
import type { Graph } from '../graph/graph.js';
import { loadedFrom, type Reach } from '../graph/reach.js';
import type { Module, ProgramStart } from '../graph/types.js';

export class ModuleRoles {
  private readonly onClients: Reach;
  private readonly elsewhere: Reach;
  /** The files that a framework loads and renders on its server, with that framework. */
  readonly serverRoutes: ReadonlyMap<Module, string>;

  /** Some of those are Vue components. */
  readonly rendersVue: boolean;

  constructor({ starts }: Graph) {
    const own = starts.filter(({ isTest }) => !isTest);
    const named = own.filter(({ isToolingScript }) => !isToolingScript);
    this.onClients = reachedFrom(own.filter(({ isBrowserOnly }) => isBrowserOnly));
    this.elsewhere = reachedFrom(named.filter(({ isBrowserOnly }) => !isBrowserOnly));
    const routes = own.filter(({ setup, isBrowserOnly }) => setup?.startsAreRoutes && !isBrowserOnly);
    this.serverRoutes = new Map(routes.map(({ sequence, setup }) => [sequence.at(-1)!, setup!.tool]));
    this.rendersVue = [...this.serverRoutes.keys()].some(({ file }) => file.endsWith('.vue'));
  }

  /** Each user has a copy of it, in a browser or an app. */
  isClientOnly(module: Module): boolean {
    return this.onClients.has(module) && !this.elsewhere.has(module);
  }

  /** A file that says that it is generated is not the team's to change, although the product loads it. */
  ships({ role, facts }: Module): boolean {
    return role === 'product' && !facts.isForeign;
  }
}

function reachedFrom(starts: readonly ProgramStart[]): Reach {
  return loadedFrom(starts.flatMap(({ sequence }) => sequence));
}
