import { join } from '../../../base/paths.js';
import { objectOr, stringOr, type JsonObject } from '../../../project/json.js';
import { deepMerge, itemsIn, valueAt, valuesAt } from '../../config/unknown.js';
import type { Setup } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { VITE_ENVIRONMENT, viteBuilds } from '../bundlers/vite.js';
import { entryStarts, webpackSetup } from '../bundlers/webpack.js';

/** It has a configuration of Vite for each process. */
export const electronVite: Tool = {
  name: 'electron-vite',
  async read(site) {
    const file = site.config('electron.vite.config');
    if (file === undefined) return [];
    const config = await site.read(file, VITE_ENVIRONMENT);
    const processes = ['main', 'preload'].flatMap((name) =>
      viteBuilds(site, objectOr(config[name]), file, site.folder, {
        isForServer: true,
        usualInputs: [`src/${name}/index`, `src/${name}/${name}`],
      }),
    );
    const renderer = objectOr(config.renderer);
    const root = site.paths(renderer.root)[0] ?? site.path('src/renderer');
    const pages = viteBuilds(site, renderer, file, root);
    // The same alias often leads elsewhere in the renderer.
    return [...processes, ...pages, { config: file, scope: root, aliases: pages[0]!.aliases }];
  },
};

/** Its plugins name the entries, and the configurations of Vite or webpack that build them. */
export const electronForge: Tool = {
  name: 'Electron Forge',
  replaces: ['webpack'],
  async read(site) {
    const inManifest = valueAt(site.manifest, 'config.forge');
    const file = stringOr(inManifest) === undefined ? site.config('forge.config') : site.paths(inManifest)[0];
    const forge = (await site.value(file)) ?? inManifest;
    const read = async (named: unknown): Promise<JsonObject> =>
      typeof named === 'string' ? site.read(site.path(named), VITE_ENVIRONMENT) : objectOr(named);
    const origin = file ?? join(site.folder, 'package.json');
    const setups: Setup[] = [];
    for (const plugin of itemsIn(objectOr(forge).plugins).map(objectOr)) {
      const { build, renderer, mainConfig } = objectOr(plugin.config ?? plugin);
      for (const { entry, config } of mainConfig ? [] : itemsIn([build, renderer]).map(objectOr)) {
        const whole = objectOr(deepMerge(await read(config), { input: entry }));
        const root = site.paths(whole.root)[0] ?? site.folder;
        setups.push(...viteBuilds(site, whole, origin, root, { isForServer: entry !== undefined }));
      }
      if (!mainConfig) continue;
      const main: JsonObject = { target: 'electron-main', ...(await read(mainConfig)) };
      const pages = ['entryPoints.js', 'entryPoints.preload.js'].flatMap((key) => valuesAt(renderer, key));
      for (const config of [main, { ...(await read(objectOr(renderer).config)), entry: { ...pages } }]) {
        const setup = { ...webpackSetup(site, config), config: origin };
        setups.push({ ...setup, starts: entryStarts(site, config.entry, site.folder, setup) });
      }
    }
    return setups;
  },
};
