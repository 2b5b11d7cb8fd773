import { optionValues, variablesOf } from '../../commands.js';
import { stringsAt } from '../../config/unknown.js';
import type { Setup } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { loaderWithHooks } from './mocha.js';

export const jasmine: Tool = {
  name: 'Jasmine',
  async read(site) {
    const runs = site.runs('jasmine');
    const usual = site.first(...['mjs', 'json', 'js'].map((type) => `spec/support/jasmine.${type}`));
    const setups: Setup[] = [];
    for (const run of runs.length > 0 || usual === undefined ? runs : [undefined]) {
      const options = (name: string): string[] => (run ? optionValues(run, name) : []);
      const file = site.paths([options('--config'), variablesOf(run).JASMINE_CONFIG_PATH])[0] ?? usual;
      const config = await site.read(file);
      const folder = site.paths(config.spec_dir)[0] ?? site.folder;
      const given = run ? site.pathsIn(run, ['--config', '--helper', '--require', '--reporter']) : [];
      const specs = given.length > 0 ? site.glob(given) : site.glob(stringsAt(config, 'spec_files'), folder);
      const ranks = new Map(specs.map((spec, index) => [spec, index]));
      const hooks = [...stringsAt(config, 'requires'), ...options('--require')];
      const helpers = [...site.glob(stringsAt(config, 'helpers'), folder), ...site.glob(options('--helper'))];
      setups.push({
        config: file,
        loader: loaderWithHooks([...hooks, ...helpers, ...(run?.words ?? [])]),
        tests: {
          includes: (test) => ranks.has(test) && !helpers.includes(test),
          rankOf: (test) => ranks.get(test)!,
          setUp: [...site.paths(hooks), ...helpers],
          shareModules: options('--parallel').length === 0,
        },
      });
    }
    return setups;
  },
};
