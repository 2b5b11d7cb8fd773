import { partition, unique } from '../../../base/collections.js';
import { join } from '../../../base/paths.js';
import { isObject, objectOr, stringsOf, type JsonObject } from '../../../project/json.js';
import { aliasesFrom } from '../../aliases.js';
import {
  BROWSER_BUILD,
  bundler,
  ESBUILD,
  NODE_BUILD,
  SERVER_AND_BROWSER,
  SWC,
  withConditions,
} from '../../behaviour.js';
import { operandsOf, optionValues, type Invocation } from '../../commands.js';
import { itemsIn, originOf, stringsAt, valueAt, valuesAt } from '../../config/unknown.js';
import { manualChunksOf, preservesModules } from '../../manual-chunks.js';
import { inEachMode } from '../../modes.js';
import { pageStarts } from '../../pages.js';
import { inOrder, startsAt, type Setup } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

export const VITE_ENVIRONMENT = { command: 'build', mode: 'production' };
const INPUTS = ['input', 'build.rollupOptions.input', 'build.rolldownOptions.input', 'build.lib.entry', 'build.ssr'];
const EXTENSIONS = ['mjs', 'js', 'mts', 'ts', 'jsx', 'tsx', 'json'];

export const vite: Tool = {
  name: 'Vite',
  async read(site) {
    const runs = site.runs('vite');
    const usual = site.config('vite.config');
    const files = site.configs(runs, usual);
    // Many packages have Vite only for their tests.
    const isUsed = runs.length > 0 || (site.dependsOn('vite') && site.first('index.html') !== undefined);
    const named = runs.flatMap((run) => operandsOf(run, []).map((word) => join(run.cwd, word)));
    const setups: Setup[] = [];
    for (const file of files.length === 0 && isUsed ? [undefined] : files) {
      const read = async (run?: Invocation): Promise<Setup[]> => {
        const [mode = 'production'] = run ? optionValues(run, '--mode', '-m') : [];
        const isSsrBuild = run?.args.some((word) => /^--ssr(=|$)/.test(word)) ?? false;
        const config = objectOr(await site.valueFor(run, file, { ...VITE_ENVIRONMENT, mode, isSsrBuild }));
        const root =
          site.paths(config.root)[0] ?? named.find((folder) => site.exists(join(folder, 'index.html'))) ?? site.folder;
        const [ssr] = isSsrBuild ? optionValues(run!, '--ssr').filter((word) => !word.startsWith('-')) : [];
        const whole = ssr === undefined ? config : { ...config, input: undefined, build: { ssr } };
        return viteBuilds(site, whole, file, root, { isForServer: isSsrBuild });
      };
      setups.push(...(await inEachMode(file, usual, runs, read)));
    }
    return setups;
  },
};

/** What a configuration builds: for itself, and for each of its environments. */
export function viteBuilds(
  site: Site,
  config: JsonObject,
  file: string | undefined,
  root: string,
  { isForServer = false, usualInputs = [] }: { isForServer?: boolean; usualInputs?: string[] } = {},
): Setup[] {
  const environments = Object.entries(objectOr(config.environments));
  return [['', config] as const, ...environments].map(([name, part]) => {
    const inputs = [...INPUTS, 'plugins.exposes']
      .flatMap((key) => valuesAt(part, key))
      .flatMap((input) => itemsIn(isObject(input) ? Object.values(input) : input))
      .flatMap((input) => stringsOf(objectOr(input).import ?? input))
      // Some are taken from the root, and some from the working folder.
      .map((input) => (site.exists(site.path(input)) ? site.path(input) : site.path(input, root)));
    const isOnServer = name === '' ? isForServer || Boolean(valueAt(config, 'build.ssr')) : name !== 'client';
    const pages = name !== '' || isOnServer ? [] : site.entriesIn(root).filter((path) => path.endsWith('.html'));
    const all = unique([...(inputs.length > 0 ? inputs : site.paths(usualInputs)), ...pages.sort()]);
    const [documents, scripts] = partition(all, (path) => path.endsWith('.html'));
    // In a chunk that entries share, the first of them decides the order.
    const sharesChunks = !['rollupOptions', 'rolldownOptions'].some((key) =>
      preservesModules(valueAt(part, `build.${key}.output`)),
    );
    const starts = [
      ...(sharesChunks ? inOrder : startsAt)(scripts, `an entry of ${file ?? 'Vite'}`),
      ...documents.flatMap((path) => pageStarts(site, path, root)),
    ];
    const builds = [withConditions(isOnServer ? NODE_BUILD : BROWSER_BUILD, stringsAt(part, 'resolve.conditions'))];
    return { ...viteSetup(site, config, root), config: file, starts, builds };
  });
}

/** What every tool that is built on Vite takes from its configuration. */
export function viteSetup(site: Site, config: JsonObject, root: string, name = 'Vite'): Setup {
  const extensions = stringsAt(config, 'resolve.extensions').map((extension) => extension.slice(1));
  const plugins = itemsIn(config.plugins).map((plugin) => originOf(plugin)?.name ?? '');
  // From version 8, Vite compiles with Oxc, which writes decorator metadata as SWC does.
  const hasRolldown = (site.project.packages.versionOf('vite', site.folder)?.major ?? 0) >= 8;
  const hasMetadata = hasRolldown || plugins.some((plugin) => /swc|typescript|angular/.test(plugin));
  return {
    aliases: aliasesFrom(valueAt(config, 'resolve.alias'), site.bundlerAnchor(root)),
    extensions: extensions.length > 0 ? extensions : EXTENSIONS,
    urlRoot: root,
    generated: /^~(icons|pages|react-pages)|^\/@(vite|id|react-refresh)/,
    loader: bundler(name),
    manualChunks: hasRolldown ? undefined : manualChunksOf(site, valueAt(config, 'build.rollupOptions.output'), root),
    compiler: hasMetadata ? SWC : ESBUILD,
  };
}

/** For frameworks that keep Vite's own configuration file. */
export async function readViteSetup(site: Site, name: string): Promise<{ setup: Setup; plugins: unknown[] }> {
  const config = await site.read(site.config('vite.config'), VITE_ENVIRONMENT);
  return {
    setup: { ...viteSetup(site, config, site.folder, name), builds: SERVER_AND_BROWSER },
    plugins: itemsIn(config.plugins),
  };
}
