import { unique } from '../../../base/collections.js';
import { join } from '../../../base/paths.js';
import { isObject, stringsOf, type JsonObject } from '../../../project/json.js';
import { aliasesFrom } from '../../aliases.js';
import { BROWSER_BUILD, bundler, ESBUILD, NODE_BUILD, SERVER_AND_BROWSER, SWC, withConditions } from '../../behaviour.js';
import { operandsOf } from '../../commands.js';
import { itemsIn, originOf, stringsAt, valueAt } from '../../config/unknown.js';
import { pageStarts } from '../../pages.js';
import { startsAt, type Setup } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

const VITE_ENVIRONMENT = { command: 'build', mode: 'production' };
const EXTENSIONS = ['mjs', 'js', 'mts', 'ts', 'jsx', 'tsx', 'json'];

export const vite: Tool = {
  name: 'Vite',
  async read(site) {
    const runs = site.runs('vite');
    const files = site.configs(runs, site.config('vite.config'));
    // Many packages have Vite only for their tests.
    const isUsed = runs.length > 0 || (site.dependsOn('vite') && site.first('index.html') !== undefined);
    const setups: Setup[] = [];
    for (const file of files.length === 0 && isUsed ? [undefined] : files) {
      const config = await site.read(file, VITE_ENVIRONMENT);
      const named = runs.flatMap((run) => operandsOf(run, []).map((word) => join(run.cwd, word)));
      const root =
        site.paths(config.root)[0] ?? named.find((folder) => site.exists(join(folder, 'index.html'))) ?? site.folder;
      const inputs = ['build.rollupOptions.input', 'build.rolldownOptions.input', 'build.lib.entry', 'build.ssr']
        .map((path) => valueAt(config, path))
        .flatMap((input) => stringsOf(itemsIn(isObject(input) ? Object.values(input) : input)))
        // Some are taken from the root, and some from the working folder.
        .map((input) => (site.exists(site.path(input)) ? site.path(input) : site.path(input, root)));
      const pages = site.entriesIn(root).filter((path) => path.endsWith('.html'));
      const starts = unique([...inputs, ...pages.sort()]).flatMap((path) =>
        path.endsWith('.html') ? pageStarts(site, path, root) : startsAt([path], `an entry of ${file}`),
      );
      const isForServer = Boolean(valueAt(config, 'build.ssr'));
      const builds = [
        withConditions(isForServer ? NODE_BUILD : BROWSER_BUILD, stringsAt(config, 'resolve.conditions')),
      ];
      setups.push({ ...viteSetup(site, config, root), config: file, starts, builds });
    }
    return setups;
  },
};

/** What every tool that is built on Vite takes from its configuration. */
export function viteSetup(site: Site, config: JsonObject, root: string, name = 'Vite'): Setup {
  const extensions = stringsAt(config, 'resolve.extensions').map((extension) => extension.slice(1));
  const plugins = itemsIn(config.plugins).map((plugin) => originOf(plugin)?.name ?? '');
  // From version 8, Vite compiles with Oxc, which writes decorator metadata as SWC does.
  const hasMetadata =
    (site.project.packages.versionOf('vite', site.folder)?.major ?? 0) >= 8 ||
    plugins.some((plugin) => /swc|typescript|angular/.test(plugin));
  return {
    aliases: aliasesFrom(valueAt(config, 'resolve.alias'), site.bundlerAnchor(root)),
    extensions: extensions.length > 0 ? extensions : EXTENSIONS,
    urlRoot: root,
    generated: /^~(icons|pages|react-pages)|^\/@(vite|id|react-refresh)/,
    loader: bundler(name),
    compiler: hasMetadata ? SWC : ESBUILD,
  };
}

/** For frameworks that keep Vite's own configuration file. */
export async function readViteSetup(site: Site, name: string): Promise<{ setup: Setup; plugins: unknown[] }> {
  const config = await site.read(site.config('vite.config'), VITE_ENVIRONMENT);
  return {
    setup: { ...viteSetup(site, config, site.folder, name), builds: SERVER_AND_BROWSER },
    plugins: itemsIn(config.plugins),
  };
}
