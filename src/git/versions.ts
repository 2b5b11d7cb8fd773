import { groupBy } from '../base/collections.js';
import type { FileSource } from '../project/file-source.js';
import { overlay } from '../project/overlay.js';
import { affectsAnalysis, type Difference } from './differences.js';
import type { Repository } from './repository.js';

/** A version of the project, as the files in which it differs from a newer one; null where it has none. */
export type Patch = Map<string, Buffer | null>;

/** What undoes the differences. Only contents that the analysis may read are fetched. */
export async function patchFor(repository: Repository, differences: readonly Difference[]): Promise<Patch> {
  const wanted = differences.filter(({ file, blob }) => blob !== undefined && affectsAnalysis(file));
  const blobs = new Map<string, Buffer>();
  for (const [holder, own] of groupBy(wanted, (difference) => difference.holder ?? repository))
    for (const [id, content] of await holder.blobs(new Set(own.map(({ blob }) => blob!)))) blobs.set(id, content);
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
