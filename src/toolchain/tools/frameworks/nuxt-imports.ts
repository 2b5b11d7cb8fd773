// Where Nuxt finds the names and tags that files use without importing them.
import { baseName, folderOf, isWithin, join, pathBelow } from '../../../base/paths.js';
import { wordsOf } from '../../../base/wording.js';
import { hasHint } from '../../../libraries/path-hints.js';
import { objectOr, stringOr, type JsonObject } from '../../../project/json.js';
import { itemsIn, stringsAt, valueAt } from '../../config/unknown.js';
import type { AutoImports } from '../../setup.js';
import type { Site } from '../../site.js';

export interface Layer {
  file: string;
  config: JsonObject;
  root: string;
  sources: string;
  server: string;
}

export function autoImportsOf(site: Site, layers: readonly Layer[]): AutoImports[] {
  const { config } = layers[0]!;
  const scan = (foldersOf: (layer: Layer) => string[]): string[] =>
    layers.flatMap((layer) => {
      const folders = [...foldersOf(layer), join(layer.root, 'shared/{utils,types}')];
      return site
        .glob(
          folders.flatMap((folder) => [folder, `${folder}/*`]),
          '',
        )
        .filter((file) => /\.[cm]?[jt]sx?$/.test(file));
    });
  const below = (top: (layer: Layer) => string) => (file: string) => layers.some((layer) => isWithin(top(layer), file));
  const hasPinia = layers.some((layer) => stringsAt(layer.config, 'modules').includes('@pinia/nuxt'));
  const appFolders = (layer: Layer): string[] => {
    const stores = stringsAt(layer.config, 'pinia.storesDirs');
    const usual = valueAt(layer.config, 'imports.scan') === false ? [] : ['composables', 'utils'];
    const written = [
      ...usual,
      ...stringsAt(layer.config, 'imports.dirs'),
      ...(stores.length > 0 || !hasPinia ? stores : ['stores']),
    ];
    return written.map((folder) => pathOf(site, layer, folder));
  };
  const isOfBuild = (file: string): boolean =>
    below(({ root }) => join(root, 'modules'))(file) ||
    layers.some((layer) => layer.file === file) ||
    hasHint(file, 'configuration');
  const isOnRequest = valueAt(config, 'imports.autoImport') === false;
  return [
    { appliesTo: below(({ server }) => server), files: scan(({ server }) => [join(server, 'utils/**')]), isOnRequest },
    { appliesTo: below(({ root }) => join(root, 'shared')), files: scan(() => []), isOnRequest },
    {
      appliesTo: (file) => below(({ sources }) => sources)(file) && !isOfBuild(file),
      files: scan(appFolders),
      components: new Map(layers.flatMap((layer) => componentsOf(site, layer)).reverse()),
      isOnRequest,
    },
  ];
}

function pathOf(site: Site, { root, sources }: Layer, written: string): string {
  return site.path(written.replace(/^[~@]+\//, './'), /^(~~|@@)/.test(written) ? root : sources);
}

function componentsOf(site: Site, layer: Layer): [name: string, file: string][] {
  const { components = true } = layer.config;
  const usual = ['components/islands', 'components/global', 'components'];
  const folders = itemsIn(components === true ? usual : (objectOr(components).dirs ?? components)).flatMap((item) => {
    const { path = item, prefix, pathPrefix } = objectOr(item);
    return typeof path === 'string'
      ? { top: pathOf(site, layer, path), prefix: stringOr(prefix) ?? '', pathPrefix }
      : [];
  });
  folders.sort((a, b) => b.top.length - a.top.length);
  return folders.flatMap(({ top, prefix, pathPrefix }) =>
    site
      .files(top, /./)
      .filter((file) => folders.find((folder) => isWithin(folder.top, file))!.top === top)
      .map((file): [string, string] => {
        const stem = baseName(file).replace(/(\.(client|server|global|island))*\.\w+$/, '');
        const name = stem !== 'index' ? stem : pathPrefix === false ? baseName(folderOf(file)) : '';
        return [tagOf(`${prefix}/${pathPrefix === false ? '' : folderOf(pathBelow(top, file))}`, name), file];
      }),
  );
}

/** The folders go in front of the name, as far as it does not repeat them: `form/FormInput` is `forminput`. */
function tagOf(folders: string, name: string): string {
  const [before, own] = [wordsOf(folders), wordsOf(name)];
  const repeated = before.findIndex((_, start) => before.slice(start).every((word, index) => word === own[index]));
  return [...(repeated < 0 ? before : before.slice(0, repeated)), ...own].join('');
}
