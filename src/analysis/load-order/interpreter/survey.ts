// Makes a run cautious, so that its summaries hold all that each statement may do in any order. A crash is claimed from
// what must happen; a fix is allowed by what may. So any value that some function or other file could change is lost.
import { describeMethod, isReadingMethod } from '../../../libraries/calls/look-up.js';
import type { Code, Exposure } from '../../../model/program.js';
import { COMPUTED_KEY, EXPORTS } from '../../../model/refs.js';
import { anyOf, IMPLICIT_METHODS, lose } from './escape.js';
import { MAX_PROTOTYPES } from './properties.js';
import { targetsOf } from './exposure.js';
import type { Machine, SurveyHooks } from './machine.js';
import { exportsOf, isObject, type Cell, type Instance, type ObjectValue, type Value } from './values.js';
import { hoist } from './variables.js';

export class Survey implements SurveyHooks {
  /** The keys whose reading runs a function with effects, on objects that unknown values may be. */
  private readonly activeKeys = new Set<string>();
  private hasProxy = false;
  private pending: { cell: Cell; exposures: readonly Exposure[] }[] = [];

  constructor(private readonly machine: Machine) {}

  /** Functions may change the variable's value, but not before code has run that is not followed. */
  noteVariable(cell: Cell, exposures: readonly Exposure[] | undefined): void {
    if (exposures && isObject(cell.value)) this.pending.push({ cell, exposures });
  }

  /** Call between statements. */
  exposeStale(): void {
    const { epoch } = this.machine.recorder;
    if (this.pending[0]?.cell.epoch === epoch) return;
    const stale = this.pending.filter(({ cell }) => cell.epoch !== epoch);
    this.pending = this.pending.filter(({ cell }) => cell.epoch === epoch);
    for (const { cell, exposures } of stale) this.expose(cell.value, exposures);
  }

  /** From here on, other files can get at the module's values. */
  leave(instance: Instance): void {
    const { recorder, world } = this.machine;
    recorder.epoch++;
    this.exposeStale();
    const changesTo = (name: string): Exposure[] =>
      [name, COMPUTED_KEY].flatMap((one) => world.changesTo(instance.module, one) ?? []);
    const { slots = [], variables = [] } = instance.program ?? {};
    for (const [name, slot] of slots) {
      const changes = [...changesTo(name), ...(variables[slot]!.exposures ?? [])];
      if (changes.length > 0) hoist(this.machine, instance.scope, slot);
      this.expose(instance.scope.cells.get(slot)?.value, changes);
    }
    if (instance.format === 'commonjs') this.expose(exportsOf(instance), changesTo(EXPORTS));
  }

  noteLost(object: ObjectValue): void {
    // The doubles that tests make are not what the product's statements are written for.
    if (object.madeBy?.module.isTest) return;
    this.hasProxy ||= object.kind === 'Proxy';
    if (object.kind === 'Proxy') this.machine.recorder.holdLost();
    // A class or a prototype is not converted or listed. Its instances are, if they get lost too.
    const isInstance = !object.callable && !object.ownSlots?.has('constructor');
    for (let holder: Value = object, hops = 0; isObject(holder) && hops++ < MAX_PROTOTYPES; holder = holder.prototype) {
      for (const [key, { getter, value }] of holder.ownSlots ?? []) {
        const isImplicit = IMPLICIT_METHODS.includes(key);
        const code = getter ?? (isImplicit || isReadingMethod(key) ? value : undefined);
        if (!isObject(code) || !hasOperation(code, ['call', 'new', 'set', 'assign', 'iterate'])) continue;
        this.machine.recorder.holdLost();
        if (!isImplicit) this.activeKeys.add(key);
        if (isInstance && getter && holder === object) this.activeKeys.add(COMPUTED_KEY);
        if (isInstance && isImplicit) this.activeKeys.add('toString');
      }
    }
  }

  /** The outcome depends on the language's own objects, which a polyfill may change. */
  readBuiltIns(): void {
    this.machine.recorder.useForeign('Object', 'mayRead');
  }

  /** Whether reading the key of an unknown object may run a function of the project that has effects. */
  isActive(key: string): boolean {
    return this.hasProxy || this.activeKeys.has(key);
  }

  private expose(value: Value, exposures: readonly Exposure[]): void {
    const { machine } = this;
    const { current } = machine.recorder;
    // It is no doing of the running statement's.
    machine.recorder.current = undefined;
    for (const exposure of exposures) {
      const key = exposure.path.at(-1)!;
      for (const object of targetsOf(value, exposure)) {
        const builtIn = exposure.use === 'call' && object.kind ? describeMethod(key) : undefined;
        if (builtIn ? builtIn.changes : exposure.use !== 'call' || this.mayUseThis(object, key)) lose(machine, object);
        else if (builtIn && (builtIn.callback || builtIn.returns !== 'primitive')) anyOf(machine, object.items ?? []);
      }
    }
    machine.recorder.current = current;
  }

  private mayUseThis(object: ObjectValue, key: string): boolean {
    const slot = key === COMPUTED_KEY ? {} : this.machine.findSlot(object, key);
    return slot !== undefined && hasOperation(slot.value, ['this', 'super']);
  }
}

/** Whether the code of a function has one of some operations. Anything but a function of the project may. */
function hasOperation(value: Value, operations: readonly Code['op'][]): boolean {
  const callable = isObject(value) ? value.callable : undefined;
  if (callable?.kind !== 'function') return true;
  const { body } = callable.code;
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  return operations.some((op) => text.includes(`"op":"${op}"`));
}
