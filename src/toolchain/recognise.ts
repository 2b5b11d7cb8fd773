import { compareText, groupBy, unique } from '../base/collections.js';
import { folderOf } from '../base/paths.js';
import type { Project } from '../project/project.js';
import { ConfigReader, type ModuleLoader } from './config/reader.js';
import { Site } from './site.js';
import { Toolchain, type Recognised } from './toolchain.js';
import { TOOLS } from './tools/index.js';

/** A folder with such a file is a site, even without a package.json. */
const MARKER = /(^|\/)(vite|vitest|next|nuxt|svelte|astro|metro|vue|jest|webpack|rspack)\.config\.[cm]?[jt]s$/;

/** Asks every tool about every package. */
export async function recogniseToolchain(project: Project, loadModules: ModuleLoader): Promise<Toolchain> {
  const reader = new ConfigReader(project, loadModules);
  const markers = groupBy(
    project.sourceFiles.filter((file) => MARKER.test(file)),
    folderOf,
  );
  const declared = new Set([
    '',
    ...project.packages.all.map(({ folder }) => folder),
    ...project.projectFiles.map(folderOf),
  ]);
  const setups: Recognised[] = [];
  const claimed = new Set<string | undefined>();
  for (const folder of unique([...declared, ...markers.keys()]).sort(compareText)) {
    // A configuration that a script or another configuration names belongs to that one's package.
    if (!declared.has(folder) && markers.get(folder)!.every((file) => claimed.has(file))) continue;
    const site = new Site(folder, project, reader);
    const replaced = new Set<string>();
    for (const tool of TOOLS) {
      for (const setup of replaced.has(tool.name) ? [] : [await tool.read(site)].flat()) {
        // That a script runs in Node says nothing of how the package itself is built.
        const isToolingScript = setup.starts?.length && setup.starts.every((start) => start.isToolingScript);
        setups.push({
          ...setup,
          builds: isToolingScript ? undefined : setup.builds,
          tool: tool.name,
          folder: setup.scope ?? folder,
        });
        claimed.add(setup.config);
        for (const name of tool.replaces ?? []) replaced.add(name);
      }
    }
  }
  return new Toolchain(setups, project.packages);
}
