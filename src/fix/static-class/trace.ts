// Follows a class through the code of a file. Every path must end in the use of a member, or the fix is declined.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { exportSiteOf, isExportsObject, isWholeExport, type ExportSite } from '../syntax/modules.js';
import {
  accessOn,
  isCalled,
  isExported,
  isInLink,
  isInType,
  isWritten,
  keyOf,
  keyText,
  placeOf,
  wrapped,
  type Access,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { publicMembers, type Member, type StaticClass } from './members.js';
import { checkUse, givenNameOf, type Handle, type Supplier, type Uses } from './uses.js';

/** The way from an object to the class. With `isWhole`, what lies there becomes an object with the same keys. */
export interface Route {
  path: readonly string[];
  isWhole: boolean;
}

export class Trace {
  readonly uses: Uses = {
    suppliers: [],
    qualified: [],
    exports: [],
    aliases: [],
    removed: new Set(),
    exporters: new Set(),
    passedOn: new Map(),
  };
  /** The modules that hand the class on. Grows while their importers are followed. */
  readonly exposures = new Map<string, Route & { file: string }>();

  constructor(private readonly found: StaticClass) {}

  expose(file: string, route: Route): void {
    if (route.path.length > 8) decline(`${file} passes it on in a circle`);
    const key = JSON.stringify([file, route.path]);
    if (!this.exposures.has(key)) this.exposures.set(key, { ...route, file });
    if (route.path.length === 1 && !route.isWhole) this.uses.exporters.add(file);
  }

  /** `node` evaluates to the start of the route. */
  follow(parsed: Parsed, node: ts.Node, route: Route): void {
    if (route.path.length === 0) return this.followClass(parsed, node, { kind: 'whole' });
    const access = accessOn(node);
    const { parent } = wrapped(node);
    const site = exportSiteOf(node);
    if (access) {
      if ((keyOf(access) ?? this.lost(access)) !== route.path[0]) return;
      if (route.path.length === 1 && !route.isWhole) this.followClass(parsed, access, { kind: 'property', access });
      else this.follow(parsed, access, { ...route, path: route.path.slice(1) });
    } else if (ts.isVariableDeclaration(parent) && !isExported(parent.parent.parent)) {
      this.followBinding(parsed, parent.name, route);
    } else if (site || isPassedOnInFull(wrapped(node))) {
      this.expose(parsed.file, { ...route, path: site?.name === undefined ? route.path : [site.name, ...route.path] });
    } else if (!ts.isExpressionStatement(parent) && !isInLink(node)) {
      this.lost(node);
    }
  }

  /** `name` is bound to the start of the route. */
  followBinding(parsed: Parsed, name: ts.BindingName, route: Route): void {
    if (ts.isIdentifier(name)) return this.referencesTo(parsed, name).forEach((use) => this.follow(parsed, use, route));
    if (route.path.length === 0) return void this.membersIn(parsed, name);
    if (!ts.isObjectBindingPattern(name)) return this.lost(name);
    for (const element of name.elements) {
      const key = element.dotDotDotToken ? undefined : keyText(element.propertyName ?? element.name);
      if ((key ?? this.lost(element)) === route.path[0]) this.followTaken(parsed, element, route);
    }
  }

  /** The declaration takes the first step of the route. */
  followTaken(parsed: Parsed, node: ts.ImportSpecifier | ts.ImportClause | ts.BindingElement, route: Route): void {
    const name = node.name!;
    if (route.path.length > 1 || route.isWhole)
      return this.followBinding(parsed, name, { ...route, path: route.path.slice(1) });
    if (!ts.isIdentifier(name) || (ts.isBindingElement(node) && node.initializer)) return this.lost(node);
    this.supply(parsed, node, name);
  }

  followClass(parsed: Parsed, node: ts.Node, handle: Handle): void {
    const access = accessOn(node);
    const { parent } = wrapped(node);
    const site = exportSiteOf(node);
    if (access) this.useMember(parsed, access, handle);
    else if (site) this.export(parsed, site, handle);
    else if (ts.isVariableDeclaration(parent) && isPlain(parent)) this.followAlias(parsed, parent, handle);
    else if (!isInLink(node) && !(handle.kind === 'whole' && ts.isExpressionStatement(parent)))
      decline(`${this.found.name} itself is used at ${placeOf(node)}`);
  }

  export(parsed: Parsed, site: ExportSite, handle?: Handle): void {
    const { node, name } = site;
    if (ts.isExportSpecifier(node) && (node.isTypeOnly || node.parent.parent.isTypeOnly))
      decline(`${this.found.name} is exported as a type at ${placeOf(node)}`);
    const isWhole = handle?.kind === 'whole';
    if (!isWhole) this.uses.exports.push({ ...site, parsed, handle });
    if (handle?.kind === 'supplier') for (const member of publicMembers(this.found)) handle.uses.push({ node, member });
    this.expose(parsed.file, { path: name === undefined ? [] : [name], isWhole: isWhole || name === undefined });
  }

  lost(node: ts.Node): never {
    return decline(`a module that exports it is used as a whole at ${placeOf(node)}`);
  }

  private supply(parsed: Parsed, node: Supplier['node'], name: ts.Identifier): void {
    const variable = parsed.scopes.variableOf(name)!;
    const supplier: Supplier = { kind: 'supplier', parsed, node, scope: variable.scope, uses: [] };
    this.uses.suppliers.push(supplier);
    this.uses.removed.add(variable);
    for (const use of this.referencesTo(parsed, name)) this.followClass(parsed, use, supplier);
  }

  private useMember(parsed: Parsed, access: Access, handle: Handle): void {
    const key = keyOf(access);
    const member = this.memberAt(
      ts.isElementAccessExpression(access) ? access.argumentExpression : access.getLastToken()!,
      key,
    );
    if (isInLink(access) && (!member || (member.isPrivate && parsed !== this.found.parsed))) return;
    if (key === undefined) decline(`a member is picked by a computed key at ${placeOf(access)}`);
    if (!member) decline(`${this.found.name}.${key} is used at ${placeOf(access)}, but is not one of its members`);
    if (member.assignment?.expression.left === access) return;
    this.checkUse(member, access, [access]);
    if (handle.kind === 'supplier') handle.uses.push({ node: access, member });
    if (handle.kind === 'property')
      this.uses.qualified.push({ parsed, holder: handle.access, members: [{ node: access, member }] });
  }

  private followAlias(parsed: Parsed, node: ts.VariableDeclaration, handle: Handle): void {
    const { name } = node;
    if (handle.kind === 'whole') return this.followBinding(parsed, name, { path: [], isWhole: true });
    if (handle.kind === 'property') {
      if (ts.isIdentifier(name)) return this.supply(parsed, node, name);
      return void this.uses.qualified.push({ parsed, holder: handle.access, members: this.membersIn(parsed, name) });
    }
    this.uses.aliases.push({ parsed, node });
    const parts = ts.isIdentifier(name) ? [{ node, member: undefined }] : this.membersIn(parsed, name);
    for (const { node: part, member } of parts) {
      if (!ts.isIdentifier(part.name) || (member && part.initializer))
        decline(`the pattern at ${placeOf(part)} is too intricate`);
      this.uses.removed.add(parsed.scopes.variableOf(part.name)!);
      for (const use of this.referencesTo(parsed, part.name)) {
        if (member) handle.uses.push({ node: use, member });
        else this.followClass(parsed, use, handle);
      }
    }
  }

  private membersIn(parsed: Parsed, pattern: ts.BindingPattern): { node: ts.BindingElement; member: Member }[] {
    if (!ts.isObjectBindingPattern(pattern)) decline(`${this.found.name} itself is used at ${placeOf(pattern)}`);
    return pattern.elements.map((node) => {
      const key = node.propertyName ?? node.name;
      const member = node.dotDotDotToken ? undefined : this.memberAt(key, keyText(key));
      if (!member || member.kind === 'getter') decline(`the pattern at ${placeOf(node)} is too intricate`);
      this.checkUse(member, node, ts.isIdentifier(node.name) ? this.referencesTo(parsed, node.name) : [node]);
      return { node, member };
    });
  }

  /** `['#x']` is an ordinary key, and not the private name. */
  private memberAt(node: ts.Node, key = ''): Member | undefined {
    return key.startsWith('#') === ts.isPrivateIdentifier(node) ? this.found.members.get(key) : undefined;
  }

  /** `values` are the places that the member gets to from `node`. */
  private checkUse(member: Member, node: ts.Node, values: readonly ts.Node[]): void {
    checkUse(this.found, member, node);
    const isHandedOn = values.some((value) => !isCalled(value) && !isInType(value));
    if (isHandedOn && givenNameOf(member) !== undefined) this.uses.passedOn.set(member, node);
  }

  private referencesTo({ scopes }: Parsed, name: ts.Identifier): ts.Identifier[] {
    const variable = scopes.variableOf(name)!;
    const references = scopes.usesOf(variable);
    const change = references.find(isWritten) ?? variable.declarations[1];
    if (change) decline(`${name.text} is reassigned at ${placeOf(change)}`);
    return references;
  }
}

function isPlain({ type, parent }: ts.VariableDeclaration): boolean {
  return !type && ts.isVariableStatement(parent.parent) && !isExported(parent.parent);
}

/** CommonJS for `export *`. */
function isPassedOnInFull(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSpreadAssignment(parent)) return isWholeExport(parent.parent);
  if (!ts.isCallExpression(parent) || !ts.isExpressionStatement(parent.parent)) return false;
  return /^Object\.assign$|__exportStar$/.test(parent.expression.getText()) && parent.arguments.some(isExportsObject);
}
