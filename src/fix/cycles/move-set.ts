// Works out what has to move to a new module for some exports to go there, and proves that it can.
import { ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import { displayName, lastStepOf } from '../../model/refs.js';
import { isFileBound, labelledBy, OWN_GLOBALS } from '../../parse/needs/statements.js';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';
import { effectOf } from '../effects.js';
import { checkRelocatable, isPlainVariables, type Form } from '../syntax/forms.js';
import { exportedValueOf, exportsNamed, importOf } from '../syntax/modules.js';
import {
  findAll,
  isDefaultExport,
  isInLink,
  isInType,
  isWritten,
  placeOf,
  runsWith,
  thisContainer,
  topStatementOf,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';

export interface MoveSet {
  /** In source order. */
  statements: ts.Statement[];
  variables: Set<Variable>;
  /** The imports that the statements use, and whether as a value. */
  imports: Map<Variable, boolean>;
  /** The declarations that they use and that stay behind, and whether as a value. */
  borrowed: Map<Variable, boolean>;
}

/** The statements that can move. */
const MOVABLE: readonly Form[] = [
  isPlainVariables,
  ts.isFunctionDeclaration,
  ts.isClassDeclaration,
  ts.isEnumDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isModuleDeclaration,
  (node) => exportedValueOf(node) !== undefined,
  (node) => labelledBy(node) !== undefined,
];

/** `roots` are top-level names, or `exports.name` for a value that has no other. Upward, what they need stays. */
export function moveSetOf(draft: Draft, parsed: Parsed, roots: readonly string[], isUpward: boolean): MoveSet {
  const { ast, scopes, file } = parsed;
  const moveSet: MoveSet = { statements: [], variables: new Set(), imports: new Map(), borrowed: new Map() };
  const statements = new Set(roots.flatMap((root) => statementsOf(parsed, root)));
  const exports = draft.graph.byFile.get(file)!.facts.exports;

  for (const statement of statements) {
    for (const variable of scopes.declaredIn(statement)) {
      moveSet.variables.add(variable);
      for (const declaration of variable.declarations) statements.add(topStatementOf(declaration));
      for (const companion of companionsOf(parsed, variable)) statements.add(companion);
    }
    for (const mention of scopes
      .mentionsIn(exportedValueOf(statement) ?? statement)
      .filter((name) => !isInLink(name))) {
      const variable = scopes.variableOf(mention);
      if (!variable && OWN_GLOBALS.has(mention.text))
        decline(`the code at ${placeOf(mention)} uses its file's ${mention.text}`);
      if (variable?.scope.node !== ast) continue;
      const isValue = !isInType(mention);
      const isExported = exports.some(({ ref }) => ref === variable.name);
      const isShared = (): boolean => scopes.usesOf(variable).some((use) => !statements.has(topStatementOf(use)));
      const canBeLent = isExported || (parsed.isTypeScript && ts.isExternalModule(ast));
      const stays = isType(variable)
        ? isUpward && (isExported || isShared())
        : isUpward || (!isValue && canBeLent && (isExported || isShared()));
      if (importOf(variable.declarations[0]!))
        moveSet.imports.set(variable, isValue || moveSet.imports.get(variable) === true);
      else if (stays) moveSet.borrowed.set(variable, isValue || moveSet.borrowed.get(variable) === true);
      else for (const declaration of variable.declarations) statements.add(topStatementOf(declaration));
    }
  }
  for (const variable of moveSet.variables) moveSet.borrowed.delete(variable);
  moveSet.statements = [...statements].sort((a, b) => a.pos - b.pos);
  for (const statement of moveSet.statements) checkMovable(parsed, statement);
  checkComplete(draft, parsed, moveSet);
  for (const variable of moveSet.variables) checkLeftBehind(parsed, moveSet, variable);
  return moveSet;
}

export function hasJsx({ scopes }: Parsed, { statements }: MoveSet): boolean {
  return scopes.found.jsx.some(({ node }) => statements.includes(topStatementOf(node)));
}

export function isType({ declarations }: Variable): boolean {
  return declarations.every((one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one));
}

/** The mentions of a variable in the code that stays. */
export function usesLeft({ scopes }: Parsed, { statements }: MoveSet, variable: Variable): ts.Identifier[] {
  return scopes.usesOf(variable).filter((use) => !isInLink(use) && !statements.includes(topStatementOf(use)));
}

/** The functions that assign a variable, and the lines that label it or give it methods. */
function companionsOf({ ast, scopes }: Parsed, variable: Variable): ts.Statement[] {
  const uses = scopes.usesOf(variable);
  const isLabel = (statement: ts.Statement): boolean => uses.includes(labelledBy(statement)!);
  // No other code may see the value before it has its labels.
  const after = ast.statements.slice(ast.statements.indexOf(topStatementOf(variable.declarations.at(-1)!)) + 1);
  const end = after.findIndex((statement) => !isLabel(statement));
  const labels = end < 0 ? after : after.slice(0, end);
  const isReadEarlier = uses.some(
    (use) => use.pos < variable.declarations[0]!.pos && runsWith(topStatementOf(use), use),
  );
  return uses.flatMap((use) => {
    const statement = topStatementOf(use);
    const isSetter = isWritten(use) && !runsWith(statement, use) && ts.isExternalModule(ast);
    return isSetter || (labels.includes(statement) && !isReadEarlier) ? statement : [];
  });
}

function statementsOf(parsed: Parsed, root: string): ts.Statement[] {
  const { ast, scopes, file } = parsed;
  const declared = scopes.lookUp(root, ast)?.declarations.map(topStatementOf);
  if (declared) return unique(declared);
  const values = exportsNamed(parsed, lastStepOf(root)).filter((node) => !ts.isObjectLiteralElement(node));
  const assigned = [
    ...values.map(topStatementOf),
    ...(root === 'default' ? ast.statements.filter(isDefaultExport) : []),
  ];
  return assigned.length === 1 ? assigned : decline(`${displayName(root)} has no declaration of its own in ${file}`);
}

function checkMovable(parsed: Parsed, statement: ts.Statement): void {
  checkRelocatable(parsed, statement, MOVABLE);
  const isBound = (node: ts.Node): boolean => {
    if (ts.isMetaProperty(node)) return isFileBound(node);
    // In CommonJS, a function that is called on the exports object has that as `this`.
    const owner = node.kind === ts.SyntaxKind.ThisKeyword && !ts.isExternalModule(parsed.ast) && thisContainer(node);
    return !!owner && !ts.isClassElement(owner) && !ts.isObjectLiteralElement(owner);
  };
  const [bound] = findAll(statement, isBound);
  if (bound) decline(`the code at ${placeOf(bound)} refers to its own file`);
}

/** Whoever follows it to the new file would get it without what the code that stays does to it. */
function checkComplete(draft: Draft, { file, ast }: Parsed, moveSet: MoveSet): void {
  const values = moveSet.statements.filter((one) => !ts.isInterfaceDeclaration(one) && !ts.isTypeAliasDeclaration(one));
  for (const other of ast.statements.filter((one) => !moveSet.statements.includes(one))) {
    const makers = [...effectOf(draft, file, other).initialises].flatMap(({ kind, maker }) =>
      kind === 'contents' && maker?.module.file === file ? maker.index : [],
    );
    const unfinished = values.find((one) => makers.includes(effectOf(draft, file, one).index!));
    if (unfinished) decline(`the value at ${placeOf(unfinished)} is still being set up at ${placeOf(other)}`);
  }
}

function checkLeftBehind(parsed: Parsed, moveSet: MoveSet, variable: Variable): void {
  const isCommonJs = !ts.isExternalModule(parsed.ast);
  const isReassigned = parsed.scopes.usesOf(variable).some(isWritten);
  for (const use of usesLeft(parsed, moveSet, variable)) {
    if (isWritten(use)) decline(`${variable.name} is reassigned at ${placeOf(use)}`);
    if (isCommonJs && isReassigned) decline(`${variable.name} changes, and ${placeOf(use)} would see only a copy`);
  }
}
