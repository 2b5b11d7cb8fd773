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
    const sources = stringsAt(kit, 'files.src')[0] ?? 'src';
    const folder = (key: string, usual = key): string =>
      site.path(stringsAt(kit, `files.${key}`)[0] ?? `${sources}/${usual}`);

    const hooks = (side: string): string[] => [
      folder(`instrumentation.${side}`),
      folder(`hooks.${side}`),
      folder('hooks.universal', 'hooks'),
    ];
    const routes = site.files(folder('routes'), /(^|\/)\+[^/]+$/);
    const [endpoints, pages] = partition(routes, (route) => /\/\+server\.\w+$/.test(route));
    const isSinglePage = (await site.exportOf(site.locate('./+layout', folder('routes')), 'ssr')) === false;
    const why = 'a SvelteKit route';
    return {
      ...setup,
      config: file,
      aliases: [
        prefixAlias('$lib', '.', site.anchor(folder('lib'))),
        ...folderAliases(valueAt(kit, 'alias'), site.anchor()),
        ...setup.aliases!,
      ],
      generated: /^\$(app|env)\/|^\$service-worker$|(^|\/)\$types(\.js)?$|^~icons/,
      startsAreRoutes: true,
      starts: browserOnlyIf(
        (path) =>
          /hooks\.client|service-worker/.test(path) || (isSinglePage && !/server|\.remote\./.test(baseName(path))),
        [
          ...[hooks('server'), hooks('client')].flatMap((paths) => inOrder(paths, 'a SvelteKit hook')),
          ...startsAt(endpoints, why, hooks('server')),
          ...startsAt(site.files(folder('params'), /^[^/]+$/), 'a matcher of parameters', hooks('server')),
          ...startsAt(
            site.files(site.path(sources), /\.remote\.[jt]s$/),
            'a file of remote functions',
            hooks('server'),
          ),
          ...nestedStarts(pages, /\/\+layout[^/]*$/, why, hooks('server')),
          ...startsAt([folder('serviceWorker', 'service-worker')], "SvelteKit's service worker"),
        ],
      ),
    };
  },
};
