import { regExpOf } from '../../../base/globs.js';
import { objectOr, stringOr } from '../../../project/json.js';
import { patternAlias, prefixAlias } from '../../aliases.js';
import { BABEL, BABEL_IN_NODE, NODE_BUILD } from '../../behaviour.js';
import { itemsIn, stringsAt, unknownValue, valueAt } from '../../config/unknown.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

/** Whether the package's files are made CommonJS by Babel's own command. */
export function buildsWithBabel(site: Site): boolean {
  return site.manifest.type !== 'module' && site.runs('babel').length > 0;
}

/** Its module resolver rewrites imports before any other tool sees them. */
export const babel: Tool = {
  name: 'Babel',
  async read(site) {
    const file =
      site.config('babel.config', '.babelrc') ?? site.first('babel.config.json', '.babelrc', '.babelrc.json');
    const config = file === undefined ? site.manifest.babel : await site.value(file, unknownValue());
    const plugins = ['plugins', 'env.production.plugins'].flatMap((path) => [valueAt(config, path)].flat());
    const resolver = plugins.find(
      (plugin) => Array.isArray(plugin) && stringOr(plugin[0])?.endsWith('module-resolver'),
    );
    const removesTypes = stringsAt(config, 'presets').some((preset) => preset.endsWith('typescript'));
    const build = buildsWithBabel(site)
      ? [{ config: file, builds: [NODE_BUILD], loader: BABEL_IN_NODE, compiler: BABEL }]
      : removesTypes
        ? [{ config: file, compiler: BABEL }]
        : [];
    if (!resolver) return build;
    const { alias, root, cwd } = objectOr((resolver as unknown[])[1]);
    const base = cwd === 'babelrc' || cwd === 'packagejson' ? site.folder : (site.paths(cwd)[0] ?? site.folder);
    const anchor = site.bundlerAnchor(base);
    const aliases = itemsIn(alias).flatMap((table) =>
      Object.entries(objectOr(table)).map(([name, target]) => {
        const pattern = /^\^|\$$/.test(name) ? regExpOf(name) : undefined;
        return pattern ? patternAlias(pattern, target, anchor, true) : prefixAlias(name, target, anchor);
      }),
    );
    return [...build, { config: file, aliases, moduleFolders: site.paths(root, base) }];
  },
};
