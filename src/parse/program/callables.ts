// Functions and classes.
import { SyntaxKind, ts } from 'ts-morph';
import {
  literal,
  NOTHING,
  sequence,
  UNKNOWN_CODE,
  type ClassCode,
  type Code,
  type FunctionCode,
  type Property,
} from '../../model/program.js';
import { baseExpression } from '../calls/uses.js';
import { lookUp, variableOf } from '../scopes/variables.js';
import { metadataTypeNames } from '../syntax/decorator-metadata.js';
import { isStatic, keyText, nameOf, wrapped, type FunctionNode } from '../syntax/nodes.js';
import { lowerName, lowerProperty } from './expressions.js';
import type { Lowering } from './lowering.js';
import { declare, lowerKey, tested, withDefault } from './patterns.js';

const THIS: Code = { op: 'this' };

export function lowerFunction(to: Lowering, node: FunctionNode): FunctionCode {
  const parameters = node.parameters
    .filter(({ name }) => keyText(name) !== 'this')
    .flatMap(({ name, initializer, dotDotDotToken, modifiers }, index): Code[] => {
      const argument: Code = dotDotDotToken ? { op: 'argument', index, isRest: true } : { op: 'argument', index };
      const binding = declare(to, name, withDefault(to, argument, initializer));
      const isProperty = modifiers?.some(ts.isModifier) && ts.isIdentifier(name);
      return [isProperty ? { op: 'set', object: THIS, key: literal(nameOf(name)), value: binding } : binding];
    });
  const { body } = node;
  const run: Code = !body
    ? NOTHING
    : ts.isBlock(body)
      ? to.statement(body)
      : { op: 'return', value: to.expression(body) };
  const code: FunctionCode = { op: 'function', name: nameFor(node), body: sequence([...parameters, run]) };
  if (ts.isArrowFunction(node)) code.isArrow = true;
  if (node.asteriskToken) code.isGenerator = true;
  if (node.modifiers?.some(({ kind }) => kind === SyntaxKind.AsyncKeyword)) code.isAsync = true;
  return code;
}

function nameFor(node: ts.NamedDeclaration): string {
  return keyText(node.name) ?? keyText((wrapped(node).parent as ts.NamedDeclaration).name) ?? '';
}

export function lowerClass(to: Lowering, node: ts.ClassLikeDeclaration): ClassCode {
  const name = nameFor(node);
  const base = baseExpression(node);
  const variable = node.name && variableOf(node.name);
  const constructor = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const membersThat = (areStatic: boolean): ts.ClassElement[] =>
    node.members.filter((member) => isStatic(member) === areStatic);
  const methods = (areStatic: boolean): Property[] =>
    membersThat(areStatic)
      .filter(
        (member): member is ts.MethodDeclaration =>
          (ts.isMethodDeclaration(member) || ts.isAccessor(member)) && !!member.body,
      )
      .map((member) => lowerProperty(to, member));
  const initialiser = (areStatic: boolean): FunctionCode => ({
    op: 'function',
    name: '',
    body: sequence(membersThat(areStatic).flatMap((member) => lowerInitialiser(to, member))),
  });

  return {
    op: 'class',
    name,
    base: base && to.expression(base),
    at: to.source.placeOf(base ?? node),
    slot: variable && to.slots.of(variable),
    construct: constructor && to.function(constructor),
    methods: methods(false),
    staticMethods: methods(true),
    keys: node.members
      .filter(ts.isPropertyDeclaration)
      .flatMap(({ name: key }) => (ts.isComputedPropertyName(key) ? lowerKey(to, key) : [])),
    fields: initialiser(false),
    statics: initialiser(true),
    decorators: lowerDecorators(to, node),
    metadata: lowerMetadata(to, node),
  };
}

function lowerInitialiser(to: Lowering, member: ts.ClassElement): Code[] {
  if (ts.isClassStaticBlockDeclaration(member)) return [to.statement(member.body)];
  if (!ts.isPropertyDeclaration(member) || !member.initializer) return [];
  const name = keyText(member.name);
  return [
    {
      op: 'set',
      object: THIS,
      key: name === undefined ? UNKNOWN_CODE : literal(name),
      value: to.expression(member.initializer),
    },
  ];
}

function lowerDecorators(to: Lowering, node: ts.ClassLikeDeclaration): Code[] {
  const decorated = [
    ...node.members.flatMap((member) => [member, ...((member as Partial<ts.MethodDeclaration>).parameters ?? [])]),
    node,
  ];
  return decorated
    .flatMap((part) => (part as Partial<ts.MethodDeclaration>).modifiers?.filter(ts.isDecorator) ?? [])
    .map((decorator) => to.expression(decorator.expression));
}

function lowerMetadata(to: Lowering, node: ts.ClassLikeDeclaration): Code[] {
  const { options, outline, isTypeScript } = to.source;
  if (!options.decoratorMetadata || !isTypeScript) return [];
  const { scope } = outline.classes.find((entry) => entry.node === node)!;
  const read = (name: ts.EntityName): Code =>
    ts.isIdentifier(name)
      ? lowerName(to, name, lookUp(scope, nameOf(name)))
      : { op: 'get', object: read(name.left), key: literal(nameOf(name.right)), at: to.source.placeOf(name.right) };
  // `@ManyToOne(() => User)` and `@Inject(USERS)` say themselves what they mean, so undefined metadata does no harm.
  const isNamedOtherwise = (name: ts.EntityName): boolean => {
    const member = ts.findAncestor(
      name,
      (part) => ts.isParameter(part) || ts.isClassElement(part),
    ) as ts.ParameterDeclaration;
    const namesIt = (part: ts.Node): boolean =>
      ts.isDecorator(part) &&
      ts.isCallExpression(part.expression) &&
      part.expression.arguments.some(
        (given) => !ts.isObjectLiteralExpression(given) || to.source.textOf(given).includes('=>'),
      );
    return member.modifiers?.some(namesIt) ?? false;
  };
  return metadataTypeNames(node, options.strictNullChecks).map((name) =>
    isNamedOtherwise(name) ? tested(read(name)) : read(name),
  );
}
