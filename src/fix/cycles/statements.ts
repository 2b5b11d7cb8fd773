// Reads an import into the names that it takes, and writes imports from such names.
import { ts } from 'ts-morph';
import type { Edge } from '../../graph/types.js';
import { decline, Postponed } from '../decline.js';
import type { Draft } from '../draft.js';
import { FOR_NEXT_LINE, FOR_OWN_LINE } from '../syntax/directives.js';
import { bindingsOf, importedName, importSitesOf, type ImportSite } from '../syntax/modules.js';
import { placeOf } from '../syntax/nodes.js';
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
}

export type Form = 'import' | 'export' | 'const' | 'let' | 'var';

export interface ImportStatement {
  node: ts.Statement;
  form: Form;
  taken: Taken[];
}

/** The syntax of an edge, which earlier fixes may have moved. */
export function siteOf(draft: Draft, parsed: Parsed, { fact, from }: Edge): ImportSite {
  const siblings = from.facts.imports.filter(({ specifier }) => specifier === fact.specifier);
  const sites = importSitesOf(parsed).filter(({ specifier }) => specifier.text === fact.specifier);
  if (draft.contents.has(from.file) && (siblings.length > 1 || sites.length !== 1)) throw new Postponed();
  if (sites.length !== siblings.length) decline(`the import at ${from.file}:${fact.line} cannot be followed`);
  return sites[siblings.indexOf(fact)]!;
}

export function readImport(node: ts.Node): ImportStatement {
  const refuse = (): never => decline(`the import at ${placeOf(node)} has a form that cannot be rewritten`);
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    const isImport = ts.isImportDeclaration(node);
    const list = isImport ? undefined : node.exportClause;
    const parts = isImport ? bindingsOf(node) : list && ts.isNamedExports(list) ? list.elements : refuse();
    const remarks = remarksIn(node, parts.filter(ts.isImportOrExportSpecifier));
    const taken = parts.map((part): Taken => ({
      name: importedName(part)!,
      local: part.name!.text,
      isMarked: ts.isTypeOnlyImportOrExportDeclaration(part),
      remarks: remarks.get(part),
    }));
    if (node.attributes || taken.some(({ name, local }) => /[^\p{ID_Continue}$*]/u.test(name + local))) refuse();
    return { node, form: isImport ? 'import' : 'export', taken };
  }
  const key = ts.isPropertyAccessExpression(node.parent) ? node.parent : undefined;
  const declaration = (key ?? node).parent;
  if (!ts.isVariableDeclaration(declaration) || !ts.isVariableStatement(declaration.parent.parent)) return refuse();
  const statement = declaration.parent.parent;
  const { name, type } = declaration;
  if (type || statement.modifiers || statement.declarationList.declarations.length > 1) refuse();
  const form = statement.declarationList.getFirstToken()!.getText() as Form;
  const remarks = remarksIn(statement, ts.isIdentifier(name) ? [] : name.elements);
  if (ts.isIdentifier(name))
    return { node: statement, form, taken: [{ name: key?.name.text ?? '*', local: name.text, isMarked: false }] };
  const taken = name.elements.map((element): Taken => {
    if (
      key ||
      !ts.isBindingElement(element) ||
      element.dotDotDotToken ||
      element.initializer ||
      !ts.isIdentifier(element.name)
    )
      return refuse();
    return {
      name: importedName(element) ?? refuse(),
      local: element.name.text,
      isMarked: false,
      remarks: remarks.get(element),
    };
  });
  return { node: statement, form, taken };
}

/** As few statements as the syntax allows. */
export function writeImport(style: Style, form: Form, taken: readonly Taken[], specifier: string): string[] {
  if (taken.length === 0) return [];
  const source = quoted(style, specifier);
  const whole = taken.filter(({ name }) => name === '*');
  const named = taken.filter(({ name }) => name !== '*');
  if (form !== 'import' && form !== 'export') {
    const items = named.map(({ name, local, remarks }) => ({ text: renamed(name, ': ', local), remarks }));
    const pattern = items.length > 0 ? [listWithRemarks(style, items)] : [];
    return [...whole.map(({ local }) => local), ...pattern].map(
      (target) => `${form} ${target} = require(${source})${style.semicolon}`,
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
    .map(({ name, local, isMarked, remarks }) => ({
      text: `${isMarked && !areTypes ? 'type ' : ''}${renamed(name, ' as ', local)}`,
      remarks,
    }));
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
      form === 'export' ? form : 'import',
      taken.map((part) => ({ ...part, isMarked: true })),
      specifier,
    );
  // A doc comment can hold no other comment, and needs no directive.
  const prose = taken
    .flatMap(({ remarks }) => (remarks ? [...remarks.above, ...remarks.after] : []))
    .filter((text) => !FOR_NEXT_LINE.test(text) && !FOR_OWN_LINE.test(text));
  const bare = taken.map((part) => ({ ...part, remarks: undefined }));
  const statements = writeImport({ ...style, semicolon: '' }, 'import', bare, specifier);
  return [...prose, ...statements.map((statement) => `/** @${statement} */`)];
}
