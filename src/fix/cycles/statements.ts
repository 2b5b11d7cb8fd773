// Reads an import into the names that it takes, and writes imports from such names.
import { ts } from 'ts-morph';
import type { Edge } from '../../graph/types.js';
import { decline, Postponed } from '../decline.js';
import type { Draft } from '../draft.js';
import { FOR_NEXT_LINE, FOR_OWN_LINE } from '../syntax/directives.js';
import type { Edits } from '../syntax/edits.js';
import { bindingsOf, importedName, importSitesOf, specifierOf, type ImportBinding } from '../syntax/modules.js';
import { isIdentifierName } from '../syntax/names.js';
import { isExported, isWritten, placeOf } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { quoted, renamed, type Style } from '../syntax/style.js';
import { listWithRemarks, remarksIn, type Remarks } from './list-comments.js';

export interface Taken {
  /** As the other module exports it; `*` for all of it. */
  name: string;
  local: string;
  /** Written with `type`. */
  isMarked: boolean;
  remarks?: Remarks;
  /** Where it stands between braces. */
  element?: ts.ImportOrExportSpecifier | ts.BindingElement;
}

export type Form = 'import' | 'import =' | 'export' | 'const' | 'let' | 'var';

export interface ImportStatement {
  node: ts.Statement;
  form: Form;
  taken: Taken[];
}

/** The syntax of an edge, which earlier fixes may have moved. */
export function siteOf(draft: Draft, parsed: Parsed, { fact, from }: Edge): ts.Node {
  const siblings = from.facts.imports.filter(({ specifier }) => specifier === fact.specifier);
  const sites = importSitesOf(parsed, [fact.specifier]);
  if (draft.contents.has(from.file) && (siblings.length > 1 || sites.length !== 1)) throw new Postponed();
  const site = sites.length === siblings.length ? sites[siblings.indexOf(fact)] : undefined;
  return site && specifierOf(site) ? site : decline(`the import at ${from.file}:${fact.line} cannot be followed`);
}

/** Declines for every form but those that the two readers below list. */
export function readImport(parsed: Parsed, site: ts.Node): ImportStatement {
  const found = ts.isCallExpression(site) ? readRequire(parsed, site) : readDeclaration(site);
  if (!found?.taken.every(({ name, local }) => (name === '*' || isIdentifierName(name)) && isIdentifierName(local)))
    decline(`the import at ${placeOf(site)} has a form that cannot be rewritten`);
  const remarks = remarksIn(
    found.node,
    found.taken.flatMap(({ element }) => element ?? []),
  );
  return { ...found, taken: found.taken.map((part) => ({ ...part, remarks: remarks.get(part.element!) })) };
}

/** `import a, { b as c }`, `import * as a`, `export { a as b } from` and `import a = require()`, with no attributes. */
function readDeclaration(node: ts.Node): ImportStatement | undefined {
  if (ts.isImportEqualsDeclaration(node) && !isExported(node))
    return { node, form: 'import =', taken: [{ name: '*', local: node.name.text, isMarked: node.isTypeOnly }] };
  if (
    ts.isImportDeclaration(node) &&
    !node.attributes &&
    node.importClause?.phaseModifier !== ts.SyntaxKind.DeferKeyword
  )
    return { node, form: 'import', taken: bindingsOf(node).map(takenBy) };
  if (ts.isExportDeclaration(node) && !node.attributes && node.exportClause && ts.isNamedExports(node.exportClause))
    return { node, form: 'export', taken: node.exportClause.elements.map(takenBy) };
  return undefined;
}

/** `const a = require()`, `const a = require().b` and `const { a, b: c } = require()`: alone, and never reassigned. */
function readRequire({ scopes }: Parsed, call: ts.CallExpression): ImportStatement | undefined {
  const key = ts.isPropertyAccessExpression(call.parent) ? call.parent : undefined;
  const declaration = (key ?? call).parent;
  if (!ts.isVariableDeclaration(declaration) || declaration.type) return undefined;
  const { name, parent } = declaration;
  const node = parent.parent;
  if (!ts.isVariableStatement(node) || node.modifiers || node.declarationList.declarations.length > 1) return undefined;
  const form = parent.getFirstToken()!.getText();
  const isGlobal = call.expression.getText() === 'require' && !scopes.lookUp('require', call);
  const isPlain = (element: ts.BindingElement): boolean => !element.dotDotDotToken && !element.initializer;
  const taken = ts.isIdentifier(name)
    ? [{ name: key?.name.text ?? '*', local: name.text, isMarked: false }]
    : !key && ts.isObjectBindingPattern(name) && name.elements.every(isPlain) && name.elements.map(takenBy);
  const isConstant = ({ local }: Taken): boolean => {
    const variable = scopes.lookUp(local, node);
    return variable?.declarations.length === 1 && !scopes.usesOf(variable).some(isWritten);
  };
  const isKnown = isGlobal && /^(const|let|var)$/.test(form) && taken && taken.every(isConstant);
  return isKnown ? { node, form: form as Form, taken } : undefined;
}

