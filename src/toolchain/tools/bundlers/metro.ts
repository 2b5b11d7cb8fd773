import { partition } from '../../../base/collections.js';
import { objectOr, stringOr, type JsonObject } from '../../../project/json.js';
import { aliasesFrom } from '../../aliases.js';
import { BABEL, BROWSER_BUILD, NATIVE_BUILDS, NODE_BUILD, type Build, type Loader } from '../../behaviour.js';
import { isCallable, stringsAt, valueAt } from '../../config/unknown.js';
import { nestedStarts, startsAt, type Setup } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

const WEB_BUILD: Build = { name: 'web', conditions: BROWSER_BUILD.conditions, suffixes: ['.web', ''] };
const ROUTE = /\.[jt]sx?$/;

/** React Native's bundler, also under Expo. */
export const metro: Tool = {
  name: 'Metro',
  async read(site) {
    const file = site.config('metro.config');
    if (file === undefined && !site.dependsOn('react-native', 'expo')) return [];
    // A library that merely can be used there is loaded by Node as well.
    const isOptional = valueAt(site.manifest, 'peerDependenciesMeta.react-native.optional') === true;
    if (file === undefined && isOptional) return [{ builds: [NODE_BUILD, ...NATIVE_BUILDS] }];
    const config = await site.read(file);
    const entry = stringOr(site.manifest.main) ?? 'index';
    const routeFolder = site.dependsOn('expo-router') ? routeFolderOf(site, entry) : undefined;
    const files = routeFolder === undefined ? [] : site.files(routeFolder, ROUTE);
    const [handlers, routes] = partition(files, (route) => /\+(api|middleware)\.\w+$/.test(route));
    const isWatchListKnown =
      Array.isArray(config.watchFolders) && config.watchFolders.every((folder) => typeof folder === 'string');
    const extensions = stringsAt(config, 'resolver.sourceExts');
    const app: Setup = {
      config: file,
      aliases: ['resolver.alias', 'resolver.extraNodeModules'].flatMap((path) =>
        aliasesFrom(valueAt(config, path), site.anchor()),
      ),
      extensions: extensions.includes('js') ? extensions : ['js', 'jsx', 'json', 'ts', 'tsx'],
      builds: site.dependsOn('react-native-web') ? [...NATIVE_BUILDS, WEB_BUILD] : NATIVE_BUILDS,
      loader: {
        name: 'Metro',
        links: 'objects',
        isBabelStyle: true,
        hasNoDeadZone: true,
        ...importHandling(site, file, config),
      },
      compiler: BABEL,
      confinedTo: isWatchListKnown
        ? [site.folder, ...site.paths([config.projectRoot, config.watchFolders])]
        : undefined,
      startsAreRoutes: routes.length > 0,
      starts: [
        ...startsAt([site.path(/^(node_modules\/)?expo\/AppEntry/.test(entry) ? 'App' : entry)], "the app's entry"),
        ...nestedStarts(routes, /\/_layout\./, 'an Expo route'),
      ],
    };
    // Each is bundled by itself, for the server.
    const server = { ...app, builds: [NODE_BUILD], starts: startsAt(handlers, 'an Expo API route') };
    return handlers.length > 0 ? [app, server] : app;
  },
};

/** An app with an entry of its own may hand the router any folder, and use `app` for all its code. */
function routeFolderOf(site: Site, entry: string): string | undefined {
  const plugins = [valueAt(site.json(site.first('app.json')), 'expo.plugins')].flat();
  const options: unknown = plugins.find(
    (plugin): plugin is unknown[] => Array.isArray(plugin) && plugin[0] === 'expo-router',
  )?.[1];
  const folder = site.paths(objectOr(options).root)[0] ?? site.first('src/app', 'app');
  return folder !== undefined && (entry.includes('expo-router') || site.files(folder, /^_layout\./).length > 0)
    ? folder
    : undefined;
}

function importHandling(site: Site, file: string | undefined, config: JsonObject): Partial<Loader> {
  const getOptions = valueAt(config, 'transformer.getTransformOptions');
  const isExpo = site.dependsOn('expo') && (file === undefined || !site.dependsOn('@react-native/metro-config'));
  // React Native's own defaults inline, and Expo's do not.
  const options = isCallable(getOptions) ? objectOr(valueAt(getOptions(), 'transform')) : { inlineRequires: !isExpo };
  // A Babel configuration of the project turns imports into require() before Metro's own transform sees them.
  const isLeftToMetro = isExpo || (site.config('babel.config') ?? site.first('.babelrc')) === undefined;
  const isOwnTransform = options.experimentalImportSupport === true && isLeftToMetro;
  return {
    inlines: options.inlineRequires ? (isOwnTransform ? 'all' : 'named') : undefined,
    // Expo has a transform of its own, which keeps bindings live.
    copiesImports: isOwnTransform && !isExpo,
  };
}
