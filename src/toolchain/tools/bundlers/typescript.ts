import { stringsOf } from '../../../project/json.js';
import type { Setup } from '../../setup.js';
import type { Tool } from '../../tool.js';

const MAIN_NAME = /(^|\/)[jt]sconfig(\.base)?\.json$/;

/** Each tsconfig beside the main one that resolves in a way of its own is a build. */
export const typeScript: Tool = {
  name: 'TypeScript',
  read(site) {
    if (!site.exists(site.path('tsconfig.json'))) return [];
    const configs = site.project.tsconfigs.allIn(site.folder).filter(({ file }) => !MAIN_NAME.test(file));
    return configs.flatMap(({ file, options }): Setup | [] => {
      const [suffixes, conditions] = [stringsOf(options.moduleSuffixes), stringsOf(options.customConditions)];
      if (suffixes.length + conditions.length === 0) return [];
      const name = [...suffixes, ...conditions].filter(Boolean).join('+').replaceAll('.', '');
      return {
        config: file,
        extraBuild: { name, conditions, suffixes: suffixes.length > 0 ? suffixes : [''], isOwnConfig: true },
      };
    });
  },
};
