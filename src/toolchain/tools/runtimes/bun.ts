import { partition } from '../../../base/collections.js';
import { join } from '../../../base/paths.js';
import { hasSourceExtension } from '../../../project/file-kinds.js';
import { bundler, SWC, type Build } from '../../behaviour.js';
import { operandsOf, preloadsOf } from '../../commands.js';
import { pageStarts } from '../../pages.js';
import { scriptStart } from '../../setup.js';
import type { Tool } from '../../tool.js';

const BUN_BUILD: Build = { name: 'bun', conditions: ['bun', 'node'], suffixes: [''] };
const PRELOADS = ['--preload', '--require', '--import', '-r'];

export const bun: Tool = {
  name: 'Bun',
  read(site) {
    const runs = site.runs('bun');
    const file = site.first('bunfig.toml');
    const [top = '', ...sections] = (site.text(file ?? '') ?? '').split(/^(?=\[)/m);
    const preloads = (section = ''): string[] => {
      const list = /^preload\s*=\s*(\[[^\]]*\]|.*)/m.exec(section)?.[1] ?? '';
      return [...list.matchAll(/["']([^"']+)["']/g)].map(([, path]) => site.path(path!));
    };
    const forTests = [top, ...sections].find((section) => section.startsWith('[test]'));
    const [testRuns, otherRuns] = partition(runs, ({ args }) => args[0] === 'test');

    const starts = otherRuns
      .filter((run) => !/^(x|vite)$/.test(run.args[0] ?? ''))
      .flatMap((run) => {
        const operands = operandsOf(run, [...PRELOADS, '--outfile', '--config', '-c']);
        const page = operands.find((word) => word.endsWith('.html'));
        if (page !== undefined) return pageStarts(site, join(run.cwd, page), site.folder);
        const after = [...(top.startsWith('[') ? [] : preloads(top)), ...preloadsOf(run, ...PRELOADS)];
        const program = operands.find((word) => word !== 'run' && word !== 'build');
        return program !== undefined && hasSourceExtension(program) ? scriptStart(run, program, after) : [];
      });
    const common = { config: file, loader: bundler('Bun') };
    const setUp = [...preloads(forTests), ...testRuns.flatMap((run) => preloadsOf(run, ...PRELOADS))];
    const tests = { includes: site.matcher(['**/*[._]{test,spec}.*']), setUp, shareModules: true };
    return [
      ...(starts.length > 0 ? [{ ...common, builds: [BUN_BUILD], compiler: SWC, starts }] : []),
      ...(testRuns.length > 0 || forTests !== undefined ? [{ ...common, tests }] : []),
    ];
  },
};
