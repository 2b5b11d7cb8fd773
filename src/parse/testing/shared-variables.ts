// Variables that several tests of a file touch, with no hook that resets them in between.
import { ts } from 'ts-morph';
import { getOrCreate, groupBy, memoize } from '../../base/collections.js';
import { HOOK_CALL, TEST_CALL, TEST_NAMES } from '../../libraries/test-runners.js';
import type { SharedTestVariable, TestTouch } from '../../model/facts.js';
import { COMPUTED_KEY, isImportRef, isModuleRef, type Ref } from '../../model/refs.js';
import { shapeOf } from '../bindings/shapes.js';
import { writtenName } from '../calls/top-level-details.js';
import { functionOf } from '../imports/value-sources.js';
import { initialRef } from '../names/aliases.js';
import type { Naming } from '../names/naming.js';
import type { CallSite } from '../scopes/outline.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  accessChain,
  accessedKey,
  callOf,
  contains,
  isAccess,
  isFunction,
  isPlainAssignment,
  unwrap,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { enclosingOwner, variableNaming } from '../timing/at-load.js';
import { sequencesIn } from './sequences.js';

export function findSharedTestVariables(source: Source, naming: Naming): SharedTestVariable[] {
  const mayBeTest = ({ name, node }: CallSite): boolean =>
    TEST_NAMES.has(name) &&
    (ts.isTaggedTemplateExpression(node) || name === 'each' || node.arguments?.some(isFunction) === true);
  if (!source.outline.calls.some(mayBeTest)) return [];
  const tests = new Set(callbacksOf(source, TEST_CALL));
  if (tests.size < 2) return [];
  const hooks = new Set(callbacksOf(source, HOOK_CALL));
  const suiteOf = (callback: ts.Node): ts.Node => enclosingOwner(callback) ?? source.file;

  /** The tests and hooks that run a node, themselves or through the helper functions that share the variable. */
  const runnersOf = (start: ts.Node, { declaration }: Variable): FunctionNode[] => {
    const runners = new Set<FunctionNode>();
    const places = new Set([start]);
    for (const place of places) {
      const isHook = ts.isCallExpression(place.parent) && HOOK_CALL.test(calleeName(place.parent));
      if (isHook) runners.add(place as FunctionNode);
      for (let owner = enclosingOwner(place); owner && !contains(owner, declaration); owner = enclosingOwner(owner)) {
        if (tests.has(owner) || hooks.has(owner)) {
          runners.add(owner as FunctionNode);
          break;
        }
        for (const reference of variableNaming(owner)?.references ?? []) places.add(reference);
      }
    }
    return [...runners];
  };

  const sequenceOf = sequencesIn(source, tests);
  /** The imports that a function calls, itself or through the file's own functions. */
  const importsCalledBy = memoize((runner: ts.Node): Ref[] => {
    const refs = new Set<Ref>();
    const nodes = new Set([runner]);
    for (const node of nodes) {
      ts.forEachChild(node, (child) => void nodes.add(child));
      const callee = ts.isCallExpression(node)
        ? node.expression
        : node === runner
          ? (node as ts.Expression)
          : undefined;
      const ref = callee && naming.refOf(callee);
      const helper = callee && localFunction(callee);
      if (ref !== undefined && isImportRef(ref)) refs.add(ref);
      else if (helper) nodes.add(helper);
    }
    return [...refs];
  });
  const helpersOf = (test: ts.Node): Ref[] =>
    [test, ...[...hooks].filter((hook) => contains(suiteOf(hook), test))].flatMap(importsCalledBy);
  return candidates(source, tests).flatMap((variable): SharedTestVariable[] => {
    const byRunner = new Map<ts.Node, ts.Identifier[]>();
    for (const reference of variable.references) {
      for (const runner of runnersOf(reference, variable)) getOrCreate(byRunner, runner, () => []).push(reference);
    }
    const ref = naming.variableRef(variable);
    const isImport = ref !== undefined && isImportRef(ref);
    // A hook can reset imported state through any function, so it is enough that there is one.
    const resetters = isImport
      ? [...hooks]
      : [...byRunner].filter(([runner, uses]) => !tests.has(runner) && uses.some(mayReset)).map(([runner]) => runner);
    const touches = [...byRunner]
      .filter(
        ([test, uses]) =>
          tests.has(test) && !resetters.some((hook) => contains(suiteOf(hook), test)) && !resetsItself(uses),
      )
      .flatMap(([test, uses]) =>
        uses
          .flatMap((use) => touchOf(use, source))
          .map((touch) => ({ ...touch, test: sequenceOf(test).pos, helpers: helpersOf(test) })),
      );
    if (groupBy(touches, ({ test }) => test).size < 2) return [];

    const { declaration, name } = variable;
    const taken = ts.isBindingElement(declaration) ? initialRef(naming, declaration) : undefined;
    const alias = isImport ? ref : taken;
    const value = ts.isVariableDeclaration(declaration)
      ? shapeOf(naming, declaration.initializer ?? firstAssignedValue(variable), declaration.type)
      : undefined;
    return [
      {
        name,
        ...source.placeOf(declaration.name!),
        value: alias !== undefined && isModuleRef(alias) ? { kind: 'alias', ref: alias } : value,
        touches,
      },
    ];
  });
}

