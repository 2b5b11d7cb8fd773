// Under emitDecoratorMetadata, the compiler turns the types of decorated members into reads of values.
import { SyntaxKind, ts } from 'ts-morph';
import { hasModifier, keyText, nameOf } from './nodes.js';

/** The type names that a class's metadata mentions, in the order of its members. */
export function metadataTypeNames(node: ts.ClassLikeDeclaration, strictNullChecks: boolean): ts.EntityName[] {
  const shadows = (name: ts.EntityName): boolean => {
    const root = nameOf(rootIdentifier(name));
    return !!ts.findAncestor(name, (scope) =>
      Boolean((scope as ts.ClassDeclaration).typeParameters?.some((parameter) => nameOf(parameter.name) === root)),
    );
  };
  return node.members
    .flatMap((member) => decoratedTypes(member, node))
    .flatMap((type) => serialisedName(type, strictNullChecks) ?? [])
    .filter((name) => !shadows(name));
}

export function rootIdentifier(name: ts.EntityName): ts.Identifier {
  while (ts.isQualifiedName(name)) name = name.left;
  return name;
}

function isDecorated(node: ts.Node): boolean {
  return hasModifier(node, SyntaxKind.Decorator);
}

function decoratedTypes(member: ts.ClassElement, owner: ts.ClassLikeDeclaration): (ts.TypeNode | undefined)[] {
  if (ts.isPropertyDeclaration(member)) return isDecorated(member) ? [member.type] : [];
  if (ts.isConstructorDeclaration(member) || ts.isMethodDeclaration(member)) {
    const decorated = isDecorated(ts.isConstructorDeclaration(member) ? owner : member);
    if (!member.body || !(decorated || member.parameters.some(isDecorated))) return [];
    return [...member.parameters.map(parameterType), member.type];
  }
  if (!ts.isAccessor(member) || !isDecorated(member)) return [];
  const pair = owner.members.filter(ts.isAccessor).filter((other) => keyText(other.name) === keyText(member.name));
  return [[member, ...pair].map((accessor) => accessor.parameters[0]?.type ?? accessor.type).find(Boolean)];
}

function parameterType({ type, dotDotDotToken }: ts.ParameterDeclaration): ts.TypeNode | undefined {
  if (!type || !dotDotDotToken) return type;
  if (ts.isArrayTypeNode(type)) return type.elementType;
  return ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
}

/** A union serialises to a name only if all its members, bar the empty ones, are that name. */
function serialisedName(type: ts.TypeNode | undefined, strictNullChecks: boolean): ts.EntityName | undefined {
  if (!type) return undefined;
  if (ts.isTypeReferenceNode(type)) return type.typeName;
  if (ts.isParenthesizedTypeNode(type)) return serialisedName(type.type, strictNullChecks);
  let members: readonly ts.TypeNode[] = [];
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) members = type.types;
  else if (ts.isConditionalTypeNode(type)) members = [type.trueType, type.falseType];

  const [first, ...others] = members
    .filter((member) => member.kind !== SyntaxKind.NeverKeyword && (strictNullChecks || !isNullish(member)))
    .map((member) => serialisedName(member, strictNullChecks));
  const isSame = (other: ts.EntityName | undefined): boolean =>
    !!first && !!other && ts.isIdentifier(first) && ts.isIdentifier(other) && nameOf(first) === nameOf(other);
  return others.every(isSame) ? first : undefined;
}

function isNullish(type: ts.TypeNode): boolean {
  if (ts.isLiteralTypeNode(type)) return type.literal.kind === SyntaxKind.NullKeyword;
  return type.kind === SyntaxKind.UndefinedKeyword;
}
