import { join } from '../../../base/paths.js';
import { objectOr } from '../../../project/json.js';
import { originOf } from '../../config/unknown.js';
import { browserOnlyIf, inOrder, startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { readViteSetup } from '../bundlers/vite.js';

export const tanStackStart: Tool = {
  name: 'TanStack Start',
  replaces: ['Vite'],
  async read(site) {
    if (!site.dependsOn('@tanstack/react-start', '@tanstack/solid-start')) return [];
    const { setup, plugins } = await readViteSetup(site, 'TanStack Start');
    const options = objectOr(plugins.find((plugin) => originOf(plugin)?.name.endsWith('.tanstackStart')));
    const sources = site.paths(options.srcDirectory)[0] ?? site.path('src');
    const entry = (name: string): string =>
      site.paths(objectOr(options[name]).entry, sources)[0] ?? join(sources, name);
    if (!site.locate(`./${entry('router')}`, '')) return [];
    const routes = site.paths(objectOr(options.router).routesDirectory, sources)[0] ?? join(sources, 'routes');
    const shell = [entry('server'), entry('router'), join(routes, '__root')];
    return {
      ...setup,
      startsAreRoutes: true,
      starts: [
        ...inOrder([...shell, entry('start')], 'loaded by TanStack Start'),
        ...browserOnlyIf(
          () => true,
          startsAt([entry('client')], "TanStack Start's entry in the browser", [entry('router')]),
        ),
        // A name that starts with a dash makes no route.
        ...startsAt(site.files(routes, /^(?!(.*\/)?-)/), 'a route', shell),
      ],
    };
  },
};
