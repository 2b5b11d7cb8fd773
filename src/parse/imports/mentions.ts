// Modules that a file starts as a worker, or that a test replaces.
import { ts } from 'ts-morph';
import { WORKER_CLASSES } from '../../libraries/platform.js';
import { LOADS_ORIGINAL, MOCKERS, MOCKING_METHODS, SPYING_METHODS } from '../../libraries/test-runners.js';
import type { Mention } from '../../model/facts.js';
import { writtenName } from '../calls/top-level-details.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { literalKey } from '../syntax/nodes.js';
import { namesReplacedBy } from './mock-factories.js';

export function findMentions(source: Source): Mention[] {
  const mentions: Mention[] = [];
  for (const { node, callee, name = '', isMethod } of source.outline.calls) {
    const spy = isMethod && SPYING_METHODS.includes(name) && ts.isCallExpression(node) ? spyBy(node) : undefined;
    if (spy) mentions.push(spy);
    const isWorker = ts.isNewExpression(node) && WORKER_CLASSES.includes(name);
    const isMock =
      isMethod &&
      MOCKING_METHODS.includes(name) &&
      MOCKERS.includes(writtenName((callee as ts.AccessExpression).expression));
    if ((!isWorker && !isMock) || ts.isTaggedTemplateExpression(node)) continue;
    const [target, factory] = node.arguments ?? [];
    // `new URL('./a.js', import.meta.url)` and `import('./a')`
    const inner =
      target && (ts.isNewExpression(target) || ts.isCallExpression(target)) ? target.arguments?.[0] : target;
    const specifier = inner && literalKey(inner);
    if (specifier === undefined) continue;
    const isPartial = isMock && factory !== undefined && LOADS_ORIGINAL.test(source.textOf(factory));
    const replaces = isMock && factory ? namesReplacedBy(source, factory) : undefined;
    mentions.push({ specifier, role: isWorker ? 'worker' : isPartial ? 'partial-mock' : 'mock', replaces });
  }
  return mentions;
}

/** `spyOn(module, 'name')`, on a module that is imported as a whole. */
function spyBy({ arguments: [target, key] }: ts.CallExpression): Mention | undefined {
  const declaration = target && ts.isIdentifier(target) ? variableOf(target)?.declaration : undefined;
  const specifier =
    declaration && ts.isNamespaceImport(declaration)
      ? literalKey(declaration.parent.parent.moduleSpecifier)
      : undefined;
  const name = key && literalKey(key);
  return specifier === undefined || name === undefined ? undefined : { specifier, role: 'spy', replaces: [name] };
}
