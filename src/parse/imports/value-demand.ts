// How a file uses each name that it imports. This decides whether the compiler keeps the import.
import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import type { ImportedName, LoadCondition } from '../../model/facts.js';
import { COMPUTED_KEY, isMember, memberRef, type Ref } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { lookUp, variableOf, type Scope, type Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { metadataTypeNames, rootIdentifier } from '../syntax/decorator-metadata.js';
import { accessedKey, hasModifier, isAccess, nameOf } from '../syntax/nodes.js';

export interface ImportUse {
  use: ImportedName['use'];
  /** Used in a way that only a real value allows. */
  isValue: boolean;
  /** Uses that keep the import or not, depending on what the target declares. */
  conditions: LoadCondition[];
}

const ANGULAR_DECORATOR = /^@(Component|Directive|Injectable|Pipe|NgModule)\(/;

const DEMAND: readonly ImportedName['use'][] = ['type', 'export', 'later', 'load'];

export class ValueDemand {
  /** Uses that the compiler adds: metadata, Angular's injection and the JSX factory. */
  private readonly implicit = new Map<Variable, { node: ts.Node; isMetadata: boolean }[]>();

  constructor(
    private readonly source: Source,
    private readonly naming: Naming,
  ) {
    this.findMetadataUses();
    this.findInjectedUses();
    this.findJsxUses();
  }

  of(variable: Variable): ImportUse {
    const result: ImportUse = { use: 'type', isValue: false, conditions: [] };
    const note = (use: ImportedName['use'], condition?: LoadCondition): void => {
      if (DEMAND.indexOf(use) > DEMAND.indexOf(result.use)) result.use = use;
      if (condition) result.conditions.push(condition);
      else result.isValue = true;
    };
    const timeOf = (node: ts.Node): ImportedName['use'] =>
      result.use === 'load' || this.source.timing.isTopLevel(node) ? 'load' : 'later';

    // `import A = B.C` passes the uses of A on to B.
    const aliases = new Set([variable]);
    for (const alias of aliases) {
      const ref = this.naming.variableRef(alias) ?? alias.name;
      if (hasModifier(alias.declaration, SyntaxKind.ExportKeyword)) {
        note('export', alias === variable ? undefined : { ref, use: 'export' });
      }
      if (this.isUsedByComponent(alias)) note('later');
      for (const { node, isMetadata } of this.implicit.get(alias) ?? []) {
        // For metadata the compiler looks only at the first name: `ns.Type` keeps `ns`, whatever `Type` is.
        note(timeOf(node), isMetadata ? { ref, use: 'metadata' } : undefined);
      }
      for (const reference of alias.references) {
        const { parent } = reference;
        if (ts.isExportSpecifier(parent)) {
          if (!parent.isTypeOnly && !parent.parent.parent.isTypeOnly) note('export', { ref, use: 'export' });
        } else if (ts.isExportAssignment(parent)) {
          note('export', { ref, use: 'export' });
        } else if (ts.isQualifiedName(parent) || ts.isImportEqualsDeclaration(parent)) {
          aliases.add(variableOf(ts.findAncestor(parent, ts.isImportEqualsDeclaration)!.name)!);
        } else if (!(result.isValue && result.use === 'load')) {
          note(timeOf(reference), this.inliningCondition(reference, ref));
        }
      }
    }
    return result;
  }

  /** `X.Member` is inlined if it turns out to be a const enum's, or any enum's in the declaration of another. */
  private inliningCondition(reference: ts.Identifier, ref: Ref): LoadCondition | undefined {
    const { parent: access } = reference;
    if (
      !this.source.isTypeScript ||
      this.source.options.isolatedModules ||
      !isAccess(access) ||
      access.expression !== reference
    )
      return undefined;
    const use = !isMember(ref)
      ? 'namespace-member'
      : ts.isEnumMember(access.parent) && ts.isPropertyAccessExpression(access)
        ? 'enum-member'
        : 'value';
    return { ref: memberRef(ref, accessedKey(access) ?? COMPUTED_KEY), use };
  }

  private isUsedByComponent({ name }: Variable): boolean {
    const { component, outline } = this.source;
    if (!component) return false;
    return component.markupNames.has(name) || outline.globals.some((global) => nameOf(global) === `$${name}`);
  }

  private addImplicit(scope: Scope, name: string, node: ts.Node, isMetadata = false): void {
    const variable = lookUp(scope, name);
    if (variable?.kind === 'import') getOrCreate(this.implicit, variable, () => []).push({ node, isMetadata });
  }

  private findMetadataUses(): void {
    const { options, outline, isTypeScript } = this.source;
    if (!options.decoratorMetadata || !isTypeScript) return;
    for (const { node, scope } of outline.classes) {
      for (const name of metadataTypeNames(node, options.strictNullChecks)) {
        this.addImplicit(scope, nameOf(rootIdentifier(name)), node, true);
      }
    }
  }

  /** Angular's compiler writes a factory that asks for the class of each parameter, whatever the tsconfig says. */
  private findInjectedUses(): void {
    const { source } = this;
    if (source.options.decoratorMetadata || !source.code.includes('@angular/core')) return;
    for (const { node, scope } of source.outline.classes) {
      const maker = source.hasDecorator(node, ANGULAR_DECORATOR)
        ? node.members.find(ts.isConstructorDeclaration)
        : undefined;
      for (const parameter of maker?.parameters ?? [])
        if (parameter.type && ts.isTypeReferenceNode(parameter.type) && !source.hasDecorator(parameter, /^@Inject\(/))
          this.addImplicit(scope, nameOf(rootIdentifier(parameter.type.typeName)), maker!.body ?? parameter);
    }
  }

  private findJsxUses(): void {
    const { options, outline, code } = this.source;
    if (outline.jsx.length === 0) return;
    const pragma = (name: string): string | undefined =>
      code.includes(`@${name}`) ? new RegExp(`@${name}\\s+([\\w$]+)`).exec(code)?.[1] : undefined;
    const runtime = pragma('jsxRuntime');
    if (runtime === 'automatic' || (runtime !== 'classic' && !options.jsxFactory)) return;
    const factory = pragma('jsx') ?? options.jsxFactory ?? 'React';
    const fragment = pragma('jsxFrag') ?? options.jsxFragment ?? factory;
    for (const { node, scope } of outline.jsx) {
      this.addImplicit(scope, factory, node);
      if (node.kind === SyntaxKind.JsxOpeningFragment) this.addImplicit(scope, fragment, node);
    }
  }
}
