import { NODE, NODE_BUILD, TYPE_STRIPPING, withConditions } from '../behaviour.js';
import { operandsOf, optionValues, preloadsOf, type Invocation } from '../commands.js';
import { scriptStart, type Setup } from '../setup.js';
import type { Tool } from '../tool.js';

export const NODE_PRELOADS = ['-r', '--require', '--import'];
export const NODE_VALUED_OPTIONS = [
  ...NODE_PRELOADS,
  ...'--loader --experimental-loader -C --conditions --env-file --watch-path --test-reporter --tsconfig -P --project -e --eval -p --print'.split(
    ' ',
  ),
];
const NODEMON_VALUED_OPTIONS = '--watch -w --ext --ignore -i --exec -x --config --delay --signal'.split(' ');

export const node: Tool = {
  name: 'Node',
  read(site) {
    const runs = site.runs(
      'node',
      'nodemon',
      'ts-node',
      'ts-node-dev',
      'ts-node-esm',
      'babel-node',
      'pm2',
      'pm2-runtime',
      'forever',
    );
    return runs.flatMap((run): Setup[] => {
      if (run.args.includes('--test') || usesTsx(run)) return [];
      const program = run.words[run.words.length - run.args.length - 1];
      const valued = [...NODE_VALUED_OPTIONS, ...(program === 'nodemon' ? NODEMON_VALUED_OPTIONS : [])];
      const file = operandsOf(run, valued).find((word) => word !== 'start');
      if (file === undefined || file.includes('node_modules')) return [];
      // With no hook for TypeScript, Node strips the types itself.
      const hasHook = run.words.some((word) => /ts-node|register|loader|jiti/.test(word) && word !== file);
      const strips = program === 'node' && !hasHook && /\.[cm]?ts$/.test(file);
      return [
        {
          builds: [withConditions(NODE_BUILD, optionValues(run, '-C', '--conditions'))],
          loader: NODE,
          compiler: strips ? TYPE_STRIPPING : undefined,
          starts: scriptStart(run, file, preloadsOf(run, ...NODE_PRELOADS)),
        },
      ];
    });
  },
};

export function usesTsx({ words }: Invocation): boolean {
  return words.some((word) => /(^|[= ])tsx($|[/ ])/.test(word));
}
