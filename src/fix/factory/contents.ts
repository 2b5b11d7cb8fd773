// Works out what goes into a factory with a piece of state: all that uses it, directly or not.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';
import { effectOf, interfere, isInert, type Effect } from '../effects.js';
import { checkRelocatable, isPlainVariables, type Form } from '../syntax/forms.js';
import { exportedValueOf, exportSiteOf, isWholeExport } from '../syntax/modules.js';
import {
  contains,
  findAll,
  isExported,
  isFunctionValue,
  isInLink,
  isInType,
  isWritten,
  keyText,
  placeOf,
  rootOf,
  runsWith,
  topStatementOf,
  unwrap,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';

export interface Contents {
  states: Variable[];
  /** Whole statements, and functions that are exported without a name of their own. In source order. */
  pieces: ts.Node[];
  /** What the statements among them declare. */
  variables: Set<Variable>;
  /** The statement whose place the factory takes. */
  anchor: ts.Statement;
  /** An export further up that needs the instance. The factory then stands above it instead. */
  earlyExport?: ts.Statement;
  /** Making the state has no effect, so a bundler may drop a factory's call whose result is not used. */
  isPure: boolean;
}

/** The code that can go into a factory. */
const PIECES: readonly Form[] = [
  isPlainVariables,
  ts.isFunctionDeclaration,
  ts.isExpressionStatement,
  isFunctionValue,
  ts.isMethodDeclaration,
];

type Effects = (statement: ts.Node) => Effect;

/** `others` are the further names that may be taken in as state, if the same functions use them. */
export function gatherContents(draft: Draft, parsed: Parsed, state: Variable, others: ReadonlySet<string>): Contents {
  const { scopes } = parsed;
  const effects: Effects = (statement) => effectOf(draft, parsed.file, statement);
  const states = new Set([state]);
  const variables = new Set([state]);
  const pieces = new Set<ts.Node>();
  const stateful = withCallers(parsed, others);
  const take = (piece: ts.Node): void => {
    if (pieces.has(piece)) return;
    pieces.add(piece);
    for (const variable of scopes.declaredIn(piece)) variables.add(variable);
    for (const mention of scopes.mentionsIn(piece)) {
      const variable = scopes.variableOf(mention);
      if (variable && stateful.has(variable)) variables.add(variable);
    }
  };
  for (const variable of variables) {
    if (others.has(variable.name)) states.add(variable);
    for (const declaration of variable.declarations) take(topStatementOf(declaration));
    for (const use of scopes.usesOf(variable).filter((reference) => !isInType(reference))) {
      const piece = pieceAround(use, states.has(variable), (node) => isInert(effects(node)));
      if (piece) take(piece);
    }
  }

  const ordered = [...pieces].sort((a, b) => a.pos - b.pos);
  // State is made where it is declared, also if its first value is a function.
  const homes = new Set<ts.Node>([...states].flatMap(({ declarations }) => declarations.map(topStatementOf)));
  const isEager = (piece: ts.Node): piece is ts.Statement =>
    ts.isExpressionStatement(piece) ||
    (ts.isVariableStatement(piece) && (homes.has(piece) || !holdsOnlyFunctions(piece)));
  const contents: Contents = {
    states: [...states],
    pieces: ordered,
    variables,
    isPure: ts.isExternalModule(parsed.ast) && ordered.every((piece) => isInert(effects(piece))),
    anchor: ordered.findLast(isEager) ?? decline(`${state.name} is not declared as a variable`),
  };
  contents.earlyExport = earlyExportOf(parsed, contents, effects);
  for (const piece of ordered) checkPiece(parsed, contents, piece, effects);
  for (const variable of variables) checkUsesOutside(parsed, contents, variable);
  return contents;
}

export function usesOutside({ scopes }: Parsed, { pieces }: Contents, variable: Variable): ts.Identifier[] {
  return scopes.usesOf(variable).filter((use) => !isInLink(use) && !pieces.some((piece) => contains(piece, use)));
}

/** The named variables, and the top-level functions that reach one of them. */
function withCallers({ ast, scopes }: Parsed, names: ReadonlySet<string>): Set<Variable> {
  const found = new Set([...names].flatMap((name) => scopes.lookUp(name, ast) ?? []));
  for (const variable of found) {
    for (const statement of scopes.usesOf(variable).map(topStatementOf)) {
      if (ts.isFunctionDeclaration(statement) || (ts.isVariableStatement(statement) && holdsOnlyFunctions(statement)))
        for (const holder of scopes.declaredIn(statement)) found.add(holder);
    }
  }
  return found;
}

function holdsOnlyFunctions({ declarationList }: ts.VariableStatement): boolean {
  return declarationList.declarations.every(({ initializer }) => initializer && isFunctionValue(unwrap(initializer)));
}

function pieceAround(use: ts.Identifier, isState: boolean, isInert: (node: ts.Node) => boolean): ts.Node | undefined {
  const statement = topStatementOf(use);
  if (ts.isFunctionDeclaration(statement)) return statement;
  const isDeferred = !runsWith(statement, use);
  if (ts.isVariableStatement(statement)) {
    const hasClass = findAll(statement, ts.isClassExpression).length > 0;
    return !hasClass && (isDeferred || isState) && isInert(statement) ? statement : undefined;
  }
  const value = exportedValueOf(statement);
  if (value && isFunctionValue(value)) return value;
  if (value && ts.isObjectLiteralExpression(value) && (isWholeExport(value) || ts.isExportAssignment(statement))) {
    const property = value.properties.find((candidate) => contains(candidate, use));
    if (!property || keyText(property.name) === undefined) return undefined;
    if (ts.isMethodDeclaration(property)) return property;
    return ts.isPropertyAssignment(property) && isFunctionValue(property.initializer)
      ? property.initializer
      : undefined;
  }
  // `registry.set('a', 1);` fills the state, so every instance needs it.
  if (!isState || value || !ts.isExpressionStatement(statement) || !isInert(statement)) return undefined;
  const { expression } = statement;
  const target = ts.isCallExpression(expression)
    ? expression.expression
    : ts.isBinaryExpression(expression)
      ? expression.left
      : expression;
  return rootOf(target) === use ? statement : undefined;
}

/** A function can be exported above the state that it uses, which a member of the instance cannot. */
function earlyExportOf(parsed: Parsed, contents: Contents, effects: Effects): ts.Statement | undefined {
  const { anchor, pieces, variables } = contents;
  const { scopes, ast } = parsed;
  const unnamed = pieces.filter(
    (piece) => !ts.isSourceFile(piece.parent) || (ts.isFunctionDeclaration(piece) && !piece.name),
  );
  const named = [...variables]
    .flatMap((variable) => usesOutside(parsed, contents, variable))
    .filter((use) => exportSiteOf(use) && !ts.isExportSpecifier(use.parent));
  const [first] = [...unnamed, ...named].map(topStatementOf).sort((a, b) => a.pos - b.pos);
  if (!first || first.pos >= anchor.pos) return undefined;

  // The state will be made earlier than it was, so it must need nothing from the code that it passes.
  const isPassed = ({ pos }: ts.Node): boolean => first.pos <= pos && pos < anchor.pos;
  const isSettled = (variable: Variable): boolean =>
    variable.declarations.every(({ pos }) => pos < first.pos) &&
    !usesOutside(parsed, contents, variable).some(isPassed);
  const needsOthers = (piece: ts.Node): boolean =>
    scopes.mentionsIn(piece).some((mention) => {
      const variable = runsWith(piece, mention) && !isInType(mention) && scopes.variableOf(mention);
      return variable && variable.scope.node === ast && !variables.has(variable) && !isSettled(variable);
    });
  const obstacle = ast.statements
    .filter(({ pos }) => first.pos <= pos && pos <= anchor.pos)
    .find((other) => !isInert(effects(other)) || (pieces.includes(other) && needsOthers(other)));
  if (obstacle)
    decline(`the export at ${placeOf(first)} needs the instance, which cannot be made before ${placeOf(obstacle)}`);
  return first;
}

function checkPiece(parsed: Parsed, contents: Contents, piece: ts.Node, effects: Effects): void {
  const { anchor, pieces } = contents;
  const at = placeOf(piece);
  checkRelocatable(parsed, piece, PIECES);
  if (ts.isMethodDeclaration(piece) && findAll(piece, (node) => node.kind === ts.SyntaxKind.SuperKeyword).length > 0)
    decline(`the method at ${at} uses super`);
  if (piece.pos >= anchor.pos || !ts.isSourceFile(piece.parent) || ts.isFunctionDeclaration(piece)) return;

  // The piece will run later than it did, which only the code in between could notice.
  const isReachable = [...contents.variables].some((variable) =>
    usesOutside(parsed, contents, variable).some((use) => !runsWith(topStatementOf(use), use)),
  );
  const between = parsed.ast.statements.filter(
    (other) => other.pos > piece.pos && other.pos < anchor.pos && !pieces.includes(other),
  );
  const obstacle = between.find(
    (other) => interfere(effects(piece), effects(other)) || (isReachable && !isInert(effects(other))),
  );
  if (obstacle) decline(`the code at ${at} would run after that at ${placeOf(obstacle)}`);
}

function checkUsesOutside(parsed: Parsed, contents: Contents, variable: Variable): void {
  const { name, declarations } = variable;
  const outside = usesOutside(parsed, contents, variable);
  const values = outside.filter((use) => !isInType(use));
  if (parsed.scopes.usesOf(variable).some(isWritten)) {
    if (isExported(topStatementOf(declarations[0]!))) decline(`${name} is exported and reassigned`);
    if (values[0]) decline(`${name} is reassigned, and the code at ${placeOf(values[0])} cannot move into the factory`);
  }
  for (const use of values) {
    const owner = ts.findAncestor(use, ts.isClassLike);
    if (owner && contents.states.includes(variable)) decline(`the class at ${placeOf(owner)} uses ${name}`);
    const isEarly = use.pos < contents.anchor.pos && !exportSiteOf(use) && runsWith(topStatementOf(use), use);
    if (isEarly) decline(`${name} is used at ${placeOf(use)}, before the instance would exist`);
  }
  const caller = earlyCallerOf(parsed, contents, values);
  if (caller) decline(`the code at ${placeOf(caller)} may use ${name} before the instance would exist`);
}

/** Code above the instance that calls something at load, and leads to one of the uses through any number of declarations. */
function earlyCallerOf(parsed: Parsed, contents: Contents, uses: readonly ts.Node[]): ts.Statement | undefined {
  const holdersOf = (nodes: readonly ts.Node[]): ts.Statement[] =>
    nodes.filter((node) => !isInType(node) && !exportSiteOf(node)).map(topStatementOf);
  const reaching = new Set(holdersOf(uses));
  for (const statement of reaching) {
    const calls = findAll(statement, ts.isCallOrNewExpression).some((call) => runsWith(statement, call));
    if (calls && statement.pos < (contents.earlyExport ?? contents.anchor).pos) return statement;
    for (const variable of parsed.scopes.declaredIn(statement))
      for (const holder of holdersOf(usesOutside(parsed, contents, variable))) reaching.add(holder);
  }
  return undefined;
}
