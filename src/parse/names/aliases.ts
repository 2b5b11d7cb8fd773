// Variables that are only another name for something: imports, local constants and parameters.
import { ts } from 'ts-morph';
import { PLATFORM_ROOT } from '../../libraries/platform.js';
import {
  COMPUTED_KEY,
  EXPORTS,
  hasComputedKey,
  importRef,
  isImportRef,
  memberRef,
  parameterRef,
  type Ref,
} from '../../model/refs.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import { isAssignmentTarget, isReassigned } from '../syntax/left-hand-side.js';
import {
  calledMethod,
  callOf,
  importedNameOf,
  isAccess,
  isPlainAssignment,
  keyText,
  nameOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.js';
import type { Naming } from './naming.js';

/** What the variable is another name for. Module-level variables stand for themselves unless they are imports. */
export function aliasedRef(naming: Naming, variable: Variable): Ref | undefined {
  const { declaration, kind } = variable;
  if (kind === 'import') return importedRef(naming, declaration);
  if (ts.isClassExpression(declaration)) return naming.declaredName(declaration);
  if (kind === 'parameter') return refOfParameter(naming, variable);
  if (kind !== 'const' && kind !== 'let' && kind !== 'var') return undefined;
  if (kind !== 'const' && isReassigned(variable)) return compiledClassAlias(naming, variable);
  const ref = initialRef(naming, declaration as ts.VariableDeclaration);
  // `const api = module.exports` is the exports object itself.
  return variable.key === undefined ||
    ref === EXPORTS ||
    (isTakenFromCall(declaration) && ref !== undefined && isImportRef(ref) && !hasComputedKey(ref))
    ? ref
    : undefined;
}

/** Compilers give a class a second name: `var A_1; let A = A_1 = class {}`. */
function compiledClassAlias(naming: Naming, { kind, key, references }: Variable): Ref | undefined {
  const assignment = kind === 'var' && key !== undefined ? references.find(isAssignmentTarget)?.parent : undefined;
  if (!assignment || !isPlainAssignment(assignment) || !ts.isClassExpression(assignment.right)) return undefined;
  return ts.isVariableDeclaration(assignment.parent) ? naming.declaredName(assignment) : undefined;
}

/** The value with which a variable or a part of a pattern starts. */
export function initialRef(
  naming: Naming,
  declaration: ts.VariableDeclaration | ts.BindingElement | ts.ParameterDeclaration,
): Ref | undefined {
  if (ts.isParameter(declaration)) return undefined;
  if (ts.isBindingElement(declaration)) {
    const whole = declaration.dotDotDotToken ? undefined : initialRef(naming, declaration.parent.parent);
    const key = ts.isObjectBindingPattern(declaration.parent) && keyText(declaration.propertyName ?? declaration.name);
    return whole && memberRef(whole, key || COMPUTED_KEY);
  }
  if (declaration.initializer) return naming.refOf(declaration.initializer);
  const loop = declaration.parent.parent;
  const iterated = ts.isForOfStatement(loop) ? naming.refOf(loop.expression) : undefined;
  return iterated && memberRef(iterated, COMPUTED_KEY);
}

function refOfParameter(naming: Naming, variable: Variable): Ref | undefined {
  const { declaration } = variable;
  if (!ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
  const owner = declaration.parent;
  const call = wrapped(owner).parent;
  // `((window) => {})(window)`
  const given =
    ts.isCallExpression(call) && callOf(owner) === call
      ? call.arguments[owner.parameters.indexOf(declaration)]
      : undefined;
  if (given && ts.isIdentifier(given) && !variableOf(given) && PLATFORM_ROOT.test(nameOf(given))) return nameOf(given);
  if (ts.isCallExpression(call) && calledMethod(call) === 'forEach' && owner.parameters[0] === declaration) {
    const iterated = naming.refOf((unwrap(call.expression) as ts.AccessExpression).expression);
    return iterated && memberRef(iterated, COMPUTED_KEY);
  }
  return naming.declaredName(owner) === undefined || isReassigned(variable)
    ? undefined
    : parameterRef(owner.parameters.indexOf(declaration));
}

function importedRef(naming: Naming, declaration: ts.Node): Ref | undefined {
  if (ts.isImportEqualsDeclaration(declaration) && !ts.isExternalModuleReference(declaration.moduleReference)) {
    return entityRef(naming, declaration.moduleReference);
  }
  let statement = declaration;
  while (!ts.isStatement(statement)) statement = statement.parent;
  const index = naming.importIndexOf(statement);
  if (index === undefined) return undefined;
  const name = importedNameOf(declaration);
  return name === '*' ? importRef(index) : memberRef(importRef(index), name);
}

function entityRef(naming: Naming, name: ts.EntityName): Ref | undefined {
  if (ts.isIdentifier(name)) return naming.refOf(name);
  const left = entityRef(naming, name.left);
  return left && memberRef(left, nameOf(name.right));
}

/** `const { a } = require('x').b` imports; `const a = imported.b` is a variable of its own. */
function isTakenFromCall(declaration: ts.Node): boolean {
  const { initializer } = ts.findAncestor(declaration, ts.isVariableDeclaration)!;
  let value = initializer && unwrap(initializer);
  while (value && isAccess(value)) value = unwrap(value.expression);
  return value !== undefined && (ts.isCallExpression(value) || ts.isAwaitExpression(value));
}
