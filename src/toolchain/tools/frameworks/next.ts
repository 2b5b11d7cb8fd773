import { partition } from '../../../base/collections.js';
import { baseName, isWithin, join } from '../../../base/paths.js';
import { aliasesFrom } from '../../aliases.js';
import { SERVER_AND_BROWSER, SWC } from '../../behaviour.js';
import { stringsAt, unknownValue, valueAt } from '../../config/unknown.js';
import { nestedStarts, startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { afterHook, webpackSetup } from '../bundlers/webpack.js';

const ROUTE =
  /(^|\/)(page|route|layout|template|default|loading|error|global-error|not-found|sitemap|robots)\.[jt]sx?$/;
const SERVER_FILE = /^(middleware|proxy|instrumentation(-client)?)\.[jt]s$/;

export const next: Tool = {
  name: 'Next.js',
  async read(site) {
    const file = site.config('next.config');
    const hasRoutes = site.first('app', 'pages', 'src/app', 'src/pages') !== undefined;
    if (file === undefined && !(site.dependsOn('next') && hasRoutes)) return [];
    const config = await site.read(file, 'phase-production-build', { defaultConfig: {} });
    const setup = webpackSetup(site, afterHook(config.webpack, unknownValue()), 'Next.js');
    const turbopack = valueAt(config, 'turbopack.resolveAlias') ?? valueAt(config, 'experimental.turbo.resolveAlias');
    const top = site.first('app', 'pages') === undefined ? site.path('src') : site.folder;

    // A folder whose name starts with an underscore holds no routes.
    const routes = site.files(join(top, 'app'), ROUTE).filter((route) => !/\/_[^/]*\//.test(route.slice(top.length)));
    const [handlers, views] = partition(routes, (route) => /\/(route|sitemap|robots)\.\w+$/.test(route));
    const endings = stringsAt(config, 'pageExtensions');
    const pages = site
      .files(join(top, 'pages'), /./)
      .filter((page) => endings.length === 0 || endings.some((ending) => page.endsWith(`.${ending}`)));
    const [apiPages, viewPages] = partition(pages, (page) => isWithin(join(top, 'pages/api'), page));
    const apps = pages.filter((page) => baseName(page).startsWith('_app.'));
    return {
      ...setup,
      config: file,
      aliases: [...setup.aliases!, ...aliasesFrom(turbopack, site.bundlerAnchor())],
      builds: SERVER_AND_BROWSER,
      compiler: SWC,
      startsAreRoutes: true,
      starts: [
        ...nestedStarts(views, /\/layout\.\w+$/, 'a Next.js route'),
        ...startsAt([...handlers, ...apiPages], 'a Next.js route handler'),
        ...startsAt(viewPages, 'a Next.js page', apps),
        ...startsAt(site.files(top, SERVER_FILE), 'loaded by Next.js'),
      ],
    };
  },
};
