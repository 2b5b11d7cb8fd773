import { exactMatcher } from '../../../base/globs.js';
import { isWithin, join } from '../../../base/paths.js';
import { objectOr, stringOr } from '../../../project/json.js';
import { aliasesFrom } from '../../aliases.js';
import { bundler, WEBPACK } from '../../behaviour.js';
import { preloadsOf } from '../../commands.js';
import { itemsIn, stringsAt, unknownValue, valueAt } from '../../config/unknown.js';
import type { Tool } from '../../tool.js';
import { afterHook } from '../bundlers/webpack.js';

/** It imports each story on its own, as a runner does with a test. */
export const storybook: Tool = {
  name: 'Storybook',
  async read(site) {
    const runs = site.runs('storybook', 'start-storybook', 'build-storybook');
    const [folder = site.path('.storybook')] = runs.flatMap((run) => preloadsOf(run, '--config-dir', '-c'));
    const file = site.exists(folder) ? site.locate('./main', folder) : undefined;
    // In React Native, all stories are one bundle.
    if (file === undefined || site.dependsOn('@storybook/react-native')) return [];
    const config = await site.read(file);
    const globs = itemsIn(config.stories).flatMap((item) => {
      const { directory, files } = objectOr(item);
      const glob =
        typeof directory === 'string' ? `${directory}/${stringOr(files) ?? '**/*.stories.*'}` : stringOr(item);
      return glob?.replace(/^(!?)(.*)/, (_, sign: string, path: string) => sign + site.path(path, folder)) ?? [];
    });
    const changes = afterHook(config.viteFinal ?? config.webpackFinal, unknownValue());
    const usesVite = /vite/.test([...stringsAt(config, 'framework'), ...stringsAt(config, 'framework.name')].join());
    return {
      config: file,
      scope: globs.every((glob) => isWithin(site.folder, glob.replace('!', ''))) ? undefined : '',
      aliases: aliasesFrom(valueAt(changes, 'resolve.alias'), site.bundlerAnchor()),
      loader: { ...(usesVite ? bundler('Vite') : WEBPACK), name: 'Storybook' },
      tests: {
        noun: 'story',
        includes: exactMatcher(globs),
        setUp: [...site.paths(config.previewAnnotations), join(folder, 'preview')],
      },
    };
  },
};
