// Conditions, loops and try: follows the branch that is sure to run, or all of them in doubt.
import { NOTHING, type Code, type Loop } from '../../../model/program.js';
import { forEachItem, iterate, MAX_ITERATIONS, type Items } from './collections.js';
import { anyOf } from './escape.js';
import type { Machine } from './machine.js';
import { knownKeys, opaqueObject } from './objects.js';
import type { CodeOf } from './operators.js';
import { endsProgram, mayReturn } from './promises.js';
import { plain, truthOf } from './truth.js';
import { isObject, NOWHERE, Scope, SOME_PRIMITIVE, UNKNOWN, type Value } from './values.js';

/** For all the loops of one step, so that nested ones do not multiply. */
const MAX_TURNS = 200;

export function runIf(machine: Machine, code: CodeOf<'if'>, scope: Scope): Value {
  const { flow, log } = machine;
  const beforeTest = log.size;
  const truth = truthOf(machine, machine.evaluate(code.test, scope));
  if (truth !== undefined) {
    const value = machine.evaluate(truth ? code.then : code.else, scope);
    if (flow.signal === 'throw') log.unexcuseSince(beforeTest);
    return value;
  }

  const { uncertainty, mayHaveReturned, mayHaveLeftLoop } = flow;
  const start = log.size;
  const values: Value[] = [];
  const first = flow.maybe(() => values.push(machine.evaluate(code.then, scope)));
  const jumps = { mayHaveReturned: flow.mayHaveReturned, mayHaveLeftLoop: flow.mayHaveLeftLoop };
  // A jump in one branch does not make the other any less likely.
  Object.assign(flow, { mayHaveReturned, mayHaveLeftLoop });
  const middle = log.size;
  const second = flow.maybe(() => values.push(machine.evaluate(code.else, scope)));
  flow.mayHaveReturned ||= jumps.mayHaveReturned;
  flow.mayHaveLeftLoop ||= jumps.mayHaveLeftLoop;
  log.joinBranches(start, middle, uncertainty);
  if (first !== undefined && first === second) flow.signal = first;
  if (!code.isExpression) return UNKNOWN;
  // `hasPage ? document.createElement('img') : {}` is a new object either way, which nothing else holds.
  const isNew = (value: Value, { op }: Code): boolean =>
    isObject(value) &&
    value.madeBy === machine.recorder.current &&
    (op === 'object' || (op === 'call' && !value.ownSlots?.size && value.prototype === UNKNOWN));
  const merged = anyOf(machine, values);
  return isNew(values[0], code.then) && isNew(values[1], code.else) && machine.survey ? opaqueObject(machine) : merged;
}

export function runLogical(machine: Machine, { operator, left, right }: CodeOf<'logical'>, scope: Scope): Value {
  const value = machine.evaluate(left, scope);
  const known = plain(machine, value);
  if (known === UNKNOWN) {
    const values: Value[] = [value];
    machine.flow.maybe(() => values.push(machine.evaluate(right, scope)));
    return anyOf(machine, values);
  }
  const goesOn = {
    '&&': Boolean(known),
    '||': !known,
    '??': known === undefined || known === null,
    default: known === undefined,
  }[operator];
  return goesOn ? machine.evaluate(right, scope) : value;
}

/** Runs turns for sure while the test is known to hold, and then turns in doubt that stand for all the others. */
export function runLoop(machine: Machine, code: CodeOf<'loop'>, outer: Scope): void {
  const { flow } = machine;
  let scope = nextTurn(machine, code, outer, outer);
  const turn = (): void => {
    machine.evaluate(code.body, scope);
    flow.take('continue');
    scope = nextTurn(machine, code, outer, scope);
    machine.evaluate(code.step, scope);
  };
  const test = (): boolean | undefined => truthOf(machine, machine.evaluate(code.test, scope));
  breakable(machine, () => {
    const { uncertainty } = flow;
    let truth = test();
    for (let turns = 0; truth && turns < MAX_ITERATIONS && flow.uncertainty === uncertainty; turns++) {
      if (turns > 0 && ++machine.turns > MAX_TURNS) break;
      turn();
      truth = test();
    }
    if (truth === false) return;
    flow.repeatInDoubt(() => {
      turn();
      test();
    });
  });
}

