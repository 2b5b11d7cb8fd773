import { partition, uniqueBy } from '../../../base/collections.js';
import { baseName, folderOf, isWithin, join, pathBelow } from '../../../base/paths.js';
import { objectOr } from '../../../project/json.js';
import { aliasesFrom, folderAliases, prefixAlias, type Alias } from '../../aliases.js';
import { SERVER_AND_BROWSER } from '../../behaviour.js';
import { stringsAt } from '../../config/unknown.js';
import { browserOnlyIf, inOrder, startsAt, type Start } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';
import { viteSetup } from '../bundlers/vite.js';
import { autoImportsOf, type Layer } from './nuxt-imports.js';

const SOURCE_MARKERS = ['app.vue', 'App.vue', 'pages', 'components', 'composables', 'layouts', 'plugins', 'utils'];
const TOP_LEVEL = /^[^/]+(\/index)?\.[cm]?[jt]s$/;

export const nuxt: Tool = {
  name: 'Nuxt',
  replaces: ['Vite'],
  async read(site) {
    const file = site.config('nuxt.config');
    if (file === undefined) return [];
    const layers = await layersOf(site, file);
    const [{ config, server }, ...bases] = layers as [Layer, ...Layer[]];
    const setup = viteSetup(site, objectOr(config.vite), site.folder, 'Nuxt');
    const aliases = [
      ...layers.flatMap((layer) => folderAliases(layer.config.alias, site.bundlerAnchor(layer.root))),
      ...setup.aliases!,
      ...aliasesFrom({ '#shared': 'shared', '#server': pathBelow(site.folder, server) }, site.anchor()),
      ...bases.map(({ root, config }) =>
        prefixAlias(`#layers/${stringsAt(config, '$meta.name')[0] ?? baseName(root)}`, '.', site.anchor(root)),
      ),
      ...ownAliases(site, layers[0]!),
    ];
    return [
      {
        ...setup,
        config: file,
        aliases,
        extensions: ['js', 'jsx', 'mjs', 'ts', 'tsx', 'vue'],
        generated: /^#(?!(shared|server|layers)\/)|^~icons/,
        builds: SERVER_AND_BROWSER,
        startsAreRoutes: true,
        starts: browserOnlyIf(
          (path) =>
            path.includes('.client.') || (config.ssr === false && !layers.some((one) => isWithin(one.server, path))),
          startsOf(site, layers),
        ),
        autoImports: autoImportsOf(site, layers),
      },
      ...bases.map((layer) => ({ config: layer.file, scope: layer.root, aliases: ownAliases(site, layer) })),
    ];
  },
};

/** The app and the layers of the project that it extends. Earlier ones override later ones. */
async function layersOf(site: Site, top: string): Promise<Layer[]> {
  const layers: Layer[] = [];
  const files = new Set([top]);
  for (const file of files) {
    const [root, config] = [folderOf(file), await site.read(file)];
    // Nuxt 4 takes app/ for the sources if they are there.
    const hasAppFolder = SOURCE_MARKERS.some((name) => site.exists(join(root, `app/${name}`)));
    const sources = site.paths(config.srcDir, root)[0] ?? (hasAppFolder ? join(root, 'app') : root);
    const server =
      site.paths(config.serverDir, root)[0] ?? join(site.exists(join(root, 'server')) ? root : sources, 'server');
    layers.push({ file, root, config, sources, server });
    const folders = [
      ...(file === top ? site.entriesIn(join(root, 'layers')).sort().reverse() : []),
      ...stringsAt(config, 'extends').map(
        (name) => site.project.packages.local(name, root)?.folder ?? site.path(name, root),
      ),
    ];
    for (const folder of folders) files.add(site.locate('./nuxt.config', folder) ?? top);
  }
  return layers;
}

function ownAliases(site: Site, { root, sources }: Layer): Alias[] {
  return [
    ...aliasesFrom({ '~~': '.', '@@': '.' }, site.anchor(root)),
    ...aliasesFrom({ '~': '.', '@': '.', assets: 'assets', public: 'public' }, site.anchor(sources)),
  ];
}

function startsOf(site: Site, layers: readonly Layer[]): Start[] {
  // A file overrides its namesakes in later layers, and what is left of those loads first.
  const files = (top: 'root' | 'sources' | 'server', folder: string, pattern = /./): string[] => {
    const found = layers.flatMap((layer, rank) =>
      site.files(join(layer[top], folder), pattern).map((path) => ({ path, rank, way: pathBelow(layer[top], path) })),
    );
    const kept = folder === 'plugins' ? found : uniqueBy(found, ({ way }) => way);
    return kept.sort((a, b) => b.rank - a.rank).map(({ path }) => path);
  };
  const [global, named] = partition(files('sources', 'middleware'), (path) => path.includes('.global.'));
  // The router, which imports the global middleware, comes before the app's own plugins.
  const shell = [...global, ...files('sources', 'plugins', TOP_LEVEL), ...files('sources', '.', /^(app|error)\.vue$/i)];
  const sides = ['.client.', '.server.'].map((other) => shell.filter((path) => !path.includes(other)));
  const views = [...files('sources', 'pages'), ...files('sources', 'layouts'), ...named];
  const serverPlugins = files('server', 'plugins');
  return [
    ...uniqueBy(layers[0]!.config.ssr === false ? sides.slice(1) : sides, String).flatMap((side) => [
      ...inOrder(side, "a part of Nuxt's app"),
      ...startsAt(views, 'a Nuxt page, layout or middleware', side),
    ]),
    ...inOrder(serverPlugins, 'a Nitro plugin'),
    ...startsAt(files('server', '.', /^(api|routes|middleware|tasks)\//), 'a Nitro handler', serverPlugins),
    ...startsAt(files('root', 'modules', TOP_LEVEL), 'a Nuxt module'),
  ];
}
