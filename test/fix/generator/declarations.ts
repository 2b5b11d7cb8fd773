// The declarations at the top level of a module.
import { creation, expression, signatureAndBody } from './expressions.js';
import { instanceClass, objectLiteral, staticClass } from './objects.js';
import { deeper, inArrow, inFunction, local, localName, topLevelName, type Scope } from './scope.js';
import {
  boxOf,
  isClass,
  isCreatable,
  isMutable,
  withMethod,
  NUMBER,
  randomFunctionType,
  randomType,
  type ObjectType,
  type Type,
} from './types.js';
import { stepsFrom, use, type Value } from './uses.js';

export interface Variable {
  name: string;
  type: Type;
  isWritable?: boolean;
}

export interface Declaration {
  text: string;
  variables: Variable[];
}

export function declaration(scope: Scope): Declaration {
  const { choose, effects } = scope;
  const constant = (stem: string, value: Value | undefined) => value && variable(scope, 'const', stem, value);
  const typed = (type: Type, make = expression) => ({ type, text: make(deeper(scope), type) });

  return choose.oneOf({
    numberConstant: [3, () => constant('LIMIT', typed(NUMBER))],
    snapshot: [3 + 20 * effects, () => snapshot(scope)],
    callResult: [1 + 6 * effects, () => constant('RESULT', callResult(deeper(scope)))],
    newValue: [4, () => constant('data', typed(randomType(choose), creation))],
    alias: [
      2,
      () =>
        constant(
          'shared',
          use(deeper(scope), (type) => type !== NUMBER && !isClass(type)),
        ),
    ],
    variable: [1 + 4 * effects, () => variable(scope, choose.pick(['let', 'let', 'var']), 'count', typed(NUMBER))],
    functionDeclaration: [4, () => functionDeclaration(scope)],
    functionConstant: [1, () => constant('compute', typed(randomFunctionType(choose), creation))],
    object: [1.5, () => constant('service', objectLiteral(scope))],
    staticClass: [3, () => staticOnlyClass(scope)],
    instanceClass: [1.5, () => named(scope, 'Model', instanceClass)],
    instance: [6, () => constant('store', instance(scope))],
    factory: [1, () => named(scope, 'make', factory)],
    pattern: [2, () => pattern(scope)],
  });
}

/** Something changeable, and perhaps the code through which it is changed. */
export function statefulDeclarations(scope: Scope): Declaration[] {
  const { choose } = scope;
  const made = (type: Type) => variable(scope, 'const', 'state', { type, text: creation(deeper(scope), type) });
  const joined = (first: Declaration, make: (scope: Scope) => Declaration | undefined) => {
    const bindings = first.variables.map(({ name, type, isWritable }) => ({
      ...local(name, type, isWritable),
      isShared: true,
    }));
    return [first, make({ ...scope, bindings })];
  };
  return choose
    .oneOf({
      sharedBox: [3, () => [made(boxOf(NUMBER))]],
      sharedCollection: [
        2,
        () => [made({ kind: choose.pick(['array', 'map']), of: choose.pick([NUMBER, boxOf(NUMBER)]) })],
      ],
      sharedIterator: [1, () => [made({ kind: 'iterator' })]],
      sharedVariable: [
        4,
        () =>
          joined(variable(scope, 'let', 'count', { type: NUMBER, text: '1' }), (inner) =>
            choose.chance(0.5) ? functionDeclaration(inner) : variable(inner, 'const', 'state', actor(inner)),
          ),
      ],
      sharedClass: [
        2,
        () =>
          joined(named(scope, 'Model', instanceClass), (inner) =>
            choose.chance(0.5) ? variable(inner, 'const', 'store', instance(inner)) : undefined,
          ),
      ],
      sharedActor: [
        2,
        () =>
          joined(made(choose.pick<Type>([boxOf(NUMBER), { kind: 'array', of: NUMBER }])), (inner) =>
            variable(inner, 'const', 'state', actor(inner)),
          ),
      ],
      sharedFactory: [2, () => joined(named(scope, 'make', factory), pattern)],
    })
    .filter(Boolean);
}

