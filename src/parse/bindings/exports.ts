import { SyntaxKind, ts } from 'ts-morph';
import { WHOLE_EXPORT, type ExportFact, type ModuleFacts } from '../../model/facts.js';
import {
  COMPUTED_KEY,
  EXPORTS,
  hasComputedKey,
  importIndexOf,
  importRef,
  isModuleRef,
  isWholeImport,
  keyOf,
  memberRef,
  rootOf,
  stepsOf,
  type Ref,
} from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import {
  assignedValue,
  declaredIdentifiers,
  hasModifier,
  isAccess,
  isFunction,
  keyText,
  nameOf,
  unwrap,
} from '../syntax/nodes.js';
import type { Mutation } from '../writes/mutations.js';
import type { Bindings } from './bindings.js';

/** The file's exports. Also adds a binding for each exported value that has no name of its own. */
export class Exports {
  private readonly byName = new Map<string, ExportFact>();
  private readonly stars = new Set<number>();
  private isAssigned = false;

  constructor(
    private readonly source: Source,
    private readonly naming: Naming,
    private readonly bindings: Bindings,
    mutations: readonly Mutation[],
  ) {
    for (const statement of source.file.statements) {
      if (!source.runsPerInstance(statement)) this.addDeclared(statement);
    }
    for (const mutation of mutations) this.addAssigned(mutation);
  }

  facts(): Pick<ModuleFacts, 'exports' | 'starExports' | 'isMixed'> {
    const isMixed = (this.isAssigned && this.source.isEsSyntax) || undefined;
    return { exports: [...this.byName.values()], starExports: [...this.stars], isMixed };
  }

  private addDeclared(statement: ts.Statement): void {
    if (ts.isExportDeclaration(statement)) {
      this.addExportList(statement);
    } else if (ts.isExportAssignment(statement)) {
      if (statement.isExportEquals) this.addWhole(statement.expression);
      else this.add('default', this.bindings.add('default', 'const', statement, statement.expression).name);
    } else if (!hasModifier(statement, SyntaxKind.ExportKeyword)) {
      return;
    } else if (ts.isVariableStatement(statement)) {
      for (const { name } of statement.declarationList.declarations) {
        for (const identifier of declaredIdentifiers(name)) this.add(nameOf(identifier), this.localRef(identifier));
      }
    } else {
      const { name } = statement as ts.DeclarationStatement;
      const ref = name && ts.isIdentifier(name) ? this.localRef(name) : 'default';
      if (!name && isFunction(statement)) this.bindings.add(ref, 'function', statement);
      this.add(hasModifier(statement, SyntaxKind.DefaultKeyword) ? 'default' : (keyText(name) ?? ref), ref);
    }
  }

  /** CommonJS: `module.exports = x`, `exports.name = x`, `Object.assign(exports, x)`. */
  private addAssigned({ ref, how, node, value }: Mutation): void {
    if (how !== 'assign' || rootOf(ref) !== 'exports' || this.source.outline.moduleScope.own('exports')) return;
    this.isAssigned = true;
    const [, name, ...deeper] = stepsOf(ref);
    if (name === undefined) {
      if (value && this.source.timing.isTopLevel(node)) this.addWhole(value);
    } else if (name === COMPUTED_KEY) {
      if (ts.isCallExpression(node)) node.arguments.slice(1).forEach((argument) => this.addProperties(argument));
    } else if (deeper.length === 0 && name !== '__esModule') {
      const isPlaceholder = !value || !this.source.timing.isTopLevel(node) || ts.isVoidExpression(assignedValue(value));
      if (!isPlaceholder) this.add(name, this.refOrBinding(value, ref, node));
      else if (!this.byName.has(name)) this.add(name, this.bindings.add(ref, 'let', node).name);
    }
  }

  private add(name: string, ref: Ref, typeOnly = false): void {
    if (typeOnly && this.byName.has(keyOf(name))) return;
    this.byName.set(keyOf(name), typeOnly ? { name: keyOf(name), ref, typeOnly } : { name: keyOf(name), ref });
  }

  private localRef(identifier: ts.Identifier): Ref {
    const variable = variableOf(identifier);
    return (variable && this.naming.variableRef(variable)) ?? nameOf(identifier);
  }

  private addExportList(statement: ts.ExportDeclaration): void {
    const { exportClause, isTypeOnly } = statement;
    const index = this.naming.importIndexOf(statement);
    if (!exportClause) {
      if (index !== undefined) this.stars.add(index);
    } else if (ts.isNamespaceExport(exportClause)) {
      if (index !== undefined) this.add(keyText(exportClause.name)!, importRef(index), isTypeOnly);
    } else {
      for (const element of exportClause.elements) {
        const local = element.propertyName ?? element.name;
        if (index === undefined && !ts.isIdentifier(local)) continue;
        const ref =
          index === undefined ? this.localRef(local as ts.Identifier) : memberRef(importRef(index), keyText(local)!);
        this.add(keyText(element.name)!, ref, isTypeOnly || element.isTypeOnly);
      }
    }
  }

  private addWhole(expression: ts.Expression): void {
    const value = assignedValue(expression);
    if (ts.isObjectLiteralExpression(value)) return this.addProperties(value);
    const ref = this.refOrBinding(value, EXPORTS, value);
    this.add(WHOLE_EXPORT, ref);
  }

  private addProperties(expression: ts.Expression): void {
    const value = unwrap(expression);
    if (!ts.isObjectLiteralExpression(value)) {
      const ref = this.naming.refOf(value);
      if (ref !== undefined && isWholeImport(ref)) this.stars.add(importIndexOf(ref)!);
      return;
    }
    for (const property of value.properties) {
      if (ts.isSpreadAssignment(property)) this.addProperties(property.expression);
      const name = keyText(property.name);
      if (name === undefined) continue;
      const key = memberRef(EXPORTS, name);
      if (ts.isShorthandPropertyAssignment(property)) this.add(name, this.localRef(property.name));
      else if (ts.isPropertyAssignment(property))
        this.add(name, this.refOrBinding(property.initializer, key, property));
      else this.add(name, this.bindings.add(key, 'function', property).name);
    }
  }

  private refOrBinding(expression: ts.Expression, name: string, at: ts.Node): Ref {
    const value = assignedValue(expression);
    const ref =
      ts.isIdentifier(value) || isAccess(value) || ts.isCallExpression(value) ? this.naming.refOf(value) : undefined;
    const isNamed = ref !== undefined && isModuleRef(ref) && !hasComputedKey(ref) && ref !== 'undefined';
    return isNamed ? ref : this.bindings.add(name, 'let', at, value).name;
  }
}
