// Expressions that ask whether the code is running under test.
import { SyntaxKind, ts } from 'ts-morph';
import { GLOBAL_OBJECT } from '../../libraries/platform.js';
import {
  ENVIRONMENT,
  ENVIRONMENT_HOLDERS,
  MODE_SETTING,
  MODE_VARIABLE,
  SETTING_GETTER,
  TEST_FLAG,
} from '../../libraries/settings.js';
import { RUNNER_GLOBAL, RUNNER_VARIABLE } from '../../libraries/test-runners.js';
import type { TestCheck } from '../../model/facts.js';
import { lastStepOf } from '../../model/refs.js';
import { writtenName } from '../calls/top-level-details.js';
import { initializerOf } from '../imports/value-sources.js';
import { initialRef } from '../names/aliases.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import { accessChain, calledMethod, literalKey, nameOf, unwrap, wrapped } from '../syntax/nodes.js';

export function findTestChecks(source: Source, naming: Naming): TestCheck[] {
  const { outline } = source;
  const checks = new Map<number, TestCheck>();
  const add = (node: ts.Node, text: string): void => void checks.set(node.pos, { ...source.placeOf(node), text });

  for (const literal of outline.testLiterals) {
    const compared = comparedWith(literal);
    if (!compared) continue;
    const name = environmentName(compared, naming) ?? settingReadBy(compared);
    const isMode = name
      ? MODE_VARIABLE.test(name) || SETTING_GETTER.test(name)
      : MODE_SETTING.test(writtenName(compared));
    if (isMode) add(compared, name ?? writtenName(compared));
  }
  const aliases = outline.moduleVariables.flatMap((variable) =>
    /^(process|(env|config|settings|environment)\w*)$/i.test(variable.name) || RUNNER_VARIABLE.test(variable.name)
      ? variable.references
      : [],
  );
  for (const root of [
    ...outline.globals.filter((name) => mayStartProbe(nameOf(name))),
    ...outline.metaProperties,
    ...aliases,
  ]) {
    const read = accessChain(root) as ts.Expression;
    if (isAssignmentTarget(read) || ts.isDeleteExpression(read.parent)) continue;
    const name = environmentName(read, naming);
    if (name && RUNNER_VARIABLE.test(lastStepOf(name))) add(read, name);
    else if (name && MODE_VARIABLE.test(name) && isComparedWithTestMember(read)) add(read, name);
    else if (TEST_FLAG.test(writtenName(read))) add(read, writtenName(read));
    else if (RUNNER_GLOBAL.test(writtenName(read)) && isProbe(read, root)) add(read, writtenName(read));
  }
  return [...checks.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}

/** The other side of `=== 'test'`, `case 'test':` or `['test', 'ci'].includes(...)`. */
function comparedWith(literal: ts.Node): ts.Expression | undefined {
  const { parent } = literal;
  if (ts.isCaseClause(parent)) return parent.parent.parent.expression;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const isEquality = kind >= SyntaxKind.EqualsEqualsToken && kind <= SyntaxKind.ExclamationEqualsEqualsToken;
    return isEquality ? (parent.left === literal ? parent.right : parent.left) : undefined;
  }
  const call = ts.isArrayLiteralExpression(parent) ? wrapped(parent).parent.parent : parent;
  if (!ts.isCallExpression(call) || !/^(includes|indexOf|startsWith)$/.test(calledMethod(call) ?? '')) return undefined;
  return call === parent ? (unwrap(call.expression) as ts.AccessExpression).expression : call.arguments[0];
}

/** `process.env.NAME`, for an expression that reads it directly or through constants. */
function environmentName(expression: ts.Expression, naming: Naming, depth = 0): string | undefined {
  const node = unwrap(expression);
  if (depth > 4) return undefined;
  // `(process.env.NODE_ENV || 'development').toLowerCase()`
  if (ts.isBinaryExpression(node)) return environmentName(node.left, naming, depth + 1);
  if (ts.isCallExpression(node)) {
    const isCosmetic = /^(toLowerCase|trim)$/.test(calledMethod(node) ?? '');
    return isCosmetic
      ? environmentName((unwrap(node.expression) as ts.AccessExpression).expression, naming, depth + 1)
      : undefined;
  }
  const written = writtenName(node);
  if (ENVIRONMENT.test(written)) return written;
  if (/^env\.\w+$/.test(written) && isProcessEnv(node, naming)) return `process.${written}`;
  const declaration = ts.isIdentifier(node) ? variableOf(node)?.declaration : undefined;
  if (declaration && ts.isBindingElement(declaration)) {
    const ref = initialRef(naming, declaration);
    return ref !== undefined && ENVIRONMENT.test(ref) ? ref : undefined;
  }
  const value = initializerOf(node);
  return value && environmentName(value, naming, depth + 1);
}

/** `env.NAME`, where `env` is imported from node:process or taken from `process`. */
function isProcessEnv(access: ts.Expression, naming: Naming): boolean {
  const root = unwrap((access as ts.AccessExpression).expression);
  const declaration = ts.isIdentifier(root) ? variableOf(root)?.declaration : undefined;
  if (declaration && ts.isImportSpecifier(declaration)) {
    return /^(node:)?process$/.test((declaration.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text);
  }
  return (
    !!declaration &&
    (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)) &&
    initialRef(naming, declaration) === 'process.env'
  );
}

/** `config.get('env')` */
function settingReadBy(node: ts.Expression): string | undefined {
  const key = ts.isCallExpression(node) && node.arguments[0] ? literalKey(node.arguments[0]) : undefined;
  return key === undefined ? undefined : `${writtenName(node)}('${key}')`;
}

/** `=== Environment.Test` */
function isComparedWithTestMember({ parent }: ts.Node): boolean {
  return (
    ts.isBinaryExpression(parent) &&
    [parent.left, parent.right].some((side) => /\.test(ing)?$/i.test(writtenName(side)))
  );
}

/** Checking for a runner's global, as opposed to using it. */
function isProbe(read: ts.Node, root: ts.Node): boolean {
  const { parent } = read;
  if (ts.isTypeOfExpression(parent)) return true;
  const cannotThrow = read !== wrapped(root) || (ts.isIdentifier(root) && nameOf(root) === '__TEST__');
  return cannotThrow && !ts.isCallExpression(parent);
}

function mayStartProbe(name: string): boolean {
  return ENVIRONMENT_HOLDERS.includes(name) || GLOBAL_OBJECT.test(name) || RUNNER_GLOBAL.test(name);
}
