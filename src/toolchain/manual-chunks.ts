// Rollup's `manualChunks`, as a table of files or as a function of a file's path.
import { compareText, groupBy } from '../base/collections.js';
import { filesBelow } from '../base/paths.js';
import { objectOr } from '../project/json.js';
import { isCallable, itemsIn, valueAt } from './config/unknown.js';
import type { Setup } from './setup.js';
import type { Site } from './site.js';

/** `output` is Rollup's option of that name. */
export function manualChunksOf(site: Site, output: unknown, root: string): Setup['manualChunks'] {
  const [first] = itemsIn(output);
  const option = valueAt(first, 'manualChunks');
  // Files that are left out of the chunks of their importers make orders that are not followed.
  if (option === undefined || valueAt(first, 'onlyExplicitManualChunks')) return undefined;
  return () => {
    if (!isCallable(option))
      return new Map(Object.entries(objectOr(option)).map(([name, files]) => [name, site.paths(files, root)]));
    const named = groupBy(filesBelow(site.project.sourceFiles, site.folder), (file) => option(site.absolute(file)));
    named.delete(undefined);
    named.delete(null);
    const chunks = [...named].filter((chunk): chunk is [string, string[]] => typeof chunk[0] === 'string');
    return new Map(chunks.length === named.size ? chunks.sort(([a], [b]) => compareText(a, b)) : []);
  };
}

/** Each file stays a file of its own in one of the outputs, so that there are no chunks. */
export function preservesModules(output: unknown): boolean {
  return itemsIn(output).some((one) => valueAt(one, 'preserveModules') === true);
}
