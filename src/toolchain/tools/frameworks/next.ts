import { partition } from '../../../base/collections.js';
import { baseName, folderOf, foldersUpFrom, isWithin, join } from '../../../base/paths.js';
import { objectOr } from '../../../project/json.js';
import { aliasesFrom, type Alias } from '../../aliases.js';
import { BROWSER_BUILD, SERVER_AND_BROWSER, SWC } from '../../behaviour.js';
import { isWritten, stringsAt, unknownValue, valueAt, valuesAt } from '../../config/unknown.js';
import { nestedStarts, startsAt, type Setup } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { afterHook, webpackSetup } from '../bundlers/webpack.js';

const VIEW = 'page|layout|template|default|loading|error|not-found|forbidden|unauthorized|global-error';
/** No layout is loaded before these. */
const HANDLER = 'route|sitemap|robots|manifest|global-not-found|(icon|apple-icon|opengraph-image|twitter-image)\\d?';
const SERVER_FILE = 'middleware|proxy|instrumentation(-client)?';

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

    const endings = stringsAt(config, 'pageExtensions');
    const ending = endings.map((one) => one.replace(/\W/g, '\\$&')).join('|') || '[jt]sx?';
    const named = (start: string, names: string): RegExp => new RegExp(`${start}(${names})\\.(${ending})$`);
    // A folder whose name starts with an underscore holds no routes.
    const routes = (names: string): string[] => site.files(join(top, 'app'), named('^([^_/][^/]*/)*', names));
    // A layout or a boundary loads only around a page.
    const withPages = new Set([
      join(top, 'app'),
      ...routes('page|default').flatMap((page) => foldersUpFrom(folderOf(page))),
    ]);
    const views = routes(VIEW).filter((view) => withPages.has(folderOf(view)));
    const pages = site
      .files(join(top, 'pages'), /./)
      .filter((page) => endings.length === 0 || endings.some((ending) => page.endsWith(`.${ending}`)));
    const [apiPages, viewPages] = partition(pages, (page) => isWithin(join(top, 'pages/api'), page));
    const apps = pages.filter((page) => baseName(page).startsWith('_app.'));
    const targetsIn = (side: string): Alias[] => {
      const entries = Object.entries(objectOr(turbopack)).flatMap(([name, target]): [string, unknown][] => {
        const chosen = isWritten(target) ? target[side] : side === 'default' ? target : undefined;
        return chosen === undefined ? [] : [[name, chosen]];
      });
      return aliasesFrom(Object.fromEntries(entries), site.bundlerAnchor());
    };
    const app: Setup = {
      ...setup,
      config: file,
      aliases: [...setup.aliases!, ...targetsIn('default')],
      builds: SERVER_AND_BROWSER,
      compiler: SWC,
      startsAreRoutes: true,
      starts: [
        ...nestedStarts(views, /\/layout\.[\w.]+$/, 'a Next.js route').map((start) => ({
          ...start,
          hasClientGraph: true,
        })),
        ...startsAt([...routes(HANDLER), ...apiPages], 'a Next.js route handler'),
        ...startsAt(viewPages, 'a Next.js page', apps),
        ...startsAt(
          [
            ...site.files(top, named('^', SERVER_FILE)),
            ...site.paths([config.cacheHandler, valuesAt(config, 'cacheHandlers.*')]),
          ],
          'loaded by Next.js',
        ),
      ],
    };
    return [app, { config: file, onlyIn: BROWSER_BUILD.name, aliases: targetsIn('browser') }];
  },
};
