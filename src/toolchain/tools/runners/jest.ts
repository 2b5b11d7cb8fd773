import { regExpOf } from '../../../base/globs.js';
import { folderOf, isWithin, join } from '../../../base/paths.js';
import { kindAt } from '../../../project/file-source.js';
import { objectOr, stringOr, stringsOf, type JsonObject } from '../../../project/json.js';
import { patternAlias, type Anchor } from '../../aliases.js';
import type { Loader } from '../../behaviour.js';
import { optionValues } from '../../commands.js';
import { deepMerge, HAS_UNKNOWN_PART, isWritten, itemsIn, originOf, stringsAt } from '../../config/unknown.js';
import type { Setup } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

export const BABEL_JEST: Loader = { name: 'Jest', links: 'objects', isBabelStyle: true };
export const JEST_TESTS = ['**/__tests__/**', '**/{*.,}{spec,test}.*'];

const SET_UP_KEYS = ['setupFiles', 'setupFilesAfterEnv'];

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
      const folder = file === undefined ? site.folder : folderOf(file);
      const { found, hasOthers } = await site.projects(objectOr(config).projects, folder);
      const isKnown = isWritten(config) && !hasOthers;
      const rest: typeof found =
        found.length === 0 || hasOthers
          ? [{ config: { ...objectOr(config), ...(!isKnown && { [HAS_UNKNOWN_PART]: true }) }, file }]
          : [];
      for (const { config: project, file: own = file } of [...found, ...rest]) {
        const base = own === undefined ? folder : folderOf(own);
        const root = site.paths(project.rootDir, base)[0] ?? base;
        const name = stringOr(project.preset)?.replace('<rootDir>', '.');
        const preset =
          name === undefined ? undefined : (site.locate(`${name}/jest-preset`, root) ?? site.locate(name, root));
        const flags = Object.fromEntries(
          SET_UP_KEYS.map((key) => [key, runs.flatMap((run) => optionValues(run, `--${key}`))]),
        );
        const whole = objectOr(deepMerge(deepMerge(await site.value(preset), project), flags));
        setups.push({ ...setupOf(site, whole, root), config: own, loader: loaderFor(site, whole, isNative) });
      }
    }
    return setups;
  },
};

function loaderFor(site: Site, { preset, transform }: JsonObject, isNative: boolean): Loader {
  if (isNative) return { name: 'Jest', links: 'emitted' };
  const transformers = stringsOf(itemsIn([preset, Object.values(objectOr(transform))])).join();
  if (/ts-jest|preset-angular/.test(transformers)) return { name: 'Jest', links: 'objects' };
  if (transformers.includes('@swc/jest'))
    return { ...BABEL_JEST, exportsGetters: true, hasNoDeadZone: /"es[35]"/.test(JSON.stringify(transform)) };
  return site.dependsOn('react-native', 'expo') ? { ...BABEL_JEST, hasNoDeadZone: true } : BABEL_JEST;
}

function setupOf(site: Site, config: JsonObject, root: string): Setup {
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
  // Where every script names folders, Jest runs nothing outside them.
  const chosen = site.runs('jest').map((run) =>
    site
      .pathsIn(run, [])
      .map((path) => join(run.cwd, path))
      .filter((path) => kindAt(site.project.source, path) === 'folder'),
  );
  const roots =
    chosen.length > 0 && chosen.every(({ length }) => length > 0)
      ? chosen.flat()
      : config.roots === undefined
        ? [root]
        : paths('roots');
  const includes = (file: string): boolean =>
    roots.some((folder) => isWithin(folder, file)) &&
    (named.length > 0 ? named.some((pattern) => pattern.test(`/${file}`)) : matchesGlob(file)) &&
    !ignored.some((pattern) => pattern.test(`/${file}`));
  const isReadable =
    !config[HAS_UNKNOWN_PART] &&
    !itemsIn(SET_UP_KEYS.map((key) => config[key])).some(originOf) &&
    config.automock !== true;
  return {
    aliases: Object.entries(objectOr(config.moduleNameMapper)).flatMap(([source, target]) => {
      const pattern = source === HAS_UNKNOWN_PART ? undefined : regExpOf(source);
      return pattern ? patternAlias(pattern, target, anchor, true) : [];
    }),
    moduleFolders: paths('modulePaths', 'moduleDirectories').filter((folder) => !folder.includes('node_modules')),
    tests: {
      includes,
      setUp: isReadable ? paths(...SET_UP_KEYS) : undefined,
      helpers: paths('globalSetup', 'globalTeardown'),
    },
  };
}
