import { uniqueBy } from '../../../base/collections.js';
import { foldersUpFrom, join } from '../../../base/paths.js';
import { hasHint } from '../../../libraries/path-hints.js';
import { objectOr, stringOr, stringsOf } from '../../../project/json.js';
import { BROWSER_BUILD, bundler, NODE_BUILD } from '../../behaviour.js';
import { itemsIn } from '../../config/unknown.js';
import { startsAt, type Setup } from '../../setup.js';
import type { Tool } from '../../tool.js';

/** The Angular CLI and Nx describe their projects alike. */
export const angular: Tool = {
  name: 'Angular or Nx',
  read(site) {
    const file = site.first('angular.json', 'project.json');
    if (file === undefined) return [];

    const isNx = file.endsWith('project.json');
    // Nx writes its paths from the top of the workspace.
    const top = isNx ? foldersUpFrom(site.folder).find((folder) => site.exists(join(folder, 'nx.json'))) : site.folder;
    if (top === undefined || hasHint(file, 'fixture', 'template')) return [];
    const json = site.json(file);
    const projects = isNx ? [json] : Object.values(objectOr(json.projects)).map(objectOr);
    return projects.flatMap((project): Setup[] => {
      const paths = (value: unknown): string[] =>
        stringsOf(value).map((path) =>
          path.startsWith('{projectRoot}')
            ? site.path(path.replace('{projectRoot}', '.'))
            : site.path(path.replace('{workspaceRoot}', '.'), top),
        );
      const targets = Object.entries(objectOr(project.architect ?? project.targets))
        .filter(([name]) => !/test|e2e|lint/.test(name))
        .map(([, target]) => objectOr(target));
      const starts = targets
        .map(({ options }) => objectOr(options))
        .flatMap(({ main, browser, server, polyfills, ssr }) => [
          ...startsAt(paths(browser ?? main), `the entry in ${file}`, paths(polyfills)),
          ...startsAt([...paths(server), ...paths(objectOr(ssr).entry)], `the server's entry in ${file}`),
        ]);
      if (starts.length === 0 && project.projectType === 'application') {
        const sources = paths(project.sourceRoot)[0] ?? site.path('src');
        starts.push({ path: join(sources, 'main'), why: `the entry of the application in ${file}` });
      }
      const isAngular = targets.some(({ builder, executor }) => stringOr(builder ?? executor)?.includes('angular'));
      if (starts.length === 0) return [];
      // Each configuration that replaces files is a build.
      const configurations = targets.flatMap(({ options, configurations }) =>
        Object.entries({ usual: options, ...objectOr(configurations) }).map(([name, own]) => {
          const list = itemsIn(objectOr(own).fileReplacements).map(objectOr);
          const pairs = list.map((item) => paths([item.replace ?? item.src, item.with ?? item.replaceWith]));
          return { name, pairs: pairs.filter((pair): pair is [string, string] => pair.length === 2) };
        }),
      );
      const variants = uniqueBy(configurations, ({ pairs }) => pairs.join())
        .filter(({ pairs }) => pairs.length > 0)
        .map(({ name, pairs }) => ({
          config: file,
          onlyIn: name,
          extraBuild: { ...(isAngular ? BROWSER_BUILD : NODE_BUILD), name },
          replacedFiles: new Map(pairs),
        }));
      const builds = [BROWSER_BUILD, ...variants.map(({ extraBuild }) => extraBuild)];
      return [{ config: file, starts, ...(isAngular && { loader: bundler('Angular'), builds }) }, ...variants];
    });
  },
};
