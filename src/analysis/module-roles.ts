// Where code runs, and whether it is a part of the product.
import type { Graph } from '../graph/graph.js';
import type { Module, ProgramStart } from '../graph/types.js';
import { NON_PRODUCTION_FOLDER, MIGRATION_FOLDER } from '../libraries/build-tools.js';
import { isToolingFile } from '../project/file-kinds.js';

export class ModuleRoles {
  private readonly onClients: ReadonlySet<Module>;
  private readonly elsewhere: ReadonlySet<Module>;
  private readonly shipped: ReadonlySet<Module>;
  /** The files that a framework loads and renders on its server, with that framework. */
  readonly serverRoutes: ReadonlyMap<Module, string>;

  /** Some of those are Vue components. */
  readonly rendersVue: boolean;

  constructor({ starts }: Graph) {
    const own = starts.filter(({ isTest }) => !isTest);
    const named = own.filter(({ isToolingScript }) => !isToolingScript);
    this.onClients = reachedFrom(own.filter(({ isBrowserOnly }) => isBrowserOnly));
    this.elsewhere = reachedFrom(named.filter(({ isBrowserOnly }) => !isBrowserOnly));
    // Below a framework's folder, `docs` or `demo` is only a part of a URL.
    const placeOf = ({ sequence, setup }: ProgramStart): string =>
      setup?.startsAreRoutes ? `${setup.folder}/` : sequence.at(-1)!.file;
    this.shipped = reachedFrom(named.filter((start) => !NON_PRODUCTION_FOLDER.test(placeOf(start))));
    const routes = own.filter(({ setup, isBrowserOnly }) => setup?.startsAreRoutes && !isBrowserOnly);
    this.serverRoutes = new Map(routes.map(({ sequence, setup }) => [sequence.at(-1)!, setup!.tool]));
    this.rendersVue = [...this.serverRoutes.keys()].some(({ file }) => file.endsWith('.vue'));
  }

  /** Each user has a copy of it, in a browser or an app. */
  isClientOnly(module: Module): boolean {
    return this.onClients.has(module) && !this.elsewhere.has(module);
  }

  isLoadedByProduct(module: Module): boolean {
    return !module.isTest && this.shipped.has(module);
  }

  /** Tests, examples, fixtures, scripts and migrations do not ship, unless the product loads them. Generated code is not the team's. */
  ships(module: Module): boolean {
    const { file, isTest } = module;
    return (
      !isTest &&
      !module.facts.isForeign &&
      !MIGRATION_FOLDER.test(file) &&
      (this.shipped.has(module) || !(NON_PRODUCTION_FOLDER.test(file) || isToolingFile(file)))
    );
  }
}

function reachedFrom(starts: readonly ProgramStart[]): Set<Module> {
  const reached = new Set(starts.flatMap(({ sequence }) => sequence));
  for (const { imports } of reached) for (const { to, kind } of imports) if (to && kind !== 'type') reached.add(to);
  return reached;
}
