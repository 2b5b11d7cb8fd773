// Statements, and the bodies of functions.
import { creation, detour, expression } from './expressions.js';
import { deeper, inArrow, local, localName, type Scope } from './scope.js';
import { isMutable, isSame, NUMBER, randomType, type Type } from './types.js';
import { argumentFor, use, type Value } from './uses.js';

export const GLOBALS = ['globalThis.level', 'process.env.GENERATED_LEVEL'];

export function body(scope: Scope, returns: Type): string {
  if (scope.depth > 0 && scope.choose.chance(0.15)) {
    const [name, type] = [localName(scope), randomType(scope.choose, 1)];
    const rest = body(deeper(scope, local(name, type, type === NUMBER)), returns);
    return `{ let ${name} = ${expression(deeper(scope), type)}; ${rest.slice(2)}`;
  }
  return `{ ${sideEffects(scope)}return ${expression(scope, returns)}; }`;
}

/** A statement and a space, or more often nothing. */
export const sideEffects = (scope: Scope) =>
  scope.depth > -2 && scope.choose.chance(scope.effects) ? `${statement(scope)} ` : '';

export function statement(scope: Scope): string {
  const { choose } = scope;
  const nests = scope.depth > 0 ? 1 : 0;
  const number = () => expression(deeper(scope), NUMBER);
  const nested = () => statement(deeper(scope));
  const variables = scope.bindings.filter(({ isWritable, type }) => isWritable && type === NUMBER);
  return choose.oneOf({
    assignment: [6, () => variables.length > 0 && assignment(scope, choose.recent(variables).refer())],
    mutation: [6, () => withUse(scope, isMutable, (value) => mutation(scope, value))],
    aliasedMutation: [8, () => withUse(scope, isMutable, (value) => aliased(scope, value, mutation))],
    call: [3, () => withUse(scope, isFunction, (value) => call(scope, value))],
    aliasedCall: [1, () => withUse(scope, isFunction, (value) => aliased(scope, value, call))],
    read: [
      0.5,
      () =>
        withUse(
          scope,
          (type) => type === NUMBER,
          ({ text }) => `void ${text};`,
        ),
    ],
    print: [0.6, () => `console.log('at ${choose.below(100)}', ${number()});`],
    globalWrite: [0.6, () => `${choose.pick(GLOBALS)} = ${newNumber(scope)};`],
    if: [nests, () => `if (${number()} !== 3) { ${nested()} }`],
    loop: [0.5 * nests, () => `for (let turn = 0; turn < 2; turn++) { ${nested()} }`],
    try: [0.5 * nests, () => `try { ${nested()} } finally { ${nested()} }`],
    // Only at the top level, as an observation could otherwise queue work without end.
    later: [scope.depth > 2 ? 1 : 0, () => `Promise.resolve().then(() => { ${statement(inArrow(scope))} });`],
    await: [scope.canAwait && scope.depth > 1 ? 15 : 0, () => `await null; ${nested()}`],
  });
}

const isFunction = ({ kind }: Type) => kind === 'function';

function withUse(scope: Scope, isWanted: (type: Type) => boolean, make: (value: Value) => string) {
  const value = use(deeper(scope), isWanted);
  return value && make(value);
}

function call(scope: Scope, { text, type }: Value) {
  return type.kind === 'function' && `${text}(${argumentFor(scope, type)});`;
}

/** Seldom what the target holds already, so that the write shows. */
const newNumber = (scope: Scope) =>
  scope.choose.chance(0.6) ? String(10 + scope.choose.below(90)) : `${expression(deeper(scope), NUMBER)} + 1`;

function assignment(scope: Scope, target: string) {
  const operator = scope.choose.pick(['=', '+=', '*= 2 +', '++']);
  return operator === '++' ? `${target}++;` : `${target} ${operator} ${newNumber(scope)};`;
}

function mutation(scope: Scope, { text, type }: Value): string {
  const { choose } = scope;
  if (type.kind === 'array' || type.kind === 'map') {
    const item = storable(deeper(scope), type.of);
    if (type.kind === 'map') return `${text}.set('${choose.pick(['k', 'k', 'other'])}', ${item});`;
    return choose.pick([`${text}.push(${item});`, `${text}.unshift(${item});`, `${text}[0] = ${item};`]);
  }
  const { name } = choose.pick(type.kind === 'object' ? type.members.filter(({ isWritable }) => isWritable) : []);
  const number = () => newNumber(scope);
  return choose.oneOf({
    memberAssignment: [6, () => assignment(scope, `${text}.${name}`)],
    objectAssign: [1, () => `Object.assign(${text}, { ${name}: ${number()} });`],
    reflectSet: [0.5, () => `Reflect.set(${text}, '${name}', ${number()});`],
    patternAssignment: [0.5, () => `[${text}.${name}] = [${number()}];`],
  });
}

/** What is stored must not run code that reads the store, so it is data or refers to nothing. */
function storable(scope: Scope, type: Type) {
  if (type === NUMBER) return newNumber(scope);
  return isSame(type, { kind: 'array', of: NUMBER })
    ? expression(scope, type)
    : creation({ ...scope, bindings: [] }, type);
}

/** Gives the value another name, once or more, and acts on it under that name. */
function aliased(scope: Scope, { text, type }: Value, act: (scope: Scope, value: Value) => string): string {
  const { choose } = scope;
  const name = localName(scope);
  const inner = inArrow(scope, local(name, type));
  const alias = { text: name, type };
  const action = scope.depth > 0 && choose.chance(0.2) ? aliased(inner, alias, act) : act(inner, alias);
  const passed = (open: string, close: string) => `${open}(${name}) => { ${action} }${close};`;
  return choose.oneOf({
    aliasVariable: [1, () => `{ const ${name} = ${choose.chance(0.5) ? text : detour(scope, text)}; ${action} }`],
    aliasAssigned: [1, () => `{ let ${name}; ${name} = ${text}; ${action} }`],
    aliasArrayPattern: [1, () => `{ const [${name}] = [${text}]; ${action} }`],
    aliasObjectPattern: [1, () => `{ const { ${name} } = { ${name}: ${text} }; ${action} }`],
    aliasStored: [1, () => `{ const held = []; held.push(${text}); { const ${name} = held[0]; ${action} } }`],
    aliasLoop: [1, () => `for (const ${name} of [${text}]) { ${action} }`],
    aliasCallback: [2, () => passed(`[${text}].forEach(`, ')')],
    aliasMapCallback: [1, () => passed(`new Map([['k', ${text}]]).forEach(`, ')')],
    aliasParameter: [1, () => passed('(', `)(${text})`)],
    aliasDefault: [scope.canAwait ? 0 : 0.5, () => `((${name} = ${text}) => { ${action} })();`],
  });
}
