// Makes an import take its names from other files.
import { ts } from 'ts-morph';
import { isKnownMocker } from '../../analysis/plans/mocks.js';
import { isOnlyType } from '../../analysis/plans/names-taken.js';
import { groupBy, unique } from '../../base/collections.js';
import type { Edge } from '../../graph/types.js';
import { isComponentFile } from '../../project/file-kinds.js';
import { decline } from '../decline.js';
import type { Change, Draft } from '../draft.js';
import {
  commentsInside,
  FOR_NEXT_LINE,
  hasDirectives,
  regionMarksIn,
  underDirectivesOf,
} from '../syntax/directives.js';
import { specifierOf } from '../syntax/modules.js';
import { pickName } from '../syntax/names.js';
import { accessOn, isCalled, isInLink, isInType, isWritten, keyOf, placeOf, type Access } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { checkBarrels, checkReceiver } from './barrels.js';
import { checkPlainPath, specifierFor } from './specifier.js';
import {
  itemOf,
  readImport,
  replaceTaken,
  repoint,
  siteOf,
  writeImport,
  writeTypeImport,
  type Taken,
} from './statements.js';

/** Where an export can be had instead, by its old name. The order is the one in which the files should load. */
export type Destinations = ReadonlyMap<string, Destination>;

export interface Destination {
  /** For a package, its specifier. */
  file: string;
  name: string;
  isPackage?: boolean;
}

/** `specifier` names the destination, where there is only one and it is not to be worked out. */
export function redirect(
  draft: Draft,
  change: Change,
  edge: Edge,
  destinations: Destinations,
  specifier?: string,
): void {
  const files = unique([...destinations.values()].map(({ file }) => file));
  const keys = [...destinations.keys()];
  checkPlainPath(edge);
  for (const barrel of checkBarrels(draft, edge.from, edge.to, keys, specifier === undefined)) {
    const references = draft.context.untracked.of(barrel.file);
    const mock = references.find(({ kind, file }) => kind === 'mock' && !isKnownMocker(draft.graph, barrel, file));
    if (mock) decline(`${mock.file} mocks ${barrel.file}`);
  }
  const parsed = draft.openImports(edge.from.file);
  const { scopes, style } = parsed;
  const edits = change.in(parsed);
  const site = siteOf(draft, parsed, edge);
  const pathTo = (file: string): string =>
    specifier ??
    ([...destinations.values()].some((one) => one.isPackage && one.file === file)
      ? file
      : specifierFor(draft, edge.from, file, edge));
  const keepsAll = files.length === 1 && [...destinations].every(([old, { name }]) => old === name);
  const checkCall = (access: Access | undefined): void => {
    const key = access && isCalled(access) ? keyOf(access) : undefined;
    if (key !== undefined && destinations.has(key)) checkReceiver(draft, edge, key, access!);
  };

  const { names } = edge.fact;
  if (keepsAll && names.every(({ name }) => destinations.has(name))) {
    checkCall(accessOn(ts.isAwaitExpression(site.parent) ? site.parent : site));
    if (!ts.isImportDeclaration(site) || !earlierImport(parsed, site, pathTo(files[0]!)))
      return repoint(edits, site, pathTo(files[0]!));
  }
  const { node, form, taken } = readImport(parsed, site);
  if (names.some(({ name }) => name === '*')) {
    const takesModules = ts.isCallExpression(site) && [...destinations.values()].every(({ name }) => name === '*');
    if (taken.length > 1 || !(keepsAll || takesModules)) decline(`${edge.to.file} is imported as a whole`);
    const accesses = membersTakenFrom(parsed, taken[0]!.local, node, destinations);
    accesses.forEach(checkCall);
    if (!takesModules) return repoint(edits, site, pathTo(files[0]!));
    // `lib.tax.of()` -> `tax.of()`, with a `require` for each module that the index handed on.
    const requires = [...destinations].flatMap(([key, { file }]) => {
      const uses = accesses.filter((access) => keyOf(access) === key);
      const isFree = (name: string): boolean =>
        scopes.isFree(name, scopes.at(node), uses) && (name === key || !destinations.has(name));
      const local = pickName([key, `${key}Module`], isFree);
      for (const use of uses) edits.replace(use, local);
      return writeImport(style, form, [{ name: '*', local, isMarked: false }], pathTo(file));
    });
    return edits.replaceStatement(node, requires);
  }

  const moving = groupBy(taken, ({ name }) => destinations.get(name)?.file);
  const keepsValue = names.some((one) => !destinations.has(one.name) && !isOnlyType(draft.graph, edge, one));
  // In a list that stays, a plain comment above a name stays too.
  const remarksOf = ({ remarks }: Taken): Taken['remarks'] => {
    const above = remarks?.above.filter((text) => !keepsValue || FOR_NEXT_LINE.test(text)) ?? [];
    return remarks && above.length + remarks.after.length > 0 ? { ...remarks, above } : undefined;
  };
  const statements = files.flatMap((file) => {
    const parts = (moving.get(file) ?? []).map((part) => ({
      ...part,
      name: destinations.get(part.name)!.name,
      remarks: remarksOf(part),
    }));
    const isMergeable = form === 'import' && parts.every(({ name }) => name !== '*');
    const list = isMergeable ? earlierImport(parsed, node, pathTo(file))?.elements : undefined;
    if (!list) return writeImport(style, form, parts, pathTo(file));
    edits.replaceElement(list, list.at(-1)!, [list.at(-1)!.getText(), ...parts.map(itemOf)]);
    return [];
  });
  if (keepsValue) {
    // The old import comes first, so that its target loads when it did.
    replaceTaken(
      edits,
      site,
      new Map(taken.flatMap(({ name, local }) => (destinations.has(name) ? [[local, []]] : []))),
    );
    for (const statement of statements) edits.insertAfter(node, underDirectivesOf(node, statement, '\n'));
    return;
  }
  const isMentioned = ({ local }: Taken): boolean =>
    form === 'export' || scopes.usesOf(scopes.lookUp(local, node)!).length > 0 || parsed.isTypeScript;
  const staying = (moving.get(undefined) ?? []).filter(isMentioned);
  edits.replaceStatement(node, [...statements, ...writeTypeImport(parsed, form, staying, specifierOf(site)!.text)]);
}

