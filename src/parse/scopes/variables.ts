import { ts } from 'ts-morph';
import type { Ref } from '../../model/refs.js';

export interface Variable {
  name: string;
  kind:
    'const' | 'let' | 'var' | 'function' | 'class' | 'import' | 'parameter' | 'enum' | 'namespace' | 'member' | 'type';
  /** The first declaration: a VariableDeclaration, BindingElement, ImportSpecifier and so on. */
  declaration: ts.NamedDeclaration;
  scope: Scope;
  /** Uses as a value, in source order. */
  references: ts.Identifier[];
  /** The binding's name in the facts, if it exists once for each load of the module. */
  key: Ref | undefined;
  /** Declared with `declare`: something else provides it. */
  isAmbient: boolean;
  /** What it stands for; null until Naming has worked that out. */
  ref: Ref | undefined | null;
}

export class Scope {
  private variables: Map<string, Variable> | undefined;

  constructor(
    readonly node: ts.Node,
    readonly parent: Scope | undefined,
    /** Whether `var` declarations stop here. */
    readonly holdsVars: boolean,
    /** Whether the scope is entered once for each load of the module. */
    readonly isModuleLevel: boolean,
    /** The namespace whose members this scope declares. */
    readonly namespace?: Ref,
  ) {}

  own(name: string): Variable | undefined {
    return this.variables?.get(name);
  }

  add(variable: Variable): void {
    (this.variables ??= new Map()).set(variable.name, variable);
  }

  all(): Iterable<Variable> {
    return this.variables?.values() ?? [];
  }
}

export function lookUp(innermost: Scope, name: string): Variable | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const variable = scope.own(name);
    if (variable) return variable;
  }
  return undefined;
}

export function varScopeOf(scope: Scope): Scope {
  while (!scope.holdsVars) scope = scope.parent!;
  return scope;
}

// The parser leaves a slot for the binder on every identifier. The binder never runs here, and using its slot is
// several times cheaper than a map with a million keys.
interface BoundIdentifier {
  symbol?: Variable;
}

/** The variable that a reference or a declared name stands for; undefined for globals. */
export function variableOf(identifier: ts.Identifier): Variable | undefined {
  return (identifier as BoundIdentifier).symbol;
}

/** What a constant is declared with; any other expression itself. */
export function constantValueOf(expression: ts.Expression): ts.Expression {
  const variable = ts.isIdentifier(expression) ? variableOf(expression) : undefined;
  const declaration = variable?.kind === 'const' ? variable.declaration : undefined;
  const isDirect = declaration && ts.isVariableDeclaration(declaration) && declaration.end < expression.end;
  return (isDirect && declaration.initializer) || expression;
}

export function bind(identifier: ts.Identifier, variable: Variable): void {
  (identifier as BoundIdentifier).symbol = variable;
}
