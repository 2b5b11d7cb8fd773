// An edit that leaves a file's facts as they were, such as one to a comment at its end or to a literal, leaves the
// report as it was too. Recipes say what a report took from each file, so that this can be checked for one file alone.
import type { ParseOptions } from '../model/facts.js';
import type { ParseTask } from '../parse/task.js';
import type { FileSource } from '../project/file-source.js';
import type { ContentIds } from './content-ids.js';
import { digest } from './folder.js';
import type { Observation } from './observations.js';

export interface Recipes {
  options: ParseOptions[];
  /** `options` is an index into the list above, and `result` the digest of what came out. */
  taken: [file: string, product: ParseTask['product'], options: number, result: string][];
}

/** Past this, a wrong guess would cost too much: the files are parsed again by the analysis that follows. */
const MOST_BYTES = 200_000;

/** If the files of these observations still give what the recipes say, brings the observations up to date. */
export async function renewIfEquivalent(
  changed: readonly Observation[],
  { options, taken }: Recipes,
  source: FileSource,
  ids: ContentIds,
): Promise<boolean> {
  const isSourceFile = ([question, file]: Observation): boolean =>
    question === 'content' && taken.some(([other]) => other === file);
  if (!changed.every(isSourceFile)) return false;
  try {
    if (changed.reduce((sum, [, file]) => sum + source.status(file).size, 0) > MOST_BYTES) return false;
    const { runTask } = await import('../parse/task.js');
    return changed.every((observation) => {
      const [, file] = observation;
      const { id, bytes } = ids.read(source, file, source.status(file));
      observation[2] = id;
      return taken.every(
        ([other, product, index, result]) =>
          other !== file || digest(runTask({ product, bytes, options: options[index]! })) === result,
      );
    });
  } catch {
    // The analysis will name the file that cannot be read.
    return false;
  }
}
