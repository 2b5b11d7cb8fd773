import { compareText, firstFound } from '../../../base/collections.js';
import { folderOf } from '../../../base/paths.js';
import { objectOr, stringsOf, type JsonObject } from '../../../project/json.js';
import { aliasesFrom } from '../../aliases.js';
import { BABEL, BROWSER_BUILD, ESBUILD, NODE_BUILD, SWC, WEBPACK, withConditions } from '../../behaviour.js';
import { optionValues, type Invocation } from '../../commands.js';
import {
  deepMerge,
  isCallable,
  isWritten,
  itemsIn,
  stringsAt,
  unknownValue,
  valueAt,
  valuesAt,
} from '../../config/unknown.js';
import { inEachMode } from '../../modes.js';
import { inOrder, startsAt, type Setup, type Start } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

const PROGRAMS = ['webpack', 'webpack-cli', 'webpack-dev-server', 'rspack'];
/** By a word in the name of a loader. The first that occurs decides. */
const COMPILERS = { 'ts-loader': undefined, esbuild: ESBUILD, swc: SWC, babel: BABEL };

/** Rspack reads the same configuration. */
export const webpack: Tool = {
  name: 'webpack',
  async read(site) {
    const runs = site.runs(...PROGRAMS);
    const usual = site.config('webpack.config', 'webpack.config.babel', 'rspack.config');
    let files = site.configs(runs, usual);
    // Then a program of the project's own hands them to webpack.
    if (files.length === 0 && (site.dependsOn('webpack', '@rspack/core') || !site.first('package.json')))
      files = scatteredConfigs(site);
    const given = runs.flatMap((run) => optionValues(run, '--entry'));
    if (files.length === 0 && runs.length > 0) {
      const starts = startsAt(site.paths(given.length > 0 ? given : 'src'), "webpack's entry");
      return { ...webpackSetup(site, {}), starts };
    }
    const setups: Setup[] = [];
    for (const file of files) {
      const read = async (run?: Invocation): Promise<Setup[]> =>
        (await configsIn(site, file, run)).map((config) => {
          const context = site.paths(config.context)[0] ?? site.folder;
          const setup = { ...webpackSetup(site, config), config: file };
          const entry = config.entry ?? (given.length > 0 ? given : file === usual ? './src' : undefined);
          // A host loads what Module Federation exposes without the entry.
          const entries = [entry, ...itemsIn(valuesAt(config, 'plugins.exposes'))];
          return { ...setup, starts: entries.flatMap((one) => entryStarts(site, one, context, setup)) };
        });
      setups.push(...(await inEachMode(file, usual, runs, read)));
    }
    return setups;
  },
};

/** Each merged into those that it extends. */
async function configsIn(site: Site, file: string, run?: Invocation, outer: string[] = []): Promise<JsonObject[]> {
  const options = (name: string): string[] => (run ? optionValues(run, name) : []);
  const settings = options('--env').map((word): [string, unknown] => [word.split('=')[0]!, word.split('=')[1] ?? true]);
  const env = settings.length > 0 ? Object.fromEntries(settings) : { production: true };
  const configs: JsonObject[] = [];
  for (const config of itemsIn(
    await site.valueFor(run, file, env, { mode: options('--mode')[0] ?? 'production', env }),
  )) {
    const bases: unknown[] = [];
    for (const name of stringsAt(config, 'extends')) {
      const base = site.locate(name, folderOf(file));
      if (base !== undefined && !outer.includes(base))
        bases.push(...(await configsIn(site, base, run, [...outer, file])));
    }
    configs.push(objectOr([...bases, config].reduce((merged, next) => deepMerge(merged, next))));
  }
  return configs;
}

function scatteredConfigs(site: Site): string[] {
  return ['', 'config', 'build', 'webpack', 'config/webpack']
    .flatMap((folder) => site.entriesIn(site.path(folder)))
    .filter((file) => /(^|\/)webpack\.[\w.-]+\.[cm]?[jt]s$|(^|\/)config\/webpack\.config\.js$/.test(file))
    .sort(compareText);
}

/** Each file of an entry point loads after those before it, and after the entry points that it depends on. */
export function entryStarts(
  site: Site,
  entry: unknown,
  context: string,
  { config, aliases = [], moduleFolders = [] }: Setup,
): Start[] {
  const value = isCallable(entry) ? entry() : entry;
  const points = isWritten(value) ? value : { main: value };
  const pathOf = (written: string): string => {
    if (/^[./]/.test(written)) return site.path(written, context);
    const [target] = [firstFound(aliases, (alias) => alias.apply(written))].flat();
    if (typeof target === 'object' && 'path' in target) return target.path;
    return firstFound(moduleFolders, (folder) => site.locate(`./${written}`, folder)) ?? site.path(written, context);
  };
  const filesOf = (point: unknown): string[] => stringsOf(itemsIn(objectOr(point).import ?? point)).map(pathOf);
  return Object.values(points).flatMap((point) => {
    const before = stringsAt(point, 'dependOn').flatMap((name) => filesOf(points[name]));
    return inOrder([...before, ...filesOf(point)], `an entry of ${config}`).slice(before.length);
  });
}

/** What every tool that is built on webpack takes from its configuration. */
export function webpackSetup(site: Site, config: JsonObject, name = 'webpack'): Setup {
  const written = stringsAt(config, 'resolve.extensions');
  const endings = written.flatMap((ending) =>
    ending === '...' ? ['js', 'json'] : ending.startsWith('.') ? ending.slice(1) : [],
  );
  const loaders = loaderNames(config.module).join();
  const isForNode = stringsAt(config, 'target').some((target) => /node|electron-main/.test(target));
  return {
    aliases: aliasesFrom(valueAt(config, 'resolve.alias'), site.bundlerAnchor()),
    fallbacks: Object.keys(objectOr(valueAt(config, 'resolve.fallback'))),
    moduleFolders: site.paths(
      stringsAt(config, 'resolve.modules').filter((folder) => !folder.includes('node_modules')),
    ),
    extensions: endings.length > 0 ? endings : undefined,
    builds: [
      withConditions(
        isForNode ? NODE_BUILD : BROWSER_BUILD,
        stringsAt(config, 'resolve.conditionNames').filter((name) => !/^(import|require)$/.test(name)),
      ),
    ],
    // ts-loader leaves the files as the tsconfig has them made.
    loader: loaders.includes('ts-loader') ? { ...WEBPACK, name, links: 'emitted' } : { ...WEBPACK, name },
    compiler: Object.entries(COMPILERS).find(([loader]) => loaders.includes(loader))?.[1],
  };
}

function loaderNames(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return [value];
  if (depth > 6 || typeof value !== 'object' || value === null) return [];
  return Object.values(value).flatMap((inner) => loaderNames(inner, depth + 1));
}

/** Hands a hook such as `webpack(config)` a configuration to change, and returns what it leaves. */
export function afterHook(hook: unknown, ...args: unknown[]): JsonObject {
  if (!isCallable(hook)) return objectOr(hook);
  const config = unknownValue();
  const result = hook(config, ...args);
  return objectOr(result === config ? config : deepMerge(config, result));
}
