import type { ts } from 'ts-morph';
import type { Ref } from '../../model/refs.js';
import type { Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import type { Contexts } from '../timing/contexts.js';

/** The names under which the facts know a file's values. Naming one thing takes naming others, so the parts meet here. */
export interface Naming {
  readonly source: Source;
  readonly contexts: Contexts;
  importIndexOf(node: ts.Node): number | undefined;
  /** The value that an expression reads, where it can be named. `moduleOnly` leaves out instances and parameters. */
  refOf(expression: ts.Expression, moduleOnly?: boolean): Ref | undefined;
  variableRef(variable: Variable): Ref | undefined;
  /** The name by which other code reaches a function, class or object literal. */
  declaredName(node: ts.Node): Ref | undefined;
}
