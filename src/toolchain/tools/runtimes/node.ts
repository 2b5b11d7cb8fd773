import { join } from '../../../base/paths.js';
import { BABEL, BABEL_IN_NODE, NODE, NODE_BUILD, TYPE_STRIPPING, withConditions } from '../../behaviour.js';
import { optionValues, preloadsOf, type Invocation } from '../../commands.js';
import { itemsIn, stringsAt } from '../../config/unknown.js';
import { scriptStart, type Setup } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { buildsWithBabel } from '../bundlers/babel.js';

export const NODE_PRELOADS = ['-r', '--require', '--import'];
export const NODE_VALUED_OPTIONS = [
  ...NODE_PRELOADS,
  ...'--loader --experimental-loader -C --conditions --env-file --watch-path --test-reporter --tsconfig -P --project -e --eval -p --print'.split(
    ' ',
  ),
];
const WATCHER_VALUED_OPTIONS = '--watch -w --ext --ignore-watch --ignore -i --exec -x --config --delay --signal'.split(
  ' ',
);

const PROGRAMS = [
  'node',
  'nodemon',
  'ts-node',
  'ts-node-dev',
  'ts-node-esm',
  'babel-node',
  'pm2',
  'pm2-runtime',
  'forever',
];

export const node: Tool = {
  name: 'Node',
  async read(site) {
    const setups: Setup[] = [];
    for (const run of site.runs(...PROGRAMS)) {
      if (run.args.some((word) => /^(--test|--check|-c)$/.test(word)) || usesTsx(run)) continue;
      const file = site.programOf(run, [
        ...NODE_VALUED_OPTIONS,
        ...(run.program === 'node' ? [] : WATCHER_VALUED_OPTIONS),
      ]);
      if (file === undefined) continue;
      const hooks = optionValues(run, ...NODE_PRELOADS, '--loader', '--experimental-loader');
      // With no hook that could compile TypeScript, Node strips the types itself.
      const isPlain =
        hooks.every((hook) => /^dotenv|\.[cm]?ts$/.test(hook)) ||
        run.args.some((word) => /-(strip|transform)-types$/.test(word));
      const strips = run.program === 'node' && isPlain && /\.[cm]?ts$/.test(file);
      const usesBabel =
        [run.program, ...hooks].some((word) => word.includes('babel')) ||
        (buildsWithBabel(site) && !site.project.sourceFiles.includes(join(run.cwd, file)));
      const apps = run.program.startsWith('pm2') ? itemsIn((await site.read(join(run.cwd, file))).apps) : [];
      const files = apps.length > 0 ? apps.flatMap((app) => stringsAt(app, 'script')) : [file];
      setups.push({
        builds: [withConditions(NODE_BUILD, optionValues(run, '-C', '--conditions'))],
        loader: usesBabel ? BABEL_IN_NODE : NODE,
        compiler: usesBabel ? BABEL : strips ? TYPE_STRIPPING : undefined,
        starts: files.flatMap((path) => scriptStart(run, path, preloadsOf(run, ...NODE_PRELOADS))),
      });
    }
    return setups;
  },
};

export function usesTsx({ words }: Invocation): boolean {
  return words.some((word) => /(^|[= ])tsx($|[/ ])/.test(word));
}
