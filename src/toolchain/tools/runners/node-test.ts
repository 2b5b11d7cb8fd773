import { join } from '../../../base/paths.js';
import { NODE } from '../../behaviour.js';
import { preloadsOf } from '../../commands.js';
import type { Tool } from '../../tool.js';
import { NODE_PRELOADS, NODE_VALUED_OPTIONS, usesTsx } from '../runtimes/node.js';
import { TSX } from '../runtimes/tsx.js';

const DEFAULT_TESTS = ['**/*[._-]test.*', '**/test-*.*', '**/test.*', '**/test/**'];

export const nodeTest: Tool = {
  name: 'node:test',
  read: (site) =>
    site
      .runs('node', 'tsx')
      .filter(({ args }) => args.includes('--test'))
      .map((run) => {
        const paths = site.pathsIn(run, NODE_VALUED_OPTIONS);
        const named = paths.flatMap((path) => [path, ...DEFAULT_TESTS.map((glob) => join(path, glob))]);
        const inTestFolder = paths.filter((path) => /(^|\/)test\/?$/.test(path)).map((path) => join(path, '**'));
        const includes = site.matcher(named.length > 0 ? [...named, ...inTestFolder] : DEFAULT_TESTS, run.cwd);
        return { loader: usesTsx(run) ? TSX : NODE, tests: { includes, setUp: preloadsOf(run, ...NODE_PRELOADS) } };
      }),
};
