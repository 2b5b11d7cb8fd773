import { ts } from 'ts-morph';
import type { Accessor } from '../../model/facts.js';
import { hasComputedKey, isMethodRef, rootOf, stepsOf } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import type { Source } from '../source.js';
import { isAssignmentOperator, isFunction, unwrap } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';
import type { Bindings } from './bindings.js';

/** The functions that hand out a module-level variable or container, a static field or a property of a module-level object. */
export function findAccessors(source: Source, naming: Naming, bindings: Bindings): Accessor[] {
  const accessors = new Map<string, Accessor>();
  for (const value of source.outline.returned) {
    const node = unwrap(value);
    const isAssignment = ts.isBinaryExpression(node) && isAssignmentOperator(node.operatorToken.kind);
    const ref = naming.refOf(isAssignment ? node.left : node, true);
    if (ref === undefined) continue;
    const isProperty =
      stepsOf(ref).length === 2 && !hasComputedKey(ref) && bindings.get(rootOf(ref))?.value?.kind === 'object';
    const isContainer = ['new', 'object', 'array', 'collection'].includes(bindings.get(ref)?.value?.kind ?? '');
    if (!isProperty && !isContainer && !['let', 'var', 'static'].includes(bindings.get(ref)?.kind ?? '')) continue;
    const owner = enclosingOwner(value);
    const name = owner && isFunction(owner) ? naming.declaredName(owner) : undefined;
    if (name !== undefined && !isMethodRef(name)) accessors.set(name, { function: name, returns: ref });
  }
  return [...accessors.values()];
}
