import { SyntaxKind, ts } from 'ts-morph';
import {
  literal,
  NOTHING,
  PRIMITIVE_CODE,
  sequence,
  UNKNOWN_CODE,
  type Code,
  type Property,
} from '../../model/program.js';
import { isAwaitedAtLoad } from '../imports/awaited.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  importedNameOf,
  isAccess,
  isAssignmentOperator,
  isFunction,
  nameOf,
  startOf,
  unwrap,
} from '../syntax/nodes.js';
import type { Lowering } from './lowering.js';
import { accessKey, assign, lowerKey, tested } from './patterns.js';

/** Longer chains of operators are flattened, so that the code nests no deeper than the source does. */
const MAX_CHAIN_LENGTH = 30;
const MAX_CALLEE_TEXT_LENGTH = 60;
/** A longer one is no path. */
const MAX_TEMPLATE_LENGTH = 200;

export function lowerExpression(to: Lowering, expression: ts.Expression | undefined): Code {
  if (!expression) return NOTHING;
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return lowerName(to, node, variableOf(node));
  if (ts.isStringLiteralLike(node)) return literal(node.text);
  if (ts.isNumericLiteral(node))
    return Number.isFinite(Number(node.text)) ? literal(Number(node.text)) : PRIMITIVE_CODE;
  if (isAccess(node)) {
    const object = to.expression(node.expression);
    const at = to.source.placeOf(ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression);
    const read = {
      op: 'get',
      object: node.questionDotToken ? tested(object) : object,
      key: accessKey(to, node),
      at,
    } as const;
    return ts.isOptionalChain(node) ? { ...read, isOptional: true } : read;
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node))
    return lowerCall(to, node);
  if (ts.isBinaryExpression(node)) return lowerBinary(to, node);
  if (isFunction(node)) return to.function(node);
  if (ts.isClassExpression(node)) return to.class(node);
  if (ts.isObjectLiteralExpression(node))
    return { op: 'object', properties: node.properties.map((part) => lowerProperty(to, part)) };
  if (ts.isArrayLiteralExpression(node))
    return { op: 'array', items: node.elements.map((item) => to.expression(item)) };
  if (ts.isConditionalExpression(node)) {
    return {
      op: 'if',
      test: tested(to.expression(node.condition)),
      then: to.expression(node.whenTrue),
      else: to.expression(node.whenFalse),
      isExpression: true,
    };
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return lowerUnary(to, node);

  const inner = (): Code => to.expression((node as ts.AwaitExpression).expression);
  switch (node.kind) {
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return literal(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.OmittedExpression:
      return { op: 'spread', value: PRIMITIVE_CODE };
    case SyntaxKind.BigIntLiteral:
      return PRIMITIVE_CODE;
    case SyntaxKind.NullKeyword:
      return literal(null);
    case SyntaxKind.MetaProperty:
      return (node as ts.MetaProperty).keywordToken === SyntaxKind.ImportKeyword
        ? { op: 'global', name: 'import.meta' }
        : lowerNewTarget(to, node);
    case SyntaxKind.RegularExpressionLiteral:
      return { op: 'opaque', parts: [], regExp: (node as ts.RegularExpressionLiteral).text };
    case SyntaxKind.TemplateExpression:
      return lowerTemplate(to, node as ts.TemplateExpression);
    case SyntaxKind.ThisKeyword:
      return { op: 'this' };
    case SyntaxKind.SuperKeyword:
      return { op: 'super' };
    case SyntaxKind.SpreadElement:
      return { op: 'spread', value: inner() };
    case SyntaxKind.TypeOfExpression:
      return { op: 'typeof', value: tested(inner()) };
    case SyntaxKind.VoidExpression:
      return sequence([inner(), NOTHING]);
    case SyntaxKind.AwaitExpression:
      return { op: 'await', value: inner() };
    case SyntaxKind.DeleteExpression: {
      const code = assign(to, (node as ts.DeleteExpression).expression, UNKNOWN_CODE);
      return code.op === 'set' ? { ...code, isDelete: true } : code;
    }
    default:
      return { op: 'opaque', parts: operandsOf(to, node) };
  }
}

function lowerUnary(to: Lowering, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Code {
  const { operator, operand } = node;
  if (operator === SyntaxKind.ExclamationToken) return { op: 'not', value: tested(to.expression(operand)) };
  if (operator !== SyntaxKind.PlusPlusToken && operator !== SyntaxKind.MinusMinusToken)
    return { op: 'opaque', parts: [to.expression(operand)], isPrimitive: true };
  // Subtraction, because `+` would join texts.
  const plus = (left: Code, amount: number): Code => ({ op: 'binary', operator: '-', left, right: literal(-amount) });
  const step = operator === SyntaxKind.PlusPlusToken ? 1 : -1;
  const changed = assign(to, operand, plus(oldValueOf(to, operand), step));
  return ts.isPrefixUnaryExpression(node) ? changed : plus(changed, -step);
}

/** Of a target that is also assigned. Its path is then evaluated twice, so that must make no difference. */
function oldValueOf(to: Lowering, target: ts.Expression): Code {
  const isTarget = (node: ts.Node): boolean => ts.isIdentifier(node) || isAccess(node);
  const acts = (node: ts.Node): boolean =>
    ts.isCallExpression(node) || (isTarget(node) && isAssignmentTarget(node)) || (ts.forEachChild(node, acts) ?? false);
  return ts.forEachChild(unwrap(target), acts) ? UNKNOWN_CODE : to.expression(target);
}

function lowerTemplate(to: Lowering, node: ts.TemplateExpression): Code {
  const parts = node.templateSpans.map((span) => to.expression(span.expression));
  if (node.end - node.pos > MAX_TEMPLATE_LENGTH) return { op: 'opaque', parts, isPrimitive: true };
  const texts = [node.head.text, ...node.templateSpans.map((span) => span.literal.text)];
  return { op: 'opaque', parts, isPrimitive: true, texts };
}

/** The expressions inside syntax that means nothing else to the simulation: templates, JSX and so on. */
function operandsOf(to: Lowering, node: ts.Node): Code[] {
  const parts: Code[] = [];
  if (ts.isMetaProperty(node) || ts.isJsxClosingElement(node) || ts.isTypeNode(node)) return parts;
  ts.forEachChild(node, (child) => {
    if (ts.isJsxAttribute(node) && child === node.name) return;
    if (ts.isExpression(child) && !ts.isJsxOpeningElement(child)) parts.push(to.expression(child));
    else parts.push(...operandsOf(to, child));
  });
  return parts;
}

export function lowerName(to: Lowering, node: ts.Identifier, variable: Variable | undefined): Code {
  const local = nameOf(node);
  if (!variable) return local === 'undefined' ? NOTHING : { op: 'global', name: local };
  const at = to.source.placeOf(node);
  if (variable.kind === 'member' || variable.isAmbient) return UNKNOWN_CODE;
  const { declaration } = variable;
  const statement = variable.kind === 'import' ? ts.findAncestor(declaration, ts.isStatement) : undefined;
  const index = statement && to.naming.importIndexOf(statement);
  if (index !== undefined && !ts.isImportEqualsDeclaration(declaration)) {
    return { op: 'import', index, name: importedNameOf(declaration), local, at };
  }
  return { op: 'variable', slot: to.slots.of(variable), at };
}

function lowerCall(to: Lowering, node: ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression): Code {
  const index = to.naming.importIndexOf(node);
  const target = ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
  if (index !== undefined) {
    return target.kind !== SyntaxKind.ImportKeyword || isAwaitedAtLoad(node, to.source)
      ? { op: 'load', index }
      : unknownCall(to, node, 'import');
  }
  if (to.globs.has(node)) return { op: 'glob', index: to.globs.get(node)! };
  const args = ts.isTaggedTemplateExpression(node)
    ? [UNKNOWN_CODE, ...operandsOf(to, node.template)]
    : (node.arguments?.map((argument) => to.expression(argument)) ?? []);
  if (target.kind === SyntaxKind.SuperKeyword) return { op: 'super-call', args };

  const callee = to.expression(target);
  const text =
    target.end - target.pos > MAX_CALLEE_TEXT_LENGTH * 4
      ? ''
      : to.source.textOf(target).slice(0, MAX_CALLEE_TEXT_LENGTH);
  const call = {
    op: ts.isNewExpression(node) ? 'new' : 'call',
    callee,
    args,
    text,
    at: to.source.placeOf(target),
    isPure: /[@#]__PURE__/.test(to.source.text.slice(node.pos, startOf(node, to.source.text))) || undefined,
  } as const;
  if (!ts.isCallChain(node)) return call;
  return { ...call, callee: node.questionDotToken ? tested(callee) : callee, isOptional: true };
}

/** Stands for syntax that runs code which the simulation does not follow. */
export function unknownCall(to: Lowering, node: ts.Node, text: string): Code {
  return { op: 'call', callee: UNKNOWN_CODE, args: [], text, at: to.source.placeOf(node) };
}

function lowerBinary(to: Lowering, node: ts.BinaryExpression): Code {
  const chain = [node];
  while (ts.isBinaryExpression(chain.at(-1)!.left)) chain.push(chain.at(-1)!.left as ts.BinaryExpression);
  if (chain.length > MAX_CHAIN_LENGTH) {
    const rest = chain.toReversed().map((link): Code => {
      const value = to.expression(link.right);
      return /^(&&|\|\||\?\?)$/.test(ts.tokenToString(link.operatorToken.kind)!) ? { op: 'maybe', value } : value;
    });
    return { op: 'opaque', parts: [to.expression(chain.at(-1)!.left), ...rest] };
  }

  const operator = ts.tokenToString(node.operatorToken.kind)!;
  const right = to.expression(node.right);
  if (operator === '=') return assign(to, node.left, right);
  const isAssignment = isAssignmentOperator(node.operatorToken.kind);
  const left = isAssignment ? oldValueOf(to, node.left) : to.expression(node.left);
  const plain = isAssignment ? operator.slice(0, -1) : operator;
  if (plain === '&&' || plain === '||' || plain === '??') {
    return {
      op: 'logical',
      operator: plain,
      left: tested(left),
      right: isAssignment ? assign(to, node.left, right) : right,
    };
  }
  if (isAssignment) return assign(to, node.left, { op: 'binary', operator: plain, left, right });
  if (operator === ',') return sequence([left, right]);
  const checksPresence = /^[!=]==?$/.test(operator) && right.op === 'literal' && (right.value ?? null) === null;
  return { op: 'binary', operator, left: checksPresence ? tested(left) : left, right };
}

export function lowerProperty(to: Lowering, node: ts.ObjectLiteralElementLike): Property {
  if (ts.isSpreadAssignment(node)) return { value: to.expression(node.expression) };
  const key = lowerKey(to, node.name);
  if (ts.isPropertyAssignment(node)) return { key, value: to.expression(node.initializer) };
  if (ts.isShorthandPropertyAssignment(node)) return { key, value: to.expression(node.name) };
  const value = to.function(node);
  return ts.isAccessor(node) ? { key, value, role: ts.isGetAccessor(node) ? 'getter' : 'setter' } : { key, value };
}

/** It is not followed, and may be the class of `this`. */
function lowerNewTarget(to: Lowering, node: ts.Node): Code {
  const at = to.source.placeOf(node);
  return {
    op: 'opaque',
    parts: [{ op: 'get', object: { op: 'this' }, key: literal('constructor'), isOptional: true, at }],
  };
}
