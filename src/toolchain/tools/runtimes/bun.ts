import { partition } from '../../../base/collections.js';
import { join } from '../../../base/paths.js';
import { hasSourceExtension } from '../../../project/file-kinds.js';
import { bundler, SWC, type Build } from '../../behaviour.js';
import { operandsOf, preloadsOf } from '../../commands.js';
import { valueAt } from '../../config/unknown.js';
import { pageStarts } from '../../pages.js';
import { scriptStart } from '../../setup.js';
import { readToml } from '../../toml.js';
import type { Tool } from '../../tool.js';

const BUN_BUILD: Build = { name: 'bun', conditions: ['bun', 'node'], suffixes: [''] };
const PRELOADS = ['--preload', '--require', '--import', '-r'];

export const bun: Tool = {
  name: 'Bun',
  read(site) {
    const runs = site.runs('bun');
    const file = site.first('bunfig.toml');
    const config = file === undefined ? {} : readToml(site.text(file));
    const [testRuns, otherRuns] = partition(runs, ({ args }) => args[0] === 'test');

    const starts = otherRuns
      .filter((run) => !/^(x|vite)$/.test(run.args[0] ?? ''))
      .flatMap((run) => {
        const operands = operandsOf(run, [...PRELOADS, '--outfile', '--config', '-c']);
        const page = operands.find((word) => word.endsWith('.html'));
        if (page !== undefined) return pageStarts(site, join(run.cwd, page), site.folder);
        const after = [...site.paths(config.preload), ...preloadsOf(run, ...PRELOADS)];
        const program = operands.find((word) => word !== 'run' && word !== 'build');
        return program !== undefined && hasSourceExtension(program) ? scriptStart(run, program, after) : [];
      });
    const common = { config: file, loader: bundler('Bun') };
    const setUp = [
      ...site.paths(valueAt(config, 'test.preload')),
      ...testRuns.flatMap((run) => preloadsOf(run, ...PRELOADS)),
    ];
    const tests = { includes: site.matcher(['**/*[._]{test,spec}.*']), setUp, shareModules: true };
    return [
      ...(starts.length > 0 ? [{ ...common, builds: [BUN_BUILD], compiler: SWC, starts }] : []),
      ...(testRuns.length > 0 || config.test !== undefined ? [{ ...common, tests }] : []),
    ];
  },
};
