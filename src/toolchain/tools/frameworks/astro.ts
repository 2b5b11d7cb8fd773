import { join } from '../../../base/paths.js';
import { objectOr } from '../../../project/json.js';
import { SERVER_AND_BROWSER } from '../../behaviour.js';
import { startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { viteSetup } from '../bundlers/vite.js';

export const astro: Tool = {
  name: 'Astro',
  replaces: ['Vite'],
  async read(site) {
    const file = site.config('astro.config');
    if (file === undefined && !(site.dependsOn('astro') && site.first('src/pages'))) return [];
    const config = await site.read(file);
    const sources = site.paths(config.srcDir)[0] ?? site.path('src');
    const middleware = [join(sources, 'middleware')];
    // A name that starts with an underscore makes no page.
    const pages = site.files(join(sources, 'pages'), /^(?!(.*\/)?_).*\.(astro|[jt]s)$/);
    return {
      ...viteSetup(site, objectOr(config.vite), site.folder, 'Astro'),
      config: file,
      builds: SERVER_AND_BROWSER,
      startsAreRoutes: true,
      starts: [
        ...startsAt([...middleware, join(sources, 'actions'), join(sources, 'content.config')], 'loaded by Astro'),
        ...startsAt(pages, 'an Astro page', middleware),
      ],
    };
  },
};
