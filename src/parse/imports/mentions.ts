// Modules that a file starts as a worker or has bundled, or that a test replaces.
import { ts } from 'ts-morph';
import { ENTRY_OPTIONS } from '../../libraries/build-tools.js';
import { WORKER_CLASSES } from '../../libraries/platform.js';
import {
  EVADES_MOCK,
  HOISTED_MOCKING_METHOD,
  LOADS_ORIGINAL,
  MOCKERS,
  MOCKING_METHODS,
  SPYING_METHODS,
} from '../../libraries/test-runners.js';
import type { Mention } from '../../model/facts.js';
import { writtenName } from '../calls/top-level-details.js';
import { constantValueOf, variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isFunction, literalKey, propertyOf } from '../syntax/nodes.js';
import { OWN_FOLDER, pathsOf, UNKNOWN_TEXT, WORKING_FOLDER } from './computed-paths.js';
import { namesReplacedBy } from './mock-factories.js';

export function findMentions(source: Source): Mention[] {
  const mentions: Mention[] = [];
  for (const { node, callee, name = '', isMethod } of source.outline.calls) {
    const spy = isMethod && SPYING_METHODS.includes(name) && ts.isCallExpression(node) ? spyBy(node) : undefined;
    if (spy) mentions.push(spy);
    const option = ENTRY_OPTIONS.get(name);
    if (option && !ts.isTaggedTemplateExpression(node)) mentions.push(...entriesIn(node, option, source));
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
    const isHoisted = name === HOISTED_MOCKING_METHOD && ts.isSourceFile(node.parent.parent);
    // Without a factory, a runner loads the original to copy it. A factory's parameter loads it too.
    const isTotal =
      isHoisted &&
      !!factory &&
      isFunction(factory) &&
      factory.parameters.length === 0 &&
      !EVADES_MOCK.test(source.code);
    mentions.push({ specifier, role: isWorker ? 'worker' : isPartial ? 'partial-mock' : 'mock', replaces, isTotal });
  }
  return mentions;
}

/** A path from the working folder starts with a slash, as one from the top of the package does. */
function entriesIn(call: ts.CallExpression | ts.NewExpression, option: string, { code }: Source): Mention[] {
  const options = call.arguments?.at(-1);
  const written = options && propertyOf(constantValueOf(options), option);
  // esbuild's own functions bundle only when they are told to.
  if (!written || (ts.isCallExpression(call) && !/\bbundle: *true/.test(code))) return [];
  const value = constantValueOf(written);
  const items = ts.isObjectLiteralExpression(value)
    ? value.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer)
    : ts.isArrayLiteralExpression(value)
      ? value.elements
      : [value];
  return items
    .flatMap((item) => pathsOf(item))
    .filter((path) => !path.includes(UNKNOWN_TEXT))
    .map((path) => ({
      specifier: path.startsWith(OWN_FOLDER) ? `./${path.slice(1)}` : `/${path.replace(WORKING_FOLDER, '.')}`,
      role: 'entry',
    }));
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
