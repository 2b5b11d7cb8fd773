import { isWithin, join, pathBelow, withoutExtension } from '../../../base/paths.js';
import { objectOr } from '../../../project/json.js';
import { BABEL_IN_NODE, NODE, type Loader } from '../../behaviour.js';
import { optionValues } from '../../commands.js';
import { deepMerge, stringsAt } from '../../config/unknown.js';
import type { Tool } from '../../tool.js';
import { TSX } from '../runtimes/tsx.js';

const VALUED_OPTIONS =
  '-r --require --file --config -R --reporter -t --timeout -u --ui -g --grep --ignore --exclude --extension --spec --import -n --node-option'.split(
    ' ',
  );

export const mocha: Tool = {
  name: 'Mocha',
  async read(site) {
    const runs = site.runs('mocha', '_mocha', 'ts-mocha');
    const [file] = site.configs(
      runs,
      site.config('.mocharc') ?? site.first('.mocharc.yaml', '.mocharc.yml', '.mocharc.jsonc', '.mocharc.json'),
    );
    if (file === undefined && runs.length === 0 && site.manifest.mocha === undefined) return [];
    const config = objectOr(deepMerge(site.manifest.mocha, await site.value(file)));
    const bareRun = { origin: '', cwd: site.folder, program: 'mocha', words: [], args: [], nodeOptions: [] };
    return (runs.length > 0 ? runs : [bareRun]).map((run) => {
      const values = (key: string, ...flags: string[]): string[] => [
        ...stringsAt(config, key),
        ...optionValues(run, `--${key}`, ...flags),
      ];
      const specs = [...values('spec'), ...site.pathsIn(run, VALUED_OPTIONS)];
      const below = config.recursive === true || run.args.includes('--recursive') ? '**' : '*';
      const ignored = values('ignore', '--exclude').map((glob) => `!${glob}`);
      const matchers = (specs.length > 0 ? specs : ['test']).map((spec) =>
        site.matcher([spec, `${spec.replace(/\/$/, '')}/${below}`, ...ignored], run.cwd),
      );
      // Compiled tests are named by their output.
      const outputs = site.project.tsconfigs
        .outputsIn(site.folder)
        .flatMap(({ outDir, sourceDirs }) => sourceDirs.map((folder) => ({ outDir, folder })));
      const rankOf = (test: string): number => {
        const compiled = outputs
          .filter(({ folder }) => isWithin(folder, test))
          .map(({ outDir, folder }) => join(outDir, `${withoutExtension(pathBelow(folder, test))}.js`));
        return matchers.findIndex((matches) => [test, ...compiled].some(matches));
      };
      const hooks = values('require', '-r', '--import');
      return {
        config: file,
        loader: loaderWithHooks(hooks),
        tests: {
          includes: (test: string) => rankOf(test) >= 0,
          rankOf,
          setUp: site.paths([...hooks, ...values('file')], run.cwd),
          shareModules: config.parallel !== true && !run.args.includes('--parallel'),
        },
      };
    });
  },
};

/** By the modules that are loaded first to compile the others. */
export function loaderWithHooks(hooks: readonly string[]): Loader {
  if (hooks.some((hook) => hook.startsWith('tsx'))) return TSX;
  return hooks.some((hook) => hook.includes('babel')) ? BABEL_IN_NODE : NODE;
}
