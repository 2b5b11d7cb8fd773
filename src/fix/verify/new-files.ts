import { folderOf } from '../../base/paths.js';
import type { Analysis } from '../../engine/analyse.js';
import type { Failure } from './failure.js';

/** A new file may not lie where a glob or a framework picks it up. */
export function pickedUpFiles(before: Analysis, { graph, toolchain }: Analysis, changed: readonly string[]): Failure[] {
  return changed
    .filter((file) => !before.graph.byFile.has(file))
    .flatMap((file) => {
      const glob = graph.byFile.get(file)?.importers.find((edge) => edge.glob !== undefined);
      const tool = toolchain
        .around(folderOf(file))
        .find(({ starts = [] }) => starts.some(({ path }) => path === file))?.tool;
      const loader = glob ? `the pattern at ${glob.from.file}:${glob.fact.line}` : tool;
      return loader === undefined ? [] : { reason: `${loader} would load the new file ${file} too`, files: [file] };
    });
}
