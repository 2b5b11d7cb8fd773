import { ts } from 'ts-morph';
import type { Bindings } from '../bindings.js';
import type { Naming } from '../naming.js';
import { isAssignmentOperator, isFunction, unwrap } from '../nodes.js';
import { rootOf } from '../refs.js';
import type { Source } from '../source.js';
import { enclosingOwner } from '../timing.js';
import type { Accessor } from '../facts.js';

/** The functions that hand out a module-level variable or container, a static field or a property of a module-level object. */
export function findAccessors(source: Source, naming: Naming, bindings: Bindings): Accessor[] {
  const accessors = new Map<string, Accessor>();
  for (const value of source.outline.returned) {
    const node = unwrap(value);
    const isAssignment = ts.isBinaryExpression(node) && isAssignmentOperator(node.operatorToken.kind);
    const ref = naming.refOf(isAssignment ? node.left : node, true);
    if (ref === undefined) continue;
    const isProperty = /^[^.]+\.[^.*]+$/.test(ref) && bindings.get(rootOf(ref))?.value?.kind === 'object';
    const isContainer = ['new', 'object', 'array', 'collection'].includes(bindings.get(ref)?.value?.kind ?? '');
    if (!isProperty && !isContainer && !['let', 'var', 'static'].includes(bindings.get(ref)?.kind ?? '')) continue;
    const owner = enclosingOwner(value);
    const name = owner && isFunction(owner) ? naming.declaredName(owner) : undefined;
    if (name !== undefined && !name.includes('.prototype.')) accessors.set(name, { function: name, returns: ref });
  }
  return [...accessors.values()];
}
