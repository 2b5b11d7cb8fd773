import type { FileSource } from '../project/file-source.js';
import { overlay } from '../project/overlay.js';
import { bearsOnProject, type Difference } from './differences.js';
import type { Repository } from './repository.js';

/** A version of the project, as the files in which it differs from a newer one; null where it has none. */
export type Patch = Map<string, Buffer | null>;

/** What undoes the differences. Only contents that the analysis may read are fetched. */
export async function patchFor(repository: Repository, differences: readonly Difference[]): Promise<Patch> {
  const wanted = differences.flatMap(({ file, blob }) => (blob !== undefined && bearsOnProject(file) ? blob : []));
  const blobs = await repository.blobs(new Set(wanted));
  const patch: Patch = new Map();
  for (const { file, blob } of differences) {
    if (blob !== undefined) patch.set(file, blobs.get(blob) ?? Buffer.alloc(0));
    else if (!patch.has(file)) patch.set(file, null);
  }
  return patch;
}

export function patched(source: FileSource, patch: Patch): FileSource {
  return patch.size === 0 ? source : overlay(source, patch);
}
