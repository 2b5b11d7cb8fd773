import { isWithin, join, pathBelow, withoutExtension } from '../../base/paths.js';
import { objectOr } from '../../project/json.js';
import { NODE } from '../behaviour.js';
import { operandsOf, optionValues } from '../commands.js';
import { deepMerge, stringsAt } from '../config/unknown.js';
import type { Tool } from '../tool.js';
import { TSX } from './tsx.js';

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
    return (runs.length > 0 ? runs : [{ origin: '', cwd: site.folder, words: [], args: [] }]).map((run) => {
      const values = (key: string, ...flags: string[]): string[] => [
        ...stringsAt(config, key),
        ...optionValues(run, `--${key}`, ...flags),
      ];
      const specs = [...values('spec'), ...operandsOf(run, VALUED_OPTIONS)];
      const below = config.recursive === true || run.args.includes('--recursive') ? '**' : '*';
      const globs = (specs.length > 0 ? specs : ['test']).flatMap((spec) => [
        spec,
        `${spec.replace(/\/$/, '')}/${below}`,
      ]);
      const matches = site.matcher([...globs, ...values('ignore', '--exclude').map((glob) => `!${glob}`)], run.cwd);
      // Compiled tests are named by their output.
      const outputs = site.project.tsconfigs
        .outputsIn(site.folder)
        .flatMap(({ outDir, sourceDirs }) => sourceDirs.map((folder) => ({ outDir, folder })));
      const includes = (test: string): boolean =>
        matches(test) ||
        outputs.some(
          ({ outDir, folder }) =>
            isWithin(folder, test) && matches(join(outDir, `${withoutExtension(pathBelow(folder, test))}.js`)),
        );
      const hooks = values('require', '-r', '--import');
      return {
        config: file,
        loader: hooks.some((hook) => hook.startsWith('tsx'))
          ? TSX
          : hooks.some((hook) => hook.includes('babel'))
            ? { name: 'Mocha', links: 'objects', isBabelStyle: true }
            : NODE,
        tests: {
          includes,
          setUp: site.paths([...hooks, ...values('file')], run.cwd),
          shareModules: config.parallel !== true && !run.args.includes('--parallel'),
        },
      };
    });
  },
};
