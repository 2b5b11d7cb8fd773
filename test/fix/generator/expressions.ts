// An expression of a given type: a use of a variable, a new value, or either of them by a detour.
// archlint-disable-file circular-import -- the rules of a grammar are mutually recursive
import { objectOf } from './objects.js';
import { deeper, inArrow, inFunction, local, localName, type Scope } from './scope.js';
import { body, GLOBALS, sideEffects } from './statements.js';
import { isClass, isSame, NUMBER, type FunctionType, type Type } from './types.js';
import { use } from './uses.js';

export function expression(scope: Scope, type: Type): string {
  const existing = () => use(scope, (other) => isSame(other, type))?.text;
  if (scope.depth > 0 && scope.choose.chance(0.12)) return detour(scope, expression(deeper(scope), type));
  return (scope.choose.chance(0.6) && existing()) || creation(scope, type);
}

/** The same value, after it has passed through something else. */
export function detour(scope: Scope, text: string): string {
  const name = localName(scope);
  return scope.choose.oneOf({
    throughArray: [1, () => `[${text}][0]`],
    throughObject: [1, () => `({ ${name}: ${text} }).${name}`],
    throughMap: [1, () => `new Map([['k', ${text}]]).get('k')`],
    throughParameter: [1, () => `((${name}) => ${name})(${text})`],
    throughClosure: [1, () => `((${name}) => () => ${name})(${text})()`],
    throughCallback: [1, () => `[${text}].map((${name}) => ${name})[0]`],
    throughValues: [1, () => `Object.values({ ${name}: ${text} })[0]`],
    throughCondition: [1, () => `(process.argv.length > 0 ? ${text} : null)`],
    throughFallback: [1, () => `(globalThis.missing ?? ${text})`],
    throughAwait: [scope.canAwait ? 6 : 0, () => `(await Promise.resolve(${text}))`],
  });
}

export function creation(scope: Scope, type: Type): string {
  const { choose } = scope;
  const inner = (of: Type) => expression(deeper(scope), of);
  switch (type.kind) {
    case 'number':
      return number(scope);
    case 'array':
      return choose.oneOf({
        arrayLiteral: [5, () => `[${choose.times(1, 2, () => inner(type.of)).join(', ')}]`],
        arrayCopy: [scope.depth > 0 ? 1 : 0, () => `[...${inner(type)}]`],
        arrayFrom: [1, () => `Array.from({ length: 2 }, () => (${expression(inArrow(scope), type.of)}))`],
      });
    case 'map':
      return choose.pick([
        () => `new Map([['k', ${inner(type.of)}]])`,
        () => `new Map().set('k', ${inner(type.of)})`,
      ])();
    case 'function':
      return functionOf(scope, type);
    case 'iterator':
      return iterator(scope);
    case 'coercible': {
      const method = choose.pick(['toString', '[Symbol.toPrimitive]']);
      const valueOf = choose.chance(0.5) ? `valueOf() ${body(inFunction(scope), NUMBER)}, ` : '';
      return `({ ${valueOf}${method}() ${body(inFunction(scope), NUMBER)} })`;
    }
    case 'object':
      return objectOf(scope, type);
    default:
      throw new Error(`No expression makes a value of the kind ${type.kind}.`);
  }
}

function number(scope: Scope): string {
  const { choose, depth, effects } = scope;
  const literal = () => String(1 + choose.below(9));
  if (depth < 0 || choose.chance(0.4)) return literal();
  const inner = () => expression(deeper(scope), NUMBER);
  const counter = () => scope.bindings.findLast(({ type, isWritable }) => isWritable && type === NUMBER);
  return choose.oneOf({
    literal: [1, literal],
    arithmetic: [3, () => `(${inner()} ${choose.pick(['+', '-', '* 2 +'])} ${inner()})`],
    conditional: [1, () => `(${inner()} > 4 ? ${inner()} : ${inner()})`],
    builtIn: [1, () => `Math.max(${inner()}, 2)`],
    increment: [20 * effects, () => counter() && `(++${counter().refer()})`],
    global: [2 * effects, () => `Number(${choose.pick(GLOBALS)} ?? 0)`],
    // Any function may do this, as `base` is a plain number wherever it exists.
    receiver: [scope.hasThis ? 3 : 0, () => choose.pick(['(this?.base ?? 0)', '(this === undefined ? 0 : 1)'])],
    identity: [1, () => identity(deeper(scope))],
    functionName: [0.4, () => fromUse(scope, 'function', (text) => `${text}.name.length`)],
    keys: [0.3, () => fromUse(scope, 'object', (text) => `Object.keys(${text}).length`)],
  });
}

function fromUse(scope: Scope, kind: Type['kind'], read: (text: string) => string) {
  const value = use(deeper(scope), (type) => type.kind === kind);
  return value && read(value.text);
}

function identity(scope: Scope) {
  const one = use(scope, (type) => type !== NUMBER && !isClass(type));
  return one && `Number(${one.text} === ${use(scope, (type) => isSame(type, one.type)).text})`;
}

/** The parameter list and the body, as a method or a declaration has them. */
export function signatureAndBody(scope: Scope, { parameter, returns }: FunctionType) {
  const name = localName(scope);
  return parameter
    ? `(${name}) ${body(deeper(scope, { ...local(name, parameter), isShared: true }), returns)}`
    : `() ${body(scope, returns)}`;
}

function functionOf(scope: Scope, type: FunctionType) {
  if (scope.choose.chance(0.4)) return `(function ${signatureAndBody(inFunction(scope), type)})`;
  const text = signatureAndBody(inArrow(scope), type).replace(') {', ') => {');
  return `(${text.replace(/^(\(\w*\) =>) \{ return (.*); \}$/s, '$1 $2')})`;
}

function iterator(scope: Scope) {
  const name = localName(scope);
  const inner = inFunction(scope, local(name, NUMBER, true));
  const next = `${sideEffects(inner)}${name} += ${expression(inner, NUMBER)};`;
  // An iterator with `return` would be closed by destructuring.
  return scope.choose.pick([
    `Object.assign((function* () { let ${name} = 0; for (;;) { ${next} yield ${name}; } })(), { return: undefined })`,
    `((${name}) => ({ next() { ${next} return { value: ${name} }; }, [Symbol.iterator]() { return this; } }))(0)`,
  ]);
}
