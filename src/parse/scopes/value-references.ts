import { SyntaxKind, ts } from 'ts-morph';
import { nameOf } from '../syntax/nodes.js';

/** Whether the identifier reads or writes a variable, as opposed to naming a type, a property or a declaration. */
export function isValueReference(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  switch (parent.kind) {
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.BinaryExpression:
    case SyntaxKind.CallExpression:
    case SyntaxKind.ShorthandPropertyAssignment:
      return true;
    case SyntaxKind.TypeReference:
    case SyntaxKind.TypeQuery:
    case SyntaxKind.TypePredicate:
    case SyntaxKind.ImportType:
    case SyntaxKind.ImportSpecifier:
    case SyntaxKind.LabeledStatement:
    case SyntaxKind.BreakStatement:
    case SyntaxKind.ContinueStatement:
    case SyntaxKind.JsxNamespacedName:
      return false;
    case SyntaxKind.QualifiedName: {
      let whole: ts.Node = parent;
      while (ts.isQualifiedName(whole.parent)) whole = whole.parent;
      return (parent as ts.QualifiedName).left === identifier && ts.isImportEqualsDeclaration(whole.parent);
    }
    case SyntaxKind.ExportSpecifier: {
      const specifier = parent as ts.ExportSpecifier;
      return !specifier.parent.parent.moduleSpecifier && (specifier.propertyName ?? specifier.name) === identifier;
    }
    case SyntaxKind.JsxOpeningElement:
    case SyntaxKind.JsxSelfClosingElement:
      return !/^[a-z]|-/.test(nameOf(identifier));
    default: {
      const { name, propertyName } = parent as ts.BindingElement;
      return name !== identifier && propertyName !== identifier;
    }
  }
}
