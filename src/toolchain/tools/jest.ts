import { regExpOf } from '../../base/globs.js';
import { folderOf, isWithin } from '../../base/paths.js';
import { objectOr, stringOr, stringsOf, type JsonObject } from '../../project/json.js';
import { patternAlias, type Anchor } from '../aliases.js';
import type { Loader } from '../behaviour.js';
import { deepMerge, isWritten, itemsIn, originOf, stringsAt } from '../config/unknown.js';
import type { Setup } from '../setup.js';
import type { Site } from '../site.js';
import type { Tool } from '../tool.js';

export const BABEL_JEST: Loader = { name: 'Jest', links: 'objects', isBabelStyle: true };
export const JEST_TESTS = ['**/__tests__/**', '**/{*.,}{spec,test}.*'];

export const jest: Tool = {
  name: 'Jest',
  async read(site) {
    const runs = site.runs('jest');
    const files = site.configs(runs, site.config('jest.config') ?? site.first('jest.config.json'));
    const isInManifest =
      site.manifest.jest !== undefined || (files.length === 0 && (runs.length > 0 || site.dependsOn('jest')));
    const isNative = runs.some(({ words }) => words.some((word) => word.includes('--experimental-vm-modules')));
    const setups: Setup[] = [];
    for (const file of isInManifest ? [undefined, ...files] : files) {
      const config = file === undefined ? (site.manifest.jest ?? {}) : await site.value(file);
      const projects = itemsIn(objectOr(config).projects).filter(isWritten);
      for (const project of projects.length > 0 ? projects : [config]) {
        const root =
          site.paths(objectOr(project).rootDir, folderOf(file ?? site.path('package.json')))[0] ??
          folderOf(file ?? site.path('package.json'));
        const name = stringOr(objectOr(project).preset)?.replace('<rootDir>', '.');
        const preset =
          name === undefined ? undefined : (site.locate(`${name}/jest-preset`, root) ?? site.locate(name, root));
        const whole = objectOr(deepMerge(await site.value(preset), project));
        setups.push({
          ...setupOf(site, whole, root, isWritten(project)),
          config: file,
          loader: loaderFor(site, whole, isNative),
        });
      }
    }
    return setups;
  },
};

function loaderFor(site: Site, { preset, transform }: JsonObject, isNative: boolean): Loader {
  if (isNative) return { name: 'Jest', links: 'emitted' };
  const transformers = stringsOf(itemsIn([preset, Object.values(objectOr(transform))])).join();
  if (/ts-jest|preset-angular/.test(transformers)) return { name: 'Jest', links: 'objects' };
  return site.dependsOn('react-native', 'expo') ? { ...BABEL_JEST, hasNoDeadZone: true } : BABEL_JEST;
}

function setupOf(site: Site, config: JsonObject, root: string, isRead: boolean): Setup {
  const local = (written: string): string => written.replace(/^<rootDir>\/?/, './');
  const paths = (...keys: string[]): string[] =>
    keys.flatMap((key) => stringsAt(config, key)).map((path) => site.path(local(path), root));
  const patterns = (key: string): RegExp[] =>
    stringsAt(config, key).flatMap(
      (source) => regExpOf(source.replace('<rootDir>', `^/${root}`.replace(/\/$/, ''))) ?? [],
    );
  const anchor: Anchor = (target) =>
    /^(<rootDir>|\/)/.test(target) ? site.anchor(root)(local(target)) : { specifier: target };

  const [globs, named, ignored] = [
    stringsAt(config, 'testMatch'),
    patterns('testRegex'),
    patterns('testPathIgnorePatterns'),
  ];
  const matchesGlob = site.matcher(
    globs.length > 0 ? globs.map((glob) => glob.replace('<rootDir>/', '')) : JEST_TESTS,
    root,
  );
  const roots = config.roots === undefined ? [root] : paths('roots');
  const includes = (file: string): boolean =>
    roots.some((folder) => isWithin(folder, file)) &&
    (named.length > 0 ? named.some((pattern) => pattern.test(`/${file}`)) : matchesGlob(file)) &&
    !ignored.some((pattern) => pattern.test(`/${file}`));
  const isReadable =
    isRead && !itemsIn([config.setupFiles, config.setupFilesAfterEnv]).some(originOf) && config.automock !== true;
  return {
    aliases: Object.entries(objectOr(config.moduleNameMapper)).flatMap(([source, target]) => {
      const pattern = regExpOf(source);
      return pattern ? patternAlias(pattern, target, anchor, true) : [];
    }),
    moduleFolders: paths('modulePaths', 'moduleDirectories').filter((folder) => !folder.includes('node_modules')),
    tests: {
      includes,
      setUp: isReadable ? paths('setupFiles', 'setupFilesAfterEnv') : undefined,
      helpers: paths('globalSetup', 'globalTeardown'),
    },
  };
}
