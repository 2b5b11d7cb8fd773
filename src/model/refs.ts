// The little language in which facts name values. Only this module knows how a ref is spelled.

/**
 * A dotted path to a value, such as `cache.entries.*`, where `*` is a computed key. It starts at a module-level
 * binding, at `#n` (the module that import n loads), or else at a global. Local aliases are already followed. In the
 * ref of a callee, `()` stands for the result of a call.
 */
export type Ref = string;

export const COMPUTED_KEY = '*';
/** The step from a function or class to what it returns. */
export const RESULT = '()';
/** The root of refs that start at an instance. Such refs never leave src/parse. */
export const INSTANCE = 'this';
/** The root of what CommonJS exports. */
export const EXPORTS = 'exports';

const IMPORT = '#';
const PARAMETER = '@';
const METHOD = '.prototype.';
const ZERO = '0'.charCodeAt(0);

/** A dot inside a property name would read as a separator, so it is swapped for a look-alike. */
export function keyOf(name: string): string {
  return name.includes('.') ? name.replaceAll('.', '\u2024') : name;
}

export function memberRef(ref: Ref, name: string): Ref {
  return `${ref}.${keyOf(name)}`;
}

/** Joins refs and steps. */
export function joinRef(...parts: readonly string[]): Ref {
  return parts.join('.');
}

export function importRef(index: number): Ref {
  return IMPORT + index;
}

/** Like those of instances, these refs never leave src/parse. */
export function parameterRef(index: number): Ref {
  return PARAMETER + index;
}

export function resultRef(callee: Ref): Ref {
  return memberRef(callee, RESULT);
}

export function prototypeRef(className: Ref): Ref {
  return memberRef(className, 'prototype');
}

export function methodRef(className: Ref, method: string): Ref {
  return memberRef(prototypeRef(className), method);
}

/** A variable of a module-level block or IIFE, whose name alone need not be unique. */
export function blockVariableRef(name: string, offset: number): Ref {
  return `${name}@${offset}`;
}

/** The root, then each key. */
export function stepsOf(ref: Ref): string[] {
  // Splitting is slow even where there is nothing to split.
  return ref.includes('.') ? ref.split('.') : [ref];
}

export function rootOf(ref: Ref): string {
  const dot = ref.indexOf('.');
  return dot < 0 ? ref : ref.slice(0, dot);
}

/** All but the last key; empty for a root. */
export function holderOf(ref: Ref): Ref {
  return ref.slice(0, Math.max(0, ref.lastIndexOf('.')));
}

export function lastStepOf(ref: Ref): string {
  return ref.slice(ref.lastIndexOf('.') + 1);
}

export function isMember(ref: Ref): boolean {
  return ref.includes('.');
}

/** Whether the ref goes on past `holder`. */
export function isBelow(ref: Ref, holder: Ref): boolean {
  return ref[holder.length] === '.' && ref.startsWith(holder);
}

export function hasComputedKey(ref: Ref): boolean {
  return ref.includes(COMPUTED_KEY);
}

export function hasKeyStartingWith(ref: Ref, start: string): boolean {
  return ref.includes(`.${start}`);
}

export function upToComputedKey(ref: Ref): Ref {
  return ref.split(`.${COMPUTED_KEY}`)[0]!;
}

export function passesThroughResult(ref: Ref): boolean {
  return ref.includes(RESULT);
}

export function isImportRef(ref: Ref): boolean {
  return ref[0] === IMPORT;
}

/** The import that a ref starts at, if it starts at one. */
export function importIndexOf(ref: Ref): number | undefined {
  if (!isImportRef(ref)) return undefined;
  let index = 0;
  for (let at = IMPORT.length; at < ref.length && ref[at] !== '.'; at++) index = index * 10 + ref.charCodeAt(at) - ZERO;
  return index;
}

/** The key that follows the root. */
export function firstKeyOf(ref: Ref): string | undefined {
  const start = ref.indexOf('.') + 1;
  const end = ref.indexOf('.', start);
  return start === 0 ? undefined : end < 0 ? ref.slice(start) : ref.slice(start, end);
}

/** For an imported module itself, which has no `name`, or one of its exports. */
export function directImportOf(ref: Ref): { index: number; name?: string } | undefined {
  const index = importIndexOf(ref);
  if (index === undefined) return undefined;
  return ref.indexOf('.') === ref.lastIndexOf('.') ? { index, name: firstKeyOf(ref) } : undefined;
}

export function isWholeImport(ref: Ref): boolean {
  return isImportRef(ref) && !isMember(ref);
}

export function parameterIndexOf(ref: Ref): number | undefined {
  return ref.startsWith(PARAMETER) ? parseInt(ref.slice(PARAMETER.length), 10) : undefined;
}

export function isModuleRef(ref: Ref): boolean {
  return ref[0] !== PARAMETER && ref !== INSTANCE && !isBelow(ref, INSTANCE);
}

export function isMethodRef(ref: Ref | undefined): boolean {
  return ref?.includes(METHOD) === true;
}

/** `Db.prototype.query` is `Db` and `query`. Any other ref has no method. */
export function splitMethodRef(ref: Ref): [owner: Ref, method?: string] {
  return ref.split(METHOD) as [Ref, string?];
}

/** A variable of the top level, or a name that is assigned to `exports`. */
export function isPlainName(ref: Ref): boolean {
  return /^(exports\.)?[^.@]+$/.test(ref);
}

/** `module.exports` is `exports`. */
export function withoutModuleObject(ref: Ref): Ref {
  return ref.replace(/^module\.(?=exports(\.|$))/, '');
}

/** `window.fetch` is `fetch`. */
export function withoutGlobalObject(ref: Ref): Ref {
  return ref.replace(/^(globalThis|global|window|self)\./, '');
}

/** A binding or function name as its author would write it. */
export function displayName(name: Ref): string {
  return name
    .replace(/@\d+/, '')
    .replace(/^exports\./, '')
    .replace(METHOD, '.');
}

/** From `Kafka().connect`, as tables write a chain of calls. */
export function fromCallChain(text: string): Ref {
  return text.replace(/(?<=\w)\(\)/g, `.${RESULT}`);
}

export function toCallChain(ref: Ref): string {
  return ref.replaceAll(`.${RESULT}`, RESULT);
}

/** The callee whose result the ref goes through first, or else the ref itself. */
export function firstCalleeOf(ref: Ref): Ref {
  return ref.split(RESULT)[0]!.replace(/\.$/, '');
}

export function endsWithSteps(ref: Ref, steps: Ref): boolean {
  return ref.endsWith(`.${steps}`);
}
