// How a file uses each name that it imports. This decides whether the compiler keeps the import.
import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate } from '../collections.js';
import { metadataTypeNames, qualifiers, rootIdentifier } from './decorator-metadata.js';
import type { ImportedName, LoadCondition } from './facts.js';
import type { Naming } from './naming.js';
import { accessChain, hasModifier, isAccess, nameOf, unwrap, wrapped } from './nodes.js';
import { memberRef } from './refs.js';
import { lookUp, variableOf, type Scope, type Variable } from './scopes.js';
import type { Source } from './source.js';

export interface ImportUse {
  use: ImportedName['use'];
  /** Used in a way that only a real value allows. */
  isValue: boolean;
  /** Uses that keep the import or not, depending on what the target declares. */
  conditions: LoadCondition[];
}

const DEMAND: readonly ImportedName['use'][] = ['type', 'export', 'later', 'load'];

export class ImportUses {
  /** Uses that the compiler adds: metadata and the JSX factory. */
  private readonly implicit = new Map<Variable, { node: ts.Node; metadataPath?: string[] }[]>();

  constructor(
    private readonly source: Source,
    private readonly naming: Naming,
  ) {
    this.findMetadataUses();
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
      for (const { node, metadataPath } of this.implicit.get(alias) ?? []) {
        note(timeOf(node), metadataPath && { ref: metadataPath.reduce(memberRef, ref), use: 'metadata' });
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
          note(timeOf(reference), this.constEnumCondition(reference));
        }
      }
    }
    return result;
  }

  /** `X.Member` is inlined if X turns out to be a const enum. */
  private constEnumCondition(reference: ts.Identifier): LoadCondition | undefined {
    if (!this.source.isTypeScript || this.source.options.isolatedModules) return undefined;
    if (!isAccess(wrapped(reference).parent)) return undefined;
    const chain = unwrap(accessChain(reference) as ts.Expression);
    const ref = isAccess(chain) ? this.naming.refOf(chain) : undefined;
    return ref === undefined ? undefined : { ref, use: 'value' };
  }

  private isUsedByComponent({ name }: Variable): boolean {
    const { component, outline } = this.source;
    if (!component) return false;
    return component.markupNames.has(name) || outline.globals.some((global) => nameOf(global) === `$${name}`);
  }

  private addImplicit(scope: Scope, name: string, node: ts.Node, metadataPath?: string[]): void {
    const variable = lookUp(scope, name);
    if (variable?.kind === 'import') getOrCreate(this.implicit, variable, () => []).push({ node, metadataPath });
  }

  private findMetadataUses(): void {
    const { options, outline, isTypeScript } = this.source;
    if (!options.decoratorMetadata || !isTypeScript) return;
    for (const { node, scope } of outline.classes) {
      for (const name of metadataTypeNames(node, options.strictNullChecks)) {
        this.addImplicit(scope, nameOf(rootIdentifier(name)), node, qualifiers(name));
      }
    }
  }

  private findJsxUses(): void {
    const { options, outline, code } = this.source;
    if (outline.jsx.length === 0) return;
    const pragma = (name: string): string | undefined => new RegExp(`@${name}\\s+([\\w$]+)`).exec(code)?.[1];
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
