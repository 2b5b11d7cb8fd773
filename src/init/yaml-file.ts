import type { Outcome, Site } from './site.js';
import { insertYaml, toYaml } from './yaml-insert.js';

/** Inserts into a YAML file, or says what to insert. */
export function addToYaml(site: Site, file: string, keys: string[], addition: object): Outcome {
  const label = site.label(file);
  const before = site.read(file);
  const isEditable = /\.ya?ml$/.test(file) && !before?.includes('\ufffd');
  const after = isEditable ? insertYaml(before ?? '', keys, addition) : undefined;
  if (after === undefined) {
    const snippet = toYaml(keys.reduceRight((inner, key) => ({ [key]: inner }), addition)).trimEnd();
    return {
      todo: `${label} could not be extended safely, and was left as it is. Add this to it:\n${snippet.replace(/^/gm, '  ')}`,
    };
  }
  site.write(file, after);
  return { done: before === undefined ? `Wrote ${label}.` : `Added archlint to ${label}.` };
}
