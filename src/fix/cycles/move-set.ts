// Works out what has to move to a new module for some exports to go there, and proves that it can.
import { ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import { changesReceiver } from '../../libraries/calls/look-up.js';
import { displayName, EXPORTS, memberRef } from '../../model/refs.js';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';
import { ACTS, Effects } from '../purity.js';
import { exportedValueOf, exportSiteOf, importOf } from '../syntax/modules.js';
import {
  accessOn,
  contains,
  findAll,
  hasModifier,
  isAccess,
  isAssignment,
  isCalled,
  isDefaultExport,
  isFunctionValue,
  isInLink,
  isInType,
  isThis,
  isWritten,
  keyOf,
  placeOf,
  rootOf,
  runsWith,
  thisOwnerOf,
  topStatementOf,
  wrapped,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';

export interface MoveSet {
  /** In source order. */
  statements: ts.Statement[];
  variables: Set<Variable>;
  /** The imports that the statements use, and whether as a value. */
  imports: Map<Variable, boolean>;
  /** Exported declarations that stay behind, and are used only as types. */
  typesLeft: Map<Variable, string>;
}

/** The globals that differ from file to file. */
const OWN_GLOBALS: ReadonlySet<string> = new Set(['module', 'exports', '__filename', 'eval']);

/** `roots` are top-level names, or `exports.name` for a value that has no other. */
export function moveSetOf(draft: Draft, parsed: Parsed, roots: readonly string[]): MoveSet {
  const { ast, scopes, file } = parsed;
  const moveSet: MoveSet = { statements: [], variables: new Set(), imports: new Map(), typesLeft: new Map() };
  const statements = new Set(roots.flatMap((root) => statementsOf(parsed, root)));
  const exports = draft.graph.byFile.get(file)!.facts.exports;

  for (const statement of statements) {
    for (const variable of scopes
      .topLevel()
      .filter(({ declarations }) => declarations.some((one) => contains(statement, one)))) {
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
      if (variable?.scope !== ast) continue;
      const isValue = !isInType(mention);
      const exported = exports.find(({ ref }) => ref === variable.name)?.name;
      if (importOf(variable.declarations[0]!))
        moveSet.imports.set(variable, isValue || moveSet.imports.get(variable) === true);
      else if (!isValue && exported !== undefined && !isType(variable)) moveSet.typesLeft.set(variable, exported);
      else for (const declaration of variable.declarations) statements.add(topStatementOf(declaration));
    }
  }
  for (const variable of moveSet.variables) moveSet.typesLeft.delete(variable);
  moveSet.statements = [...statements].sort((a, b) => a.pos - b.pos);
  for (const statement of moveSet.statements) {
    checkMovable(parsed, statement);
    checkOvertaking(new Effects(draft), parsed, moveSet, statement);
  }
  for (const variable of moveSet.variables) checkLeftBehind(parsed, moveSet, variable);
  return moveSet;
}

export function isType({ declarations }: Variable): boolean {
  return declarations.every((one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one));
}

/** The mentions of a variable in the code that stays. */
export function usesLeft({ scopes }: Parsed, { statements }: MoveSet, variable: Variable): ts.Identifier[] {
  return scopes.referencesTo(variable).filter((use) => !isInLink(use) && !statements.includes(topStatementOf(use)));
}

/** The functions that assign a variable, and the lines that label it or give it methods. */
function companionsOf({ ast, scopes }: Parsed, variable: Variable): ts.Statement[] {
  const uses = scopes.referencesTo(variable);
  const isLabel = (statement: ts.Statement): boolean => uses.includes(labelledBy(statement) as ts.Identifier);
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

/** The `A` of `A.displayName = 'A'` and `A.prototype.run = function () {}`. */
function labelledBy(statement: ts.Statement): ts.Node | undefined {
  const code = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!code || !isAssignment(code) || !isAccess(code.left) || exportedValueOf(statement)) return undefined;
  const isConstant = ts.isLiteralExpression(code.right) || isFunctionValue(code.right);
  return isConstant && ts.isIdentifier(rootOf(code.left)) ? rootOf(code.left) : undefined;
}

function statementsOf({ ast, scopes, file }: Parsed, root: string): ts.Statement[] {
  const declared = scopes.lookUp(root, ast)?.declarations.map(topStatementOf);
  if (declared) return unique(declared);
  const assigned = ast.statements.filter((statement) => {
    const value = exportedValueOf(statement);
    const name = value ? exportSiteOf(value)!.name : isDefaultExport(statement) ? 'default' : undefined;
    return name !== undefined && root === (name === 'default' ? name : memberRef(EXPORTS, name));
  });
  return assigned.length === 1 ? assigned : decline(`${displayName(root)} has no declaration of its own in ${file}`);
}

function checkMovable(parsed: Parsed, statement: ts.Statement): void {
  const at = placeOf(statement);
  const isDeclaration =
    ts.isVariableStatement(statement) ||
    ts.isDeclarationStatement(statement) ||
    (exportedValueOf(statement) ?? labelledBy(statement));
  if (!isDeclaration || hasModifier(statement, ts.SyntaxKind.DeclareKeyword))
    decline(`the code at ${at} is not a plain declaration`);
  if (findAll(statement, ts.isAwaitExpression).some((node) => runsWith(statement, node)))
    decline(`the value at ${at} is awaited`);
  const isFileBound = (node: ts.Node): boolean =>
    (ts.isMetaProperty(node) &&
      node.keywordToken === ts.SyntaxKind.ImportKeyword &&
      !/^(env|dirname)$/.test((accessOn(node) && keyOf(accessOn(node)!)) ?? '')) ||
    // In CommonJS, `this` is the exports object, at the top level and in a function that is called on it.
    (isThis(node) &&
      !ts.isExternalModule(parsed.ast) &&
      !ts.isClassElement(thisOwnerOf(node)) &&
      !ts.isObjectLiteralElement(thisOwnerOf(node)));
  const [bound] = findAll(statement, isFileBound);
  if (bound) decline(`the code at ${placeOf(bound)} refers to its own file`);
}

/** Moved code runs before the code that stays, which matters if they share something. Other files are checked later. */
function checkOvertaking(effects: Effects, parsed: Parsed, moveSet: MoveSet, statement: ts.Statement): void {
  const { scopes, ast } = parsed;
  const usesMoved = (code: ts.Node): boolean =>
    scopes
      .mentionsIn(code)
      .some((name) => runsWith(code, name) && !isInType(name) && moveSet.variables.has(scopes.variableOf(name)!));
  const isShared = [...moveSet.variables].some((variable) => usesLeft(parsed, moveSet, variable).length > 0);
  if (!isShared || !usesMoved(statement)) return;
  const acts = effects.of(parsed, statement) === ACTS;
  const passed = ast.statements.find(
    (other) =>
      other.pos < statement.pos &&
      !moveSet.statements.includes(other) &&
      (effects.of(parsed, other) === ACTS || (acts && usesMoved(other))),
  );
  if (passed) decline(`the declaration at ${placeOf(statement)} would run before the code at ${placeOf(passed)}`);
}

function checkLeftBehind(parsed: Parsed, moveSet: MoveSet, variable: Variable): void {
  const isCommonJs = !ts.isExternalModule(parsed.ast);
  const isReassigned = parsed.scopes.referencesTo(variable).some(isWritten);
  for (const use of usesLeft(parsed, moveSet, variable)) {
    if (isWritten(use)) decline(`${variable.name} is reassigned at ${placeOf(use)}`);
    if (isCommonJs && isReassigned) decline(`${variable.name} changes, and ${placeOf(use)} would see only a copy`);
    if (runsWith(topStatementOf(use), use) && mayChange(use))
      decline(`${variable.name} is still being set up at ${placeOf(use)}`);
  }
}

function mayChange(use: ts.Node): boolean {
  const access = accessOn(use);
  if (access)
    return isWritten(access) || (isCalled(access) && changesReceiver(keyOf(access) ?? '')) || mayChange(access);
  const { parent } = wrapped(use);
  return (
    ts.isCallExpression(parent) &&
    /^(Object|Reflect)\.(assign|define|set|freeze|seal)/.test(parent.expression.getText()) &&
    parent.arguments[0] === wrapped(use)
  );
}
