import { groupBy } from '../base/collections.js';
import type { FileSource } from '../project/file-source.js';
import { overlay, type Replacement } from '../project/overlay.js';
import { affectsAnalysis, type Difference } from './differences.js';
import type { Repository } from './repository.js';

/** A version of the project, as the files in which it differs from a newer one. */
export type Patch = Map<string, Replacement>;

/** What undoes the differences. Only contents that the analysis may read are fetched. */
export async function patchFor(repository: Repository, differences: readonly Difference[]): Promise<Patch> {
  const wanted = differences.filter(({ file, blob, isLink }) => blob && (isLink || affectsAnalysis(file)));
  const contents = new Map<Difference, Buffer>();
  for (const [holder, own] of groupBy(wanted, (difference) => difference.holder ?? repository)) {
    const [blobs, filtered] = await Promise.all([
      holder.blobs(new Set(own.map(({ blob }) => blob!))),
      holder.filtered(own.flatMap(({ file, isLink }) => (isLink ? [] : file))),
    ]);
    for (const difference of own) {
      const { file, blob } = difference;
      contents.set(difference, filtered.has(file) ? await holder.checkedOut(file, blob!) : blobs.get(blob!)!);
    }
  }
  const patch: Patch = new Map();
  for (const difference of differences) {
    const { file, blob, isLink } = difference;
    const content = contents.get(difference);
    if (blob === undefined && patch.has(file)) continue;
    if (isLink) patch.set(file, { linksTo: content?.toString() });
    else patch.set(file, blob === undefined ? null : (content ?? Buffer.alloc(0)));
  }
  return patch;
}

export function patched(source: FileSource, patch: Patch): FileSource {
  return patch.size === 0 ? source : overlay(source, patch);
}