/** A value that may run code when it is used. */
function actor(scope: Scope): Value {
  const type = scope.choose.pick<Type | undefined>([
    boxOf(NUMBER),
    { kind: 'coercible' },
    withMethod(scope.choose, 0),
    undefined,
  ]);
  return type ? { type, text: creation(deeper(scope), type) } : objectLiteral(scope);
}

function named(scope: Scope, stem: string, make: (scope: Scope, name: string) => Value): Declaration {
  const name = topLevelName(scope, stem);
  const { text, type } = make(scope, name);
  return { text, variables: [{ name, type }] };
}

function variable(scope: Scope, keyword: string, stem: string, { text, type }: Value): Declaration {
  const name = topLevelName(scope, stem);
  return {
    text: `${keyword} ${name} = ${withoutParentheses(text)};`,
    variables: [{ name, type, isWritable: keyword !== 'const' }],
  };
}

/** Expressions carry them in case they are operands, but people do not write them around an initialiser. */
export function withoutParentheses(text: string) {
  let depth = 0;
  const closes = [...text].findIndex((char) => (depth += char === '(' ? 1 : char === ')' ? -1 : 0) === 0);
  return text.startsWith('(') && closes === text.length - 1 ? text.slice(1, -1) : text;
}

function functionDeclaration(scope: Scope): Declaration {
  const type = randomFunctionType(scope.choose);
  const shared = scope.bindings.filter((one) => one.isShared && isCreatable(one.type));
  if (shared.length > 0 && scope.choose.chance(0.4)) type.parameter = scope.choose.pick(shared).type;
  const rest = signatureAndBody(inFunction(scope), type);
  const name = topLevelName(scope, 'run');
  return { text: `function ${name}${rest}`, variables: [{ name, type }] };
}

export const staticOnlyClass = (scope: Scope) => named(scope, 'Util', staticClass);

/** A number as it is at load. */
export function snapshot(scope: Scope): Declaration | undefined {
  const value = use(deeper(scope), (type) => type === NUMBER);
  return value && variable(scope, 'const', 'SEEN', value);
}

function callResult(scope: Scope): Value | undefined {
  const callee = use(scope, ({ kind }) => kind === 'function');
  if (!callee) return undefined;
  const [{ type, text }] = stepsFrom(scope, callee);
  return { type, text: text() };
}

function instance(scope: Scope): Value | undefined {
  const made = use(scope, (type) => type.kind === 'object' && type.class?.instance !== undefined);
  return made && { text: `new ${made.text}()`, type: (made.type as ObjectType).class.instance };
}

/** A function whose result's members share a local. */
function factory(scope: Scope, name: string): Value {
  const [held, type] = [localName(scope), randomType(scope.choose, 1)];
  const state = local(held, type, type === NUMBER);
  const inner = inFunction({ ...scope, bindings: [], effects: 0.7 }, state);
  const result = objectLiteral({ ...inner, depth: scope.depth - 1 });
  const { members } = result.type as ObjectType;
  const isShown = isMutable(type) && !members.some((member) => member.name === held);
  if (isShown) members.push({ name: held, type });
  const returned = isShown ? result.text.replace(/ }$/, `, ${held} }`) : result.text;
  return {
    text: `function ${name}() { let ${held} = ${creation(inFunction(scope), type)}; return ${returned}; }`,
    type: { kind: 'function', returns: result.type },
  };
}

function pattern(scope: Scope): Declaration | undefined {
  const isLoose = ({ needsThis }: { needsThis?: boolean }) => !needsThis;
  const value = use(
    inArrow(scope),
    (type) =>
      type.kind === 'array' || type.kind === 'iterator' || (type.kind === 'object' && type.members.some(isLoose)),
  );
  if (!value) return undefined;
  const { text, type } = value;
  if (type.kind !== 'object') {
    const name = topLevelName(scope, 'head');
    return {
      text: `const [${name}] = ${text};`,
      variables: [{ name, type: type.kind === 'array' ? type.of : NUMBER }],
    };
  }
  const parts = type.members.filter(isLoose).map((member) => ({ member, name: topLevelName(scope, 'part') }));
  return {
    text: `const { ${parts.map(({ member, name }) => `${member.name}: ${name}`).join(', ')} } = ${text};`,
    variables: parts.map(({ member, name }) => ({ name, type: member.type })),
  };
}
