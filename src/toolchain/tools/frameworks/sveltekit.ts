import { partition } from '../../../base/collections.js';
import { baseName } from '../../../base/paths.js';
import { folderAliases, prefixAlias } from '../../aliases.js';
import { originOf, stringsAt, valueAt } from '../../config/unknown.js';
import { browserOnlyIf, inOrder, nestedStarts, startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { readViteSetup } from '../bundlers/vite.js';

export const svelteKit: Tool = {
  name: 'SvelteKit',
  replaces: ['Vite'],
  async read(site) {
    const file = site.config('svelte.config');
    const written = (await site.read(file)).kit;
    if (written === undefined && !(site.dependsOn('@sveltejs/kit') && site.first('src/routes', 'src/lib'))) return [];
    const { setup, plugins } = await readViteSetup(site, 'SvelteKit');
    const kit = written ?? plugins.find((plugin) => originOf(plugin)?.name.endsWith('.sveltekit'));
    const folder = (key: string, usual: string): string => site.path(stringsAt(kit, `files.${key}`)[0] ?? usual);

    const hooks = (side: string): string[] => [
      folder(`hooks.${side}`, `src/hooks.${side}`),
      folder('hooks.universal', 'src/hooks'),
    ];
    const routes = site.files(folder('routes', 'src/routes'), /(^|\/)\+[^/]+$/);
    const [endpoints, pages] = partition(routes, (route) => /\/\+server\.\w+$/.test(route));
    const isSinglePage =
      (await site.exportOf(site.locate('./+layout', folder('routes', 'src/routes')), 'ssr')) === false;
    const why = 'a SvelteKit route';
    return {
      ...setup,
      config: file,
      aliases: [
        prefixAlias('$lib', '.', site.anchor(folder('lib', 'src/lib'))),
        ...folderAliases(valueAt(kit, 'alias'), site.anchor()),
        ...setup.aliases!,
      ],
      generated: /^\$(app|env)\/|^\$service-worker$|(^|\/)\$types(\.js)?$|^~icons/,
      startsAreRoutes: true,
      starts: browserOnlyIf(
        (path) => /hooks\.client|service-worker/.test(path) || (isSinglePage && !/server/.test(baseName(path))),
        [
          ...[hooks('server'), hooks('client')].flatMap((paths) => inOrder(paths, 'a SvelteKit hook')),
          ...startsAt(endpoints, why, hooks('server')),
          ...nestedStarts(pages, /\/\+layout[^/]*$/, why, hooks('server')),
          ...startsAt([folder('serviceWorker', 'src/service-worker')], "SvelteKit's service worker"),
        ],
      ),
    };
  },
};
