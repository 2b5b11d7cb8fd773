import type { Outcome, Checkout } from './checkout.js';
import { insertYaml, toYaml } from './yaml-insert.js';

/** Inserts into a YAML file, or says what to insert. */
export function addToYaml(checkout: Checkout, file: string, keys: string[], addition: object): Outcome {
  const label = checkout.label(file);
  const before = checkout.read(file);
  const isEditable = /\.ya?ml$/.test(file) && !before?.includes('\ufffd');
  const after = isEditable ? insertYaml(before ?? '', keys, addition) : undefined;
  if (after === undefined) {
    const snippet = toYaml(keys.reduceRight((inner, key) => ({ [key]: inner }), addition)).trimEnd();
    return {
      todo: `${label} could not be extended safely, and was left as it is. Add this to it:\n${snippet.replace(/^/gm, '  ')}`,
    };
  }
  checkout.write(file, after);
  return { done: before === undefined ? `Wrote ${label}.` : `Added archlint to ${label}.` };
}
