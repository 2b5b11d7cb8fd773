import { isWithin, join, pathBelow } from '../../../base/paths.js';
import { objectOr } from '../../../project/json.js';
import { aliasesFrom, folderAliases } from '../../aliases.js';
import { SERVER_AND_BROWSER } from '../../behaviour.js';
import { browserOnlyIf, inOrder, startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { viteSetup } from '../bundlers/vite.js';

const SOURCE_MARKERS = ['app.vue', 'App.vue', 'pages', 'components', 'composables', 'layouts', 'plugins', 'utils'];
const TOP_LEVEL = /^[^/]+(\/index)?\.[cm]?[jt]s$/;

export const nuxt: Tool = {
  name: 'Nuxt',
  replaces: ['Vite'],
  async read(site) {
    const file = site.config('nuxt.config');
    if (file === undefined) return [];
    const config = await site.read(file);
    // Nuxt 4 takes app/ for the sources if they are there.
    const hasAppFolder = site.first(...SOURCE_MARKERS.map((name) => `app/${name}`)) !== undefined;
    const sources = site.paths(config.srcDir)[0] ?? (hasAppFolder ? site.path('app') : site.folder);
    const server = site.paths(config.serverDir)[0] ?? site.first('server') ?? join(sources, 'server');
    const [atSources, atRoot] = [site.anchor(sources), site.anchor()];
    const setup = viteSetup(site, objectOr(config.vite), site.folder, 'Nuxt');

    const plugins = site.files(join(sources, 'plugins'), TOP_LEVEL);
    const shell = [...plugins, ...site.files(sources, /^(app|error)\.vue$/i)];
    const serverPlugins = site.files(join(server, 'plugins'), /./);
    return {
      ...setup,
      config: file,
      aliases: [
        ...folderAliases(config.alias, site.bundlerAnchor()),
        ...setup.aliases!,
        ...aliasesFrom(
          { '~~': '.', '@@': '.', '#shared': 'shared', '#server': pathBelow(site.folder, server) },
          atRoot,
        ),
        ...aliasesFrom({ '~': '.', '@': '.', assets: 'assets', public: 'public' }, atSources),
      ],
      extensions: ['js', 'jsx', 'mjs', 'ts', 'tsx', 'vue'],
      generated: /^#(?!(shared|server)\/)|^~icons/,
      builds: SERVER_AND_BROWSER,
      startsAreRoutes: true,
      starts: browserOnlyIf(
        (path) => path.includes('.client.') || (config.ssr === false && !isWithin(server, path)),
        [
          ...inOrder(shell, "a part of Nuxt's app"),
          ...startsAt(site.files(sources, /^(pages|layouts|middleware)\//), 'a Nuxt page, layout or middleware', shell),
          ...inOrder(serverPlugins, 'a Nitro plugin'),
          ...startsAt(site.files(server, /^(api|routes|middleware|tasks)\//), 'a Nitro handler', serverPlugins),
          ...startsAt(site.files(site.path('modules'), TOP_LEVEL), 'a Nuxt module'),
        ],
      ),
    };
  },
};
