// Names a new file after what it holds, as the files beside it are named.
import { baseName, folderOf, join } from '../../base/paths.js';
import { camelCase, upperFirst, wordsOf } from '../../base/wording.js';
import type { Graph } from '../../graph/graph.js';
import { isComponentFile } from '../../project/file-kinds.js';

/** These would give the file a role. */
const SPECIAL_STEM = /^(|index|test|default|main)$|[-_](test|spec|min)$/;

/** `subjects` say what moves out of `old`, the best first. `neighbours` are the names in its folder. */
export function newFileFor(
  graph: Graph,
  old: string,
  neighbours: readonly string[],
  subjects: readonly string[],
  hasJsx: boolean,
): string {
  const stems = neighbours.map(stemOf);
  // Names of one word show no style.
  const showsStyle = stems.some((stem) => /[A-Z]|[a-z][-_][a-z]/.test(stem));
  const spell = spellingAmong(showsStyle ? stems : graph.modules.map(({ file }) => stemOf(file)));
  // Some file systems ignore case.
  const taken = new Set(stems.map((stem) => stem.toLowerCase()));
  const isFree = (stem: string): boolean => !taken.has(stem.toLowerCase()) && !SPECIAL_STEM.test(stem);
  const subject = subjects.find((name) => name !== 'default') ?? stemOf(old);
  let stem = [...subjects, `${subject}Base`].map(spell).find(isFree);
  for (let number = 2; stem === undefined; number++) stem = [`${spell(subject)}${number}`].find(isFree);

  const extension = isComponentFile(old) ? '.js' : /(\.svelte)?\.\w+$/.exec(old)![0];
  return join(folderOf(old), stem + (extension === '.tsx' && !hasJsx ? '.ts' : extension));
}

export function stemOf(file: string): string {
  return /^[^.]*/.exec(baseName(file))![0];
}

function spellingAmong(stems: readonly string[]): (name: string) => string {
  const countOf = (pattern: RegExp): number => stems.filter((stem) => pattern.test(stem)).length;
  const [capitals, dashes, underscores] = [countOf(/[A-Z][a-z]/), countOf(/[a-z]-[a-z]/), countOf(/[a-z]_[a-z]/)];
  return (name) => {
    const words = wordsOf(name);
    if (capitals <= Math.max(dashes, underscores)) return words.join(underscores > dashes ? '_' : '-');
    // Only a class or a component gives its file a capital.
    return /^[A-Z][a-z]/.test(name) && countOf(/^[A-Z]/) > 0 ? upperFirst(camelCase(words)) : camelCase(words);
  };
}