function localFunction(callee: ts.Expression): FunctionNode | undefined {
  const variable = ts.isIdentifier(callee) ? variableOf(callee) : undefined;
  return variable && functionOf(variable);
}

function calleeName(call: ts.CallExpression): string {
  // `test.each(table)(name, fn)`
  const callee = unwrap(call.expression);
  return writtenName(
    ts.isCallExpression(callee) ? callee.expression : ts.isTaggedTemplateExpression(callee) ? callee.tag : callee,
  );
}

/** A hook may also be given by name. */
function callbacksOf({ outline }: Source, pattern: RegExp): ts.Node[] {
  return outline.calls.flatMap(({ node: call }) => {
    if (!ts.isCallExpression(call) || !pattern.test(calleeName(call))) return [];
    return call.arguments
      .map(unwrap)
      .filter((argument) => isFunction(argument) || (pattern === HOOK_CALL && ts.isIdentifier(argument)));
  });
}

/** The variables of the module and of the suites around the tests. */
function candidates({ outline }: Source, tests: ReadonlySet<ts.Node>): Variable[] {
  const variables = new Set(outline.moduleScope.all());
  const addFrom = (node: ts.Node): void => {
    const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
    if (variable) variables.add(variable);
    if (!tests.has(node)) ts.forEachChild(node, addFrom);
  };
  for (const suite of new Set([...tests].map(enclosingOwner))) if (suite && !tests.has(suite)) addFrom(suite);
  const isSharedBySuite = ({ scope }: Variable): boolean =>
    !scope.parent || [...tests].some((test) => contains(scope.node, test));
  return [...variables].filter(
    (variable) => ['const', 'let', 'var', 'import'].includes(variable.kind) && isSharedBySuite(variable),
  );
}

/** For `let cart; beforeAll(() => { cart = new Cart(); })`. */
function firstAssignedValue({ references }: Variable): ts.Expression | undefined {
  return references.map(({ parent }) => parent).filter(isPlainAssignment)[0]?.right;
}

/** In a hook, anything but a plain read may be a reset. */
function mayReset(reference: ts.Identifier): boolean {
  const chain = accessChain(reference);
  const isHandedOver =
    ts.isCallExpression(chain.parent) && !(isAccess(chain) && /^(length|size)$/.test(accessedKey(chain) ?? ''));
  return isAssignmentTarget(chain) || isHandedOver || ts.isDeleteExpression(chain.parent);
}

/** A test that starts by setting what it changes, or ends by putting it back, leaves nothing to the others. */
function resetsItself(uses: ts.Identifier[]): boolean {
  const overwrites = (reference: ts.Identifier): boolean => {
    const chain = accessChain(reference);
    const key = isAccess(chain) ? accessedKey(chain) : undefined;
    if (callOf(chain)) return key === 'clear' || key === 'reset' || key === 'splice';
    const { parent } = chain;
    if (chain === reference && ts.isCallExpression(parent)) {
      // `empty(items)`, where the helper starts by emptying what it is given.
      const name = localFunction(parent.expression)?.parameters[parent.arguments.indexOf(chain as ts.Expression)]?.name;
      const first = name && ts.isIdentifier(name) ? variableOf(name)?.references[0] : undefined;
      return !!first && isAccess(first.parent) && overwrites(first);
    }
    const readsOldValue = uses.some((other) => other !== reference && contains(parent, other));
    return (
      isPlainAssignment(parent) &&
      parent.left === chain &&
      !readsOldValue &&
      (chain === wrapped(reference) || key === 'length')
    );
  };
  const isInFinally = (node: ts.Node): boolean =>
    !!ts.findAncestor(node, (block) => (block.parent as ts.TryStatement | undefined)?.finallyBlock === block);
  return overwrites(uses[0]!) || (uses.length > 1 && (overwrites(uses.at(-1)!) || isInFinally(uses.at(-1)!)));
}

function touchOf(reference: ts.Identifier, source: Source): Omit<TestTouch, 'test' | 'helpers'>[] {
  const chain = accessChain(reference);
  const path: string[] = [];
  for (let node = wrapped(reference); node !== chain; node = wrapped(node.parent))
    path.push(accessedKey(node.parent as ts.AccessExpression) ?? COMPUTED_KEY);
  const site = source.placeOf(reference);
  if (isAssignmentTarget(chain) || ts.isDeleteExpression(chain.parent)) return [{ ...site, path }];
  return callOf(chain) && path.length > 0 ? [{ ...site, path: path.slice(0, -1), method: path.at(-1) }] : [];
}
