import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import type { ClassCode, Code, FunctionCode, Loop, VariableCode } from '../../model/program.js';
import type { Naming } from '../names/naming.js';
import type { Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { contains, hasModifier, isFunction, isStatic, unwrap, type FunctionNode } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';

/** What the parts of the translation share. Syntax nests in every direction, so they reach each other through this. */
export interface Lowering {
  source: Source;
  naming: Naming;
  slots: Slots;
  /** The index of each call among the file's globs. */
  globs: ReadonlyMap<ts.Node, number>;
  expression(node: ts.Expression | undefined): Code;
  statement(node: ts.Statement | undefined): Code;
  function(node: FunctionNode): FunctionCode;
  class(node: ts.ClassLikeDeclaration): ClassCode;
}

/** Numbers the variables. */
export class Slots {
  readonly variables: VariableCode[] = [];
  private readonly numbers = new Map<Variable, number>();
  private readonly captured: [slot: number, declaration: ts.Node][] = [];

  constructor(private readonly source: Source) {}

  of(variable: Variable): number {
    return getOrCreate(this.numbers, variable, () => this.add(this.describe(variable)));
  }

  add(variable: VariableCode): number {
    return this.variables.push(variable) - 1;
  }

  /** The variables from slot `first` on that are declared in the loop and kept by a closure. */
  keptIn(loop: ts.Node, first: number): Loop['bindings'] {
    const kept = this.captured.filter(([slot, declaration]) => slot >= first && contains(loop, declaration));
    return kept.length > 0 ? kept.map(([slot]) => ({ slot })) : undefined;
  }

  private describe(variable: Variable): VariableCode {
    const { name, declaration, references } = variable;
    const code: VariableCode = { name, kind: kindOf(variable), depth: depthOf(declaration) };
    const isInClosure = (use: ts.Node): boolean => enclosingOwner(use) !== enclosingOwner(declaration);
    if (code.kind !== 'var' && isInLoop(declaration) && references.some(isInClosure))
      this.captured.push([this.variables.length, declaration]);
    if (code.depth > 0) return code;

    code.at = this.source.placeOf(declaration.name!);
    if (ts.isVariableDeclaration(declaration)) {
      const { initializer, type, parent } = declaration;
      if (!initializer) code.startsEmpty = true;
      if (hasModifier(parent.parent, SyntaxKind.ExportKeyword)) code.livesOnExports = true;
      if (variable.kind === 'const' && !type && initializer && isFoldable(initializer)) code.isConstant = true;
    }
    return code;
  }
}

function kindOf({ kind, declaration }: Variable): VariableCode['kind'] {
  if (kind === 'enum') return hasModifier(declaration, SyntaxKind.ConstKeyword) ? 'const-enum' : 'enum';
  if (kind === 'class' || kind === 'function') return kind;
  return kind === 'const' || kind === 'let' ? 'lexical' : 'var';
}

function isInLoop(declaration: ts.Node): boolean {
  return !!ts.findAncestor(declaration.parent, (node) =>
    isFunction(node) ? 'quit' : ts.isIterationStatement(node, false),
  );
}

/** Counts the bodies around a declaration that become a FunctionCode. */
function depthOf(declaration: ts.Node): number {
  // A function expression's name is bound inside it.
  let depth = ts.isFunctionExpression(declaration) ? 1 : 0;
  for (let node = declaration.parent; node; node = node.parent) {
    if (isFunction(node) || ts.isPropertyDeclaration(node) || (ts.isClassElement(node) && isStatic(node))) depth++;
  }
  return depth;
}

/** Whether the compiler can work the expression out, given that the names in it are constants. */
export function isFoldable(expression: ts.Expression): boolean {
  const node = ts.isParenthesizedExpression(expression) ? unwrap(expression) : expression;
  if (ts.isBinaryExpression(node)) return isFoldable(node.right) && isFoldable(node.left);
  if (ts.isPrefixUnaryExpression(node)) return isFoldable(node.operand);
  if (ts.isTemplateExpression(node)) return node.templateSpans.every((span) => isFoldable(span.expression));
  if (ts.isPropertyAccessExpression(node)) return ts.isIdentifier(node.expression);
  return ts.isIdentifier(node) || ts.isStringLiteralLike(node) || ts.isNumericLiteral(node);
}
