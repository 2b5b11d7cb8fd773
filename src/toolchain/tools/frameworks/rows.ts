import { objectOr, stringOr, stringsOf } from '../../../project/json.js';
import { BABEL, BROWSER_BUILD, bundler, ESBUILD, SERVER_AND_BROWSER, WEBPACK } from '../../behaviour.js';
import { itemsIn } from '../../config/unknown.js';
import type { Row } from '../../row.js';

const QUASAR_FOLDERS = ['components', 'layouts', 'pages', 'assets', 'boot', 'stores'];

export const FRAMEWORKS: readonly Row[] = [
  {
    name: 'Docusaurus',
    packages: ['@docusaurus/core'],
    routes: { globs: ['src/pages/**', '!src/pages/**/_*', '!src/pages/**/_*/**'], noun: 'a Docusaurus page' },
    folders: { '@site': '.', '@theme': 'src/theme' },
    setup: {
      generated: /^@(theme(-original|-init)?|docusaurus|generated)\//,
      builds: SERVER_AND_BROWSER,
      loader: WEBPACK,
      compiler: BABEL,
      startsAreRoutes: true,
    },
  },
  {
    name: 'Ember',
    files: ['ember-cli-build'],
    first: ['app/app', 'app/{,instance-}initializers/*', 'app/router', 'app/routes/application'],
    routes: { globs: ['app/{routes,controllers}/**'], noun: 'an Ember route' },
    setup: {
      generated: /(^|\/)config\/environment$/,
      builds: [BROWSER_BUILD],
      // Its own loader runs modules that Babel has made AMD.
      loader: { name: 'Ember', links: 'objects', isBabelStyle: true },
      compiler: BABEL,
      startsAreRoutes: true,
    },
    adjust(_config, site) {
      const name = stringOr(site.manifest.name) ?? 'app';
      const folders = { [`${name}/tests`]: 'tests', [name]: site.first('addon') ? 'addon' : 'app' };
      // Under Vite, a generated module imports all routes at once.
      return site.config('vite.config') ? { folders, first: [], routes: undefined, setup: {} } : { folders };
    },
  },
  {
    name: 'Quasar',
    files: ['quasar.config', 'quasar.conf'],
    aliases: ['build.alias'],
    folders: { src: 'src', app: '.', ...Object.fromEntries(QUASAR_FOLDERS.map((name) => [name, `src/${name}`])) },
    setup: { generated: /^#q-app/, builds: [BROWSER_BUILD], loader: bundler('Quasar'), compiler: ESBUILD },
    adjust: ({ boot }) => ({
      first: [
        ...['src/App.vue', 'src/stores/index', 'src/store/index', 'src/router/index'],
        ...stringsOf(itemsIn(boot).map((item) => objectOr(item).path ?? item)).map((name) => `src/boot/${name}`),
      ],
    }),
  },
];
