// What kind of value a declaration holds, as far as its initialiser or its type says.
import { SyntaxKind, ts } from 'ts-morph';
import { ARRAY_MAKERS, ARRAY_METHODS, FACTORY_NAME, OBJECT_MAKERS, TYPED_ARRAY } from '../../libraries/language.js';
import type { MadeProperty, ValueShape } from '../../model/facts.js';
import { COMPUTED_KEY, isImportRef, isModuleRef, joinRef, keyOf, lastStepOf } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { isNothing } from '../syntax/guards.js';
import { calledMethod, isFunction, keyText, nameOf, unwrap } from '../syntax/nodes.js';

type SimpleKind = 'array' | 'collection' | 'weak' | 'object';

const BUILT_IN_CLASSES: ReadonlyMap<string, SimpleKind> = new Map([
  ['Array', 'array'],
  ['Map', 'collection'],
  ['Set', 'collection'],
  ['WeakMap', 'weak'],
  ['WeakSet', 'weak'],
  ['Object', 'object'],
  ['Record', 'object'],
]);
const MAX_COLLECTION_PATHS = 30;

export function shapeOf(
  naming: Naming,
  initializer: ts.Expression | undefined,
  type?: ts.TypeNode,
): ValueShape | undefined {
  const shape = initializer && shapeOfValue(naming, unwrap(initializer));
  const isVague = !shape || shape.kind === 'call' || shape.kind === 'nothing';
  const declared = isVague && type ? kindOfType(type) : undefined;
  return declared ? { kind: declared } : shape;
}

export function isCollection(shape: ValueShape | undefined): boolean {
  return shape?.kind === 'array' || shape?.kind === 'collection';
}

function shapeOfValue(naming: Naming, value: ts.Expression): ValueShape | undefined {
  if (ts.isArrayLiteralExpression(value)) return { kind: 'array' };
  if (ts.isObjectLiteralExpression(value)) return objectShape(naming, value);
  if (ts.isFunctionExpression(value) || ts.isArrowFunction(value)) return { kind: 'function' };
  if (ts.isAwaitExpression(value) && !naming.refOf(value)) return shapeOf(naming, value.expression);
  if (isNothing(value)) return { kind: 'nothing' };
  if (isPrimitive(value)) return { kind: 'primitive' };
  if (ts.isBinaryExpression(value) && isFallback(value)) return shapeOf(naming, value.right);

  const ref = naming.refOf(value);
  const isCall = ts.isCallExpression(value);
  if (ref !== undefined && !(isCall && lastStepOf(ref) === COMPUTED_KEY)) {
    return isModuleRef(ref) ? { kind: 'alias', ref } : undefined;
  }
  if (!isCall && !ts.isNewExpression(value)) return undefined;
  const maker = unwrap(value.expression);
  const callee = ts.isClassExpression(maker)
    ? naming.declaredName(maker)
    : (naming.refOf(maker) ?? curriedCallee(naming, value));
  const made = isCall ? madeByLocalFactory(naming, maker) : undefined;
  if (made) return made;
  if (isCall && lastStepOf(callee ?? '') === 'promisify') return shapeOf(naming, value.arguments[0]);
  if (!isCall) {
    const builtIn = callee === undefined ? undefined : builtInKind(callee);
    if (builtIn) return { kind: builtIn };
  } else if (callee === 'Object.freeze' || callee === 'Object.seal') {
    return shapeOf(naming, value.arguments[0]);
  } else if (
    ARRAY_MAKERS.test(callee ?? '') ||
    (!isImportRef(callee ?? '') && ARRAY_METHODS.has(calledMethod(value) ?? ''))
  ) {
    return { kind: 'array' };
  } else if (OBJECT_MAKERS.test(callee ?? '')) {
    return { kind: 'object' };
  }
  return callee !== undefined && isModuleRef(callee) ? { kind: isCall ? 'call' : 'new', callee } : undefined;
}

/** For `make()` or `Store.create()` in this file, where all that it does is return a new collection or instance. */
function madeByLocalFactory(naming: Naming, callee: ts.Expression): ValueShape | undefined {
  const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const declaration = ts.isIdentifier(root) ? variableOf(root)?.declaration : undefined;
  const isStatic = declaration && ts.isClassDeclaration(declaration) && ts.isPropertyAccessExpression(callee);
  const factory = isStatic
    ? declaration.members.find((member) => keyText(member.name) === nameOf(callee.name))
    : root === callee
      ? declaration
      : undefined;
  const last =
    factory && isFunction(factory) && factory.body && ts.isBlock(factory.body)
      ? factory.body.statements.at(-1)
      : undefined;
  const result = last && ts.isReturnStatement(last) && last.expression ? unwrap(last.expression) : undefined;
  const shape = result && ts.isNewExpression(result) ? shapeOf(naming, result) : undefined;
  const name = keyText(callee) ?? '';
  if (!isCollection(shape) && shape?.kind !== 'new') return undefined;
  return FACTORY_NAME.test(name) ? { ...shape!, factory: name } : shape;
}

/** The `create` of `create<State>()(definition)`. */
function curriedCallee(naming: Naming, call: ts.CallExpression | ts.NewExpression): string | undefined {
  const inner = unwrap(call.expression);
  return ts.isCallExpression(inner) && inner.arguments.length === 0 ? naming.refOf(inner.expression) : undefined;
}

function isFallback({ operatorToken }: ts.BinaryExpression): boolean {
  return operatorToken.kind === SyntaxKind.BarBarToken || operatorToken.kind === SyntaxKind.QuestionQuestionToken;
}

export function isPrimitive(value: ts.Expression): boolean {
  switch (value.kind) {
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
    case SyntaxKind.NumericLiteral:
    case SyntaxKind.BigIntLiteral:
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
    case SyntaxKind.TemplateExpression:
    case SyntaxKind.PrefixUnaryExpression:
      return true;
    default:
      return false;
  }
}

function builtInKind(name: string): SimpleKind | undefined {
  return BUILT_IN_CLASSES.get(name) ?? (TYPED_ARRAY.test(name) ? 'array' : undefined);
}

function kindOfType(type: ts.TypeNode): SimpleKind | undefined {
  if (ts.isArrayTypeNode(type)) return 'array';
  if (ts.isUnionTypeNode(type)) return type.types.map(kindOfType).find(Boolean);
  return ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName)
    ? builtInKind(nameOf(type.typeName))
    : undefined;
}

function objectShape(naming: Naming, literal: ts.ObjectLiteralExpression): ValueShape {
  const collections: string[] = [];
  const made: MadeProperty[] = [];
  for (const property of literal.properties) {
    if (collections.length >= MAX_COLLECTION_PATHS) break;
    if (!ts.isPropertyAssignment(property)) continue;
    const key = keyOf(keyText(property.name) ?? COMPUTED_KEY);
    const shape = shapeOf(naming, property.initializer);
    if ((shape?.kind === 'new' || shape?.kind === 'call') && made.length < MAX_COLLECTION_PATHS)
      made.push({ key, ...shape });
    if (isCollection(shape)) collections.push(key);
    else if (shape?.kind === 'object') collections.push(...(shape.collections ?? []).map((path) => joinRef(key, path)));
  }
  const hasGet = literal.properties.some(({ name }) => name && keyText(name) === 'get');
  return {
    kind: 'object',
    ...(collections.length > 0 && { collections }),
    ...(made.length > 0 && { made }),
    ...(hasGet && { hasGet }),
  };
}