/** A module object may only have those members read that have a destination. */
function membersTakenFrom({ scopes }: Parsed, local: string, at: ts.Node, destinations: Destinations): Access[] {
  return scopes.usesOf(scopes.lookUp(local, at)!).flatMap((use) => {
    const access = accessOn(use);
    if (access && !isWritten(access) && destinations.has(keyOf(access) ?? '')) return access;
    return isInLink(use)
      ? []
      : decline(`${local} is used ${isInType(use) ? 'for a type' : 'as a whole'} at ${placeOf(use)}`);
  });
}

/** The list of an import of the same file further up, which has loaded it already. Comments keep imports apart. */
function earlierImport({ ast, file }: Parsed, before: ts.Node, specifier: string): ts.NamedImports | undefined {
  // The scripts of one component need not see each other's imports.
  if (isComponentFile(file)) return undefined;
  const isPlain = (node: ts.Node): boolean => !hasDirectives(node) && commentsInside(node).length === 0;
  for (const earlier of ast.statements.filter(ts.isImportDeclaration)) {
    const { pos, end, importClause, moduleSpecifier } = earlier;
    const list = importClause?.phaseModifier === undefined ? importClause?.namedBindings : undefined;
    const isSame = pos < before.pos && (moduleSpecifier as ts.StringLiteral).text === specifier;
    if (!isSame || !list || !ts.isNamedImports(list) || list.elements.length === 0) continue;
    if (isPlain(earlier) && isPlain(before) && regionMarksIn(ast, { start: end, end: before.end }).length === 0)
      return list;
  }
  return undefined;
}
