import { ts } from 'ts-morph';
import { LANGUAGE_GLOBALS } from '../../libraries/language.js';

/** Words that cannot name a variable, or that mean something to a module system: a module with `then` is awaited. */
const RESERVED: ReadonlySet<string> = new Set(
  `await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield globalThis then React`.split(/\s+/),
);

export function isIdentifierName(text: string): boolean {
  const isValid = (character: string, index: number): boolean =>
    (index === 0 ? ts.isIdentifierStart : ts.isIdentifierPart)(character.codePointAt(0)!, ts.ScriptTarget.Latest);
  return text !== '' && [...text].every(isValid);
}

/** The first choice that is legal and free; failing that, the last one with a number. */
export function pickName(choices: readonly string[], isFree: (name: string) => boolean): string {
  // A compiler's output may use any global of the language, and has helpers such as `__awaiter`.
  const isReserved = (name: string): boolean => RESERVED.has(name) || LANGUAGE_GLOBALS.has(name) || /^__/.test(name);
  const fits = (name: string): boolean => isIdentifierName(name) && !isReserved(name) && isFree(name);
  const stem = choices.findLast(isIdentifierName)?.replace(/^_+/, '_') ?? 'value';
  let name = choices.find(fits);
  for (let number = 2; name === undefined; number++) name = [`${stem}${number}`].find(fits);
  return name;
}
