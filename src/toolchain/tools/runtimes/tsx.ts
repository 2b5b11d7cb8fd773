import { bundler, ESBUILD, NODE_BUILD, type Loader } from '../../behaviour.js';
import { preloadsOf } from '../../commands.js';
import { scriptStart } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { NODE_PRELOADS, NODE_VALUED_OPTIONS, usesTsx } from './node.js';

/** esbuild's CommonJS exports are getters, which throw as ES bindings do. */
export const TSX: Loader = bundler('tsx');

export const tsx: Tool = {
  name: 'tsx',
  read(site) {
    const runs = [...site.runs('tsx', 'vite-node', 'esno'), ...site.runs('node', 'nodemon').filter(usesTsx)];
    const starts = runs
      .filter(({ args }) => !args.includes('--test'))
      .flatMap((run) => {
        const file = site.programOf(run, [...NODE_VALUED_OPTIONS, '--ignore', '--include', '--exclude']);
        return scriptStart(run, file, preloadsOf(run, ...NODE_PRELOADS));
      });
    return starts.length > 0 ? [{ builds: [NODE_BUILD], loader: TSX, compiler: ESBUILD, starts }] : [];
  },
};
