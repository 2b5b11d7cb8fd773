import { unique } from '../../../base/collections.js';
import { objectOr, stringOr } from '../../../project/json.js';
import { bundler, NODE, NODE_BUILD, SWC } from '../../behaviour.js';
import { valueAt } from '../../config/unknown.js';
import { startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';

export const nest: Tool = {
  name: 'Nest',
  read(site) {
    const file = site.first('nest-cli.json', '.nest-cli.json', 'nest.json');
    if (file === undefined && site.runs('nest').length === 0) return [];
    const config = site.json(file);
    const projects = [config, ...Object.values(objectOr(config.projects)).map(objectOr)].filter(
      ({ type }) => type !== 'library',
    );
    const entries = projects.map(({ sourceRoot, entryFile }) =>
      site.path(`${stringOr(sourceRoot) ?? 'src'}/${stringOr(entryFile) ?? 'main'}`),
    );
    const builder = valueAt(config, 'compilerOptions.builder');
    // SWC's CommonJS exports are getters, which throw as ES bindings do.
    const usesSwc = (objectOr(builder).type ?? builder) === 'swc';
    return {
      config: file,
      builds: [NODE_BUILD],
      loader: usesSwc ? bundler('Node') : NODE,
      compiler: usesSwc ? SWC : undefined,
      starts: startsAt(unique(entries), "Nest's entry"),
    };
  },
};