export function takenBy(part: ImportBinding | ts.ExportSpecifier | ts.BindingElement): Taken {
  return {
    name: importedName(part) ?? '',
    local: part.name!.getText(),
    isMarked: ts.isTypeOnlyImportOrExportDeclaration(part),
    element: ts.isImportClause(part) || ts.isNamespaceImport(part) ? undefined : part,
  };
}

/** Changes nothing but the specifier, which every form allows. */
export function repoint(edits: Edits, site: ts.Node, specifier: string): void {
  const literal = specifierOf(site)!;
  edits.replace(literal, quoted({ ...edits.parsed.style, quote: literal.getText()[0]! }, specifier));
}

/** Puts other names, or none, in the place of some local names of an import. Returns whether any is left. */
export function replaceTaken(edits: Edits, site: ts.Node, replacements: ReadonlyMap<string, Taken[]>): boolean {
  const { node, form, taken } = readImport(edits.parsed, site);
  const changed = taken.filter(({ local }) => replacements.has(local));
  const left = taken.flatMap((part) => replacements.get(part.local) ?? part);
  // A list of nothing but types becomes `import type`.
  const keepsList = left.some(({ name, element, isMarked }) => !isMarked && (element ?? !/^(default|\*)$/.test(name)));
  if (keepsList && changed.every(({ element }) => element)) {
    for (const { element, local } of changed)
      edits.replaceElement(element!.parent.elements, element!, replacements.get(local)!.map(itemOf));
  } else {
    const onOwnLine = node.getText().includes('\n') ? { above: [], after: [] } : undefined;
    const parts = left.map((part) => ({ ...part, remarks: part.remarks ?? (part.element && onOwnLine) }));
    edits.replaceStatement(node, writeImport(edits.parsed.style, form, parts, specifierOf(site)!.text));
  }
  return left.length > 0;
}

export function itemOf({ name, local, isMarked }: Taken): string {
  return `${isMarked ? 'type ' : ''}${renamed(name, ' as ', local)}`;
}

/** As few statements as the syntax allows. */
export function writeImport(style: Style, form: Form, taken: readonly Taken[], specifier: string): string[] {
  if (taken.length === 0) return [];
  const source = quoted(style, specifier);
  const whole = taken.filter(({ name }) => name === '*');
  const named = taken.filter(({ name }) => name !== '*');
  if (form !== 'import' && form !== 'export') {
    const keyword = form !== 'import =' ? form : taken[0]!.isMarked ? 'import type' : 'import';
    const items = named.map(({ name, local, remarks }) => ({ text: renamed(name, ': ', local), remarks }));
    const pattern = items.length > 0 ? [listWithRemarks(style, items)] : [];
    return [...whole.map(({ local }) => local), ...pattern].map(
      (target) => `${keyword} ${target} = require(${source})${style.semicolon}`,
    );
  }

  const statement = (isType: boolean, clause: string): string =>
    `${form} ${isType ? 'type ' : ''}${clause} from ${source}${style.semicolon}`;
  const areTypes = named.every(({ isMarked }) => isMarked);
  const isLeading = ({ name, isMarked, remarks }: Taken): boolean =>
    form === 'import' && !remarks && name === 'default' && (!isMarked || named.length === 1);
  const leading = named.find(isLeading);
  const listed = named
    .filter((part) => part !== leading)
    .map((part) => ({ text: itemOf(areTypes ? { ...part, isMarked: false } : part), remarks: part.remarks }));
  const clause = [
    ...(leading ? [leading.local] : []),
    ...(listed.length > 0 ? [listWithRemarks(style, listed)] : []),
  ].join(', ');
  return [
    ...whole.map(({ local, isMarked }) => statement(isMarked, `* as ${local}`)),
    ...(named.length > 0 ? [statement(areTypes, clause)] : []),
  ];
}

/** An import that no compiler keeps: `import type`, or in JavaScript a doc comment. */
export function writeTypeImport(
  { style, isTypeScript }: Parsed,
  form: Form,
  taken: readonly Taken[],
  specifier: string,
): string[] {
  if (isTypeScript)
    return writeImport(
      style,
      form === 'export' || form === 'import =' ? form : 'import',
      taken.map((part) => ({ ...part, isMarked: true })),
      specifier,
    );
  // A doc comment can hold no other comment, and needs no directive.
  const prose = taken
    .flatMap(({ remarks }) => (remarks ? [...remarks.above, ...remarks.after] : []))
    .filter((text) => !FOR_NEXT_LINE.test(text) && !FOR_OWN_LINE.test(text));
  // What `require` gives is the default export to a doc comment.
  const nameOf = (name: string): string => (name === '*' && form !== 'import' ? 'default' : name);
  const bare = taken.map((part) => ({ ...part, name: nameOf(part.name), isMarked: false, remarks: undefined }));
  const statements = writeImport({ ...style, semicolon: '' }, 'import', bare, specifier);
  return [...prose, ...statements.map((statement) => `/** @${statement} */`)];
}