export function runEach(machine: Machine, code: CodeOf<'each'>, scope: Scope): void {
  const collection = machine.force(machine.evaluate(code.over, scope));
  const items = code.isKeys ? keysIn(machine, collection) : iterate(machine, collection, { scope, at: NOWHERE });
  const isIntact = (): boolean => code.isKeys === true || !isObject(collection) || collection.items === items.items;
  breakable(machine, () =>
    forEachItem(machine, items, (item) => {
      holding(machine, item, code.body, nextTurn(machine, code, scope, scope));
      machine.flow.take('continue');
      return isIntact() || undefined;
    }),
  );
}

/** `for…in` also lists what the prototypes have, of which only a class's methods are sure to be left out. */
function keysIn(machine: Machine, object: Value): Items {
  const keys = knownKeys(machine, object);
  const prototype = isObject(object) ? (object.prototype ?? undefined) : undefined;
  const isAll =
    keys && (prototype === undefined || (isObject(prototype) && prototype.hasUnsureKeys && !prototype.isOpen));
  return { items: keys ?? [], moreItems: isAll ? undefined : SOME_PRIMITIVE };
}

/** A closure keeps the variables of its own turn. They start with the values of the turn before. */
function nextTurn(machine: Machine, { bindings }: Loop, outer: Scope, last: Scope): Scope {
  if (!bindings) return outer;
  const scope = new Scope(machine, outer.instance, outer, outer, bindings);
  // It is as uncertain as the loop itself, since it goes on from the turn before.
  scope.doubt = last.doubt;
  for (const { slot } of bindings) if (last.cells.has(slot)) scope.cells.set(slot, last.cells.get(slot)!);
  return scope;
}

export function holding(machine: Machine, value: Value, body: Code, scope: Scope): Value {
  const outer = machine.held;
  machine.held = value;
  const result = machine.evaluate(body, scope);
  machine.held = outer;
  return result;
}

export function breakable({ flow }: Machine, run: () => void): void {
  const { mayHaveLeftLoop } = flow;
  run();
  flow.take('break');
  flow.mayHaveLeftLoop = mayHaveLeftLoop;
}

export function runTry(machine: Machine, { body, rescue, finally: cleanUp }: CodeOf<'try'>, scope: Scope): void {
  const { flow } = machine;
  const { mayHaveThrown } = flow;
  if (flow.signal) return;
  const isGuard = (rescue !== undefined && !endsProgram(rescue)) || mayReturn(cleanUp);
  if (isGuard) flow.guards++;
  machine.evaluate(body, scope);
  if (isGuard) flow.guards--;
  if ((rescue ?? isGuard) && flow.signal !== 'await' && flow.signal !== 'suspend') {
    const [isInDoubt, hasThrown] = [flow.mayHaveThrown && isGuard, isGuard && flow.take('throw')];
    // A `return` after a call that may have thrown is not sure to be reached.
    const jump = isInDoubt ? flow.take('return', 'break', 'continue') : undefined;
    if (isGuard) flow.mayHaveThrown = mayHaveThrown;
    if (jump) flow.maybe(() => (flow.signal = jump));
    if (hasThrown) machine.evaluate(rescue ?? NOTHING, scope);
    else flow.maybe(() => machine.evaluate(rescue ?? NOTHING, scope));
  }
  const { signal, result } = flow;
  if (signal === 'suspend' || signal === 'await') return void (flow.mayHaveThrown = mayHaveThrown);
  flow.signal = undefined;
  machine.evaluate(cleanUp, scope);
  if (flow.signal === undefined) Object.assign(flow, { signal, result });
}
