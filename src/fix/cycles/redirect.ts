// Makes an import take its names from other files.
import { ts } from 'ts-morph';
import { groupBy, unique } from '../../base/collections.js';
import type { Edge } from '../../graph/types.js';
import { decline } from '../decline.js';
import type { Change, Draft } from '../draft.js';
import { commentsInside, hasDirectives, regionMarksIn } from '../syntax/directives.js';
import type { Edits } from '../syntax/edits.js';
import { isRequire } from '../syntax/modules.js';
import { pickName } from '../syntax/names.js';
import { accessOn, isCalled, isInLink, isInType, isWritten, keyOf, placeOf } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { quoted, renamed } from '../syntax/style.js';
import { replacerOf } from '../whole-users.js';
import { mockerOf } from './mocks.js';
import { specifierFor } from './specifier.js';
import { readImport, siteOf, writeImport, writeTypeImport, type ImportStatement, type Taken } from './statements.js';

/** Where an export can be had instead, by its old name. The order is the one in which the files should load. */
export type Destinations = ReadonlyMap<string, { file: string; name: string }>;

/** `specifier` names the destination, where there is only one and it is not to be worked out. */
export function redirect(
  draft: Draft,
  change: Change,
  edge: Edge,
  destinations: Destinations,
  specifier?: string,
): void {
  const files = unique([...destinations.values()].map(({ file }) => file));
  const mocker = mockerOf(draft, edge, [...destinations.keys()], files);
  if (mocker !== undefined) decline(`${mocker} mocks ${edge.to.file}`);
  const replacer = replacerOf(draft, edge.to, [...destinations.keys()]);
  if (replacer !== undefined) decline(`${replacer} may replace what ${edge.to.file} exports`);
  const parsed = draft.open(edge.from.file);
  const edits = change.in(parsed);
  const site = siteOf(draft, parsed, edge);
  const specifierOf = (file: string): string => specifier ?? specifierFor(draft, edge.from, file, edge);
  const keepsNames = [...destinations].every(([old, { name }]) => old === name);
  const pointAtOnlyFile = (): void =>
    edits.replace(
      site.specifier,
      quoted({ ...parsed.style, quote: site.specifier.getText()[0]! }, specifierOf(files[0]!)),
    );

  const { names } = edge.fact;
  if (files.length === 1 && keepsNames && names.every(({ name }) => destinations.has(name))) {
    if (!ts.isImportDeclaration(site.node) || !earlierImport(parsed, site.node, specifierOf(files[0]!)))
      return pointAtOnlyFile();
  }
  if (names.some(({ name }) => name === '*')) {
    const { taken } = ts.isImportEqualsDeclaration(site.node)
      ? { taken: [{ local: site.node.name.text }] }
      : readImport(site.node);
    if (taken.length === 1 && isRequire(site.node) && [...destinations.values()].every(({ name }) => name === '*')) {
      checkNamespace(parsed, taken[0]!.local, site.node, destinations);
      return requireEach(draft, edits, readImport(site.node), destinations, specifierOf);
    }
    if (files.length > 1 || !keepsNames || taken.length > 1) decline(`${edge.to.file} is imported as a whole`);
    checkNamespace(parsed, taken[0]!.local, site.node, destinations);
    return pointAtOnlyFile();
  }

  const { node, form, taken } = readImport(site.node);
  const moving = groupBy(taken, ({ name }) => destinations.get(name)?.file);
  const statements = files.flatMap((file) => {
    const parts = (moving.get(file) ?? []).map((part) => ({ ...part, name: destinations.get(part.name)!.name }));
    const isMerged = form === 'import' && merge(edits, earlierImport(parsed, node, specifierOf(file)), parts);
    return isMerged ? [] : writeImport(parsed.style, form, parts, specifierOf(file));
  });
  // What stays behind is not used as a value.
  const isMentioned = ({ local }: Taken): boolean =>
    form === 'export' || parsed.isTypeScript || parsed.scopes.mentionsOf(local).length > 0;
  const staying = (moving.get(undefined) ?? []).filter(isMentioned);
  edits.replaceStatement(node, [...statements, ...writeTypeImport(parsed, form, staying, site.specifier.text)]);
}

/** `lib.tax.of()` -> `tax.of()`, with a `require` for each module that the index handed on. */
function requireEach(
  draft: Draft,
  edits: Edits,
  { node, form, taken }: ImportStatement,
  destinations: Destinations,
  specifierOf: (file: string) => string,
): void {
  const { scopes, style } = edits.parsed;
  const uses = scopes.referencesTo(scopes.lookUp(taken[0]!.local, node)!).flatMap((use) => accessOn(use) ?? []);
  const usesOf = groupBy(uses, (access) => keyOf(access));
  const statements = [...destinations].flatMap(([key, { file }]) => {
    const accesses = usesOf.get(key) ?? [];
    const call = accesses.find(isCalled);
    if (call && /\bthis\b/.test(draft.textOf(file))) decline(`${file} may use the index as this, at ${placeOf(call)}`);
    const local = pickName(
      [key, `${key}Module`],
      (name) => scopes.isFree(name, node.parent, accesses) && (name === key || !destinations.has(name)),
    );
    for (const access of accesses) edits.replace(access, local);
    return writeImport(style, form, [{ name: '*', local, isMarked: false }], specifierOf(file));
  });
  edits.replaceStatement(node, statements);
}

function checkNamespace({ scopes }: Parsed, local: string, at: ts.Node, destinations: Destinations): void {
  for (const use of scopes.referencesTo(scopes.lookUp(local, at)!).filter((reference) => !isInLink(reference))) {
    const access = accessOn(use);
    if (!access || isWritten(access) || !destinations.has(keyOf(access) ?? ''))
      decline(`${local} is used ${isInType(use) ? 'for a type' : 'as a whole'} at ${placeOf(use)}`);
  }
}

/** The list of an import of the same file further up, which has loaded it already. Comments keep imports apart. */
function earlierImport({ ast }: Parsed, before: ts.Node, specifier: string): ts.NamedImports | undefined {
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

function merge(edits: Edits, list: ts.NamedImports | undefined, parts: readonly Taken[]): boolean {
  if (!list) return false;
  const last = list.elements.at(-1)!;
  const items = parts.map(({ name, local, isMarked }) => `${isMarked ? 'type ' : ''}${renamed(name, ' as ', local)}`);
  edits.replaceElement(list.elements, last, [last.getText(), ...items]);
  return true;
}
