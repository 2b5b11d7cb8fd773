import { join } from '../../../base/paths.js';
import { lastStepOf } from '../../../model/refs.js';
import { objectOr } from '../../../project/json.js';
import { itemsIn, originOf } from '../../config/unknown.js';
import { browserOnlyIf, inOrder, startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { readViteSetup } from '../bundlers/vite.js';

/** Also Remix, which it continues. */
export const reactRouter: Tool = {
  name: 'React Router',
  replaces: ['Vite'],
  async read(site) {
    const file = site.config('react-router.config', 'remix.config');
    if (file === undefined && !site.dependsOn('@react-router/dev', '@remix-run/dev')) return [];
    const { setup, plugins } = await readViteSetup(site, 'React Router');
    const options = [
      await site.read(file),
      ...plugins.filter((plugin) => originOf(plugin)?.name.startsWith('@remix-run/')),
    ];
    const app = site.paths(options.map((part) => objectOr(part).appDirectory))[0] ?? site.path('app');

    const routeTable = await site.value(site.locate('./routes', app));
    const listed = filesNamedIn(routeTable).map((path) => site.path(path, app));
    // Several conventions name routes by their files, and all of them let helpers lie among the routes.
    const found = site
      .files(join(app, 'routes'), /(?<!\.(server|client))\.[jt]sx?$/)
      .filter((route) => !listed.includes(route));
    const isTableWhole =
      listed.length > 0 && !itemsIn(routeTable).some((item) => /routes/i.test(lastStepOf(originOf(item)?.name ?? '')));
    const shell = [join(app, 'entry.server'), join(app, 'root')];
    return {
      ...setup,
      config: file,
      generated: /(^|\/)\+types(\/|$)|^~icons/,
      startsAreRoutes: true,
      starts: browserOnlyIf(
        (path) => path.endsWith('.client') || options.some((part) => objectOr(part).ssr === false),
        [
          ...inOrder(shell, 'loaded by React Router'),
          ...startsAt([join(app, 'entry.client')], "React Router's entry in the browser", [join(app, 'root')]),
          ...startsAt(listed, 'a route', shell),
          ...startsAt(isTableWhole ? [] : found, 'a route', shell).map((start) => ({ ...start, isGuess: true })),
        ],
      ),
    };
  },
};

/** The files in a table of routes, whether written as objects or with `route()`, `index()` and `layout()`. */
function filesNamedIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return /^[^*]+\.[jt]sx?$/.test(value) ? [value] : [];
  if (depth > 20 || typeof value !== 'object' || value === null) return [];
  return (originOf(value)?.args ?? Object.values(value)).flatMap((inner) => filesNamedIn(inner, depth + 1));
}
