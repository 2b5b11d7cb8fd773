// What some declarations have in common, as names for the file that will hold them.
import { unique } from '../../base/collections.js';
import { baseName, folderOf } from '../../base/paths.js';
import { camelCase, wordsOf } from '../../base/wording.js';
import { withNeeded, type Declaration } from './declarations.js';
import { stemOf } from './file-name.js';

const FILLER = /^(.{1,2}|has|can|get|set|add|use|for|from|with|and|all|new|max|min|make|create|default|error)$/;
const VAGUE_STEM = /^(|index|main|src|lib|utils?|utilities|helpers?|common|shared|misc|internals?)$/i;

/** The declarations, which have the names, move out of their file. The best subject comes first. */
export function subjectsOf(roots: readonly Declaration[], names: readonly string[]): string[] {
  const { file } = roots[0]!.module;
  const principal = names.find((_, index) => {
    const needed = withNeeded([roots[index]!], true);
    return roots.every((other) => needed.has(other));
  });
  const kind = kindOf(names, roots);
  const shared = sharedWords(names);
  const withKind = (stem: string): string[] =>
    VAGUE_STEM.test(stem) || wordsOf(stem).includes(kind) ? [] : [camelCase([...wordsOf(stem), kind])];
  const isVague = withKind(stemOf(file)).length === 0;
  return [
    // Its own name may be that of the file that it leaves.
    ...(principal === undefined || (shared !== '' && names.length > 1)
      ? []
      : [principal, ...(wordsOf(principal).join() === wordsOf(stemOf(file)).join() ? [`${principal}Core`] : [])]),
    ...(shared !== '' && kind === 'helpers' && !VAGUE_STEM.test(shared) ? [shared] : []),
    ...[shared, stemOf(file)].flatMap(withKind),
    ...(isVague && kind !== 'helpers' ? [kind] : []),
    ...(isVague ? names : []),
    ...withKind(baseName(folderOf(file))),
    kind,
  ];
}

/** A word also counts as the start of a longer one: `week` is in `weekday`. */
function sharedWords(names: readonly string[]): string {
  const lists = names.map(wordsOf);
  const isIn = (word: string, list: string[]): boolean =>
    list.some((other) => other === word || (word.length > 3 && other.startsWith(word)));
  return camelCase(
    unique(lists.flat()).filter((word) => !FILLER.test(word) && lists.every((list) => isIn(word, list))),
  );
}

function kindOf(names: readonly string[], declarations: readonly Declaration[]): string {
  if (names.every((name) => /^[A-Z]\w*(Error|Exception)$/.test(name))) return 'errors';
  if (names.filter((name) => /^use[A-Z]/.test(name)).length * 2 > names.length) return 'hooks';
  if (names.every((name) => /Context$/.test(name))) return 'contexts';
  if (declarations.every(({ code, name }) => code.hasJsx && /^[A-Z]/.test(name))) return 'components';
  if (declarations.every(({ code }) => code.kind === 'constant' || code.kind === 'value')) return 'constants';
  if (names.every((name) => /^(is|has|assert)[A-Z]/.test(name))) return 'guards';
  return declarations.every(({ code }) => code.kind === 'class') ? 'classes' : 'helpers';
}
