// Where a file takes something from a global that another file must have put there.
import { ts } from 'ts-morph';
import { isPlatformGlobal } from '../../libraries/platform.js';
import type { ModuleFacts } from '../../model/facts.js';
import { isMember, rootOf, withoutGlobalObject, type Ref } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import { accessChain, declaredIdentifiers } from '../syntax/nodes.js';

export function findGlobalReads(naming: Naming): ModuleFacts['globalReads'] {
  const reads = new Map<Ref, ts.Node>();
  const names = new Set(naming.source.outline.globals);
  for (const name of names) {
    const chain = accessChain(name) as ts.Expression;
    const isCopied = ts.isVariableDeclaration(chain.parent);
    const ref = chain !== name || isCopied || variableOf(name) ? naming.refOf(chain, true) : undefined;
    if (ref === undefined || isPlatformGlobal(rootOf(withoutGlobalObject(ref))) || isAssignmentTarget(chain)) continue;
    if (!reads.has(ref) && (isMember(ref) || variableOf(name))) reads.set(ref, name);
    // `const { mail } = APP`
    for (const copy of isCopied ? declaredIdentifiers(chain.parent.name) : [])
      for (const reference of variableOf(copy)?.references ?? []) names.add(reference);
  }
  return [...reads].map(([ref, node]) => ({ ref, ...naming.source.placeOf(node) }));
}
