import { folderOf, foldersUpFrom } from '../../../base/paths.js';
import { objectOr, type JsonObject } from '../../../project/json.js';
import { aliasesFrom } from '../../aliases.js';
import { bundler, NODE, type Loader } from '../../behaviour.js';
import { deepMerge, HAS_UNKNOWN_PART, itemsIn, originOf, stringsAt, valueAt, valuesAt } from '../../config/unknown.js';
import type { Setup } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';
import { viteSetup } from '../bundlers/vite.js';

/** Vite's module runner gives each module an object of getters, which yield undefined until the export is set. */
const VITEST: Loader = { name: 'Vitest', links: 'objects', isBabelStyle: true };
const ENVIRONMENT = { command: 'serve', mode: 'test' };
const DEFAULT_TESTS = ['**/*.{test,spec}.*'];

export const vitest: Tool = {
  name: 'Vitest',
  async read(site) {
    const runs = site.runs('vitest');
    const own = site.config('vitest.config');
    const shared = own === undefined ? site.config('vite.config') : undefined;
    const isUsed = runs.length > 0 || (site.dependsOn('vitest') && (shared !== undefined || site.folder === ''));
    const workspace = site.config('vitest.workspace') ?? site.first('vitest.workspace.json');
    if (own === undefined && workspace === undefined && !isUsed) return [];
    // Without a configuration of its own, Vitest takes the nearest one above.
    const files = site.configs(runs, own ?? shared ?? configAbove(site));
    const setups: Setup[] = [];
    for (const file of files.length > 0 ? files : [undefined]) {
      const config = await site.read(file, ENVIRONMENT);
      const list =
        valueAt(config, 'test.projects') ?? valueAt(config, 'test.workspace') ?? (await site.value(workspace));
      const { found, hasOthers } = await site.projects(list, site.folder, ENVIRONMENT);
      for (const { config: project, file: own } of found) {
        const base = project.extends === true ? config : await site.read(site.paths(project.extends)[0], ENVIRONMENT);
        const folder = own === undefined ? site.folder : folderOf(own);
        setups.push(setupOf(site, objectOr(deepMerge(base, project)), own ?? file, folder));
      }
      if (found.length === 0 || hasOthers)
        setups.push(setupOf(site, { ...config, ...(hasOthers && { [HAS_UNKNOWN_PART]: true }) }, file, site.folder));
    }
    return setups;
  },
};

function configAbove(site: Site): string | undefined {
  return foldersUpFrom(site.folder)
    .slice(1)
    .map((folder) => site.locate('./vitest.config', folder))
    .find(Boolean);
}

function setupOf(site: Site, config: JsonObject, file: string | undefined, folder: string): Setup {
  const test = objectOr(config.test);
  const root = site.paths(test.root ?? config.root, folder)[0] ?? folder;
  const { aliases, extensions, urlRoot } = viteSetup(site, config, root);
  const include = stringsAt(test, 'include');
  const exclude = stringsAt(test, 'exclude').map((glob) => `!${glob}`);
  const isReadable =
    !itemsIn(test.setupFiles).some(originOf) &&
    (file === undefined || Object.keys(config).length > 0) &&
    ![config, test].some((part) => part[HAS_UNKNOWN_PART]);
  const isNative =
    valueAt(test, 'experimental.viteModuleRunner') === false ||
    site
      .runs('vitest')
      .some(({ args }) => /viteModuleRunner[= ]false|--no-experimental.viteModuleRunner/.test(args.join(' ')));
  return {
    config: file,
    aliases: [...aliasesFrom(test.alias, site.bundlerAnchor(root)), ...aliases!],
    extensions,
    urlRoot,
    loader:
      valueAt(test, 'browser.enabled') === true ? bundler('Vitest') : isNative ? { ...NODE, name: 'Vitest' } : VITEST,
    tests: {
      includes: site.matcher(
        [...(include.length > 0 ? include : DEFAULT_TESTS), ...exclude],
        site.paths(test.dir, root)[0] ?? root,
      ),
      setUp: isReadable
        ? site.paths([test.setupFiles, valuesAt(test, 'browser.instances.setupFiles')], root)
        : undefined,
      helpers: site.paths(test.globalSetup, root),
    },
  };
}
