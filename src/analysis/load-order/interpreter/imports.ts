// What a module gets from another: live bindings of ES modules, and the `exports` objects of CommonJS.
import { isEdge, type Edge, type Import, type Module } from '../../../graph/types.js';
import type { ImportRead } from '../../../model/program.js';
import { importIndexOf, stepsOf } from '../../../model/refs.js';
import { formatUnder, isDeclaration, isInlined } from '../loading.js';
import type { Machine } from './machine.js';
import { copyProperties } from './objects.js';
import {
  exportsOf,
  hasType,
  isObject,
  NOWHERE,
  ObjectValue,
  UNKNOWN,
  type Instance,
  type Slot,
  type Spot,
  type Value,
} from './values.js';
import { readVariable, type Access } from './variables.js';

/** Re-exports that lead in a circle, or on for longer than this, yield UNKNOWN. */
const MAX_HOPS = 200;

/** `require()`, an awaited `import()`, or an import declaration in its place among the statements. */
export function loadImport(machine: Machine, importer: Instance, index: number, isStatement: boolean): Value {
  const link = importer.module.imports[index]!;
  const value = loadLink(machine, importer, link);
  if (!isStatement || importer.format === 'esm') return value;

  const isCopied = machine.world.loader.copiesImports && link.to?.facts.isEsSyntax && isObject(value);
  importer.commonJs.required[index] = isCopied ? copyOfImport(machine, importer, link, value) : value;
  const exports = exportsOf(importer);
  const isStar = link.kind !== 'type' && machine.world.names.starExportsOf(importer.module).has(index);
  if (isStar && isObject(exports))
    copyProperties(machine, exports, value, { scope: importer.scope, at: NOWHERE }, 'live');
  return value;
}

/** What the import names, as it is at this moment. A module that is taken whole stays the same object. */
function copyOfImport(machine: Machine, { scope }: Instance, { fact }: Import, exports: Value): Value {
  if (fact.names.some(({ name }) => name === '*')) return exports;
  const copy = new ObjectValue();
  for (const { name, use } of fact.names)
    if (use !== 'type')
      copy.slots.set(name, { value: machine.get(exports, name, { scope, at: fact, isTested: use === 'export' }) });
  return copy;
}

export function loadLink(machine: Machine, importer: Instance, link: Import): Value {
  const { world, log, flow } = machine;
  if (!isEdge(link) || link.kind === 'type' || world.mocked.has(link.to)) {
    // A package need not be installed.
    if (!link.to) flow.mayThrow();
    return link.external === undefined ? UNKNOWN : { type: 'foreign', name: link.external, isImported: true };
  }
  const isAwaited = link.fact.syntax === 'dynamic';
  if (isAwaited) machine.pause(importer);
  if (flow.signal) return UNKNOWN;
  if (!world.inPlay.has(link.to)) {
    machine.dependencies.load(link.to);
    return { type: 'outside', module: link.to, name: '*' };
  }

  const target = machine.instanceOf(link.to);
  const isRequireOfEsm =
    !isAwaited && world.loader.links === 'native' && importer.format === 'commonjs' && link.to.isNativeEsm;
  log.dependsOnOrder ||= isAwaited || isRequireOfEsm;
  if (isRequireOfEsm) refuseRequireInCycle(machine, link);
  if (!isDeclaration(link)) machine.noteNeedsFinished(target);
  if (target.state === 'new') {
    target.loadedBy = link;
    machine.load(target);
  } else if (target.state === 'loading' && target.format === 'commonjs') {
    target.takenEarlyBy.push({ edge: link, exports: exportsOf(target) });
  }
  if (isAwaited) machine.pause(importer, link);
  const value = moduleValue(machine, link.to);
  // Uses of an unknown value go unnoticed, and in another order this one would be an empty object.
  if (!isObject(value) && !hasType(value, 'namespace')) log.dependsOnOrder = true;
  return value;
}

/** Whether an ES module that has begun leads to this one by import declarations, so that Node has linked it. */
function isLinked(machine: Machine, start: Module): boolean {
  const above = new Set([start]);
  for (const module of above) {
    if (machine.instanceOf(module).state !== 'new') return true;
    for (const edge of module.importers) {
      if (
        edge.kind === 'load' &&
        isDeclaration(edge) &&
        machine.world.inPlay.has(edge.from) &&
        edge.from.format === 'esm'
      )
        above.add(edge.from);
    }
  }
  return false;
}

/** Node links what a required ES module imports, and refuses if that meets a module which is still loading. */
function refuseRequireInCycle(machine: Machine, link: Edge): void {
  const linked = new Set([link.to]);
  for (const module of linked) {
    const instance = machine.instanceOf(module);
    if (instance.state === 'loading' || (instance.format === 'esm' && instance.isInOpenCycle)) {
      const error = 'Error [ERR_REQUIRE_CYCLE_MODULE]: Cannot require() ES Module in a cycle';
      return machine.log.failImport(link, machine.instanceOf(link.from), instance, error);
    }
    if (instance.state === 'done' || instance.format !== 'esm' || isLinked(machine, module)) continue;
    for (const edge of module.imports.filter(isEdge)) {
      if (edge.kind === 'load' && isDeclaration(edge) && machine.world.inPlay.has(edge.to)) linked.add(edge.to);
    }
  }
}

/** What `require` yields for a module at this moment. */
export function moduleValue(machine: Machine, module: Module): Value {
  return formatUnder(module, machine.world.loader) === 'esm'
    ? { type: 'namespace', module }
    : exportsOf(machine.instanceOf(module));
}

export function readImport(
  machine: Machine,
  importer: Instance,
  { index, name, local }: Pick<ImportRead, 'index' | 'name' | 'local'>,
  spot: Spot,
): Value {
  const link = importer.module.imports[index]!;
  const { to, kind, external, fact } = link;
  const { loader, mocked, unset } = machine.world;
  if (kind !== 'load' || (to && mocked.has(to))) return UNKNOWN;
  const isCompiled = importer.format === 'commonjs' && machine.world.inPlay.has(importer.module);
  if (isCompiled && !machine.log.isRunning(importer)) {
    machine.log.dependsOnOrder = true;
    machine.recorder.readRequired(link, machine.log.ifEarly(local, spot, importer));
  }
  if (isCompiled && isInlined(link, loader)) importer.commonJs.required[index] = loadLink(machine, importer, link);
  if (isCompiled && !(index in importer.commonJs.required)) {
    // The import became a `require` that has not returned yet.
    if ((fact.syntax === 're-export' || spot.scope.instance !== importer) && !loader.exportsGetters)
      return machine.log.hole(local, spot, importer, fact);
    const hole = machine.log.hole(local, { ...spot, isTested: false }, importer, fact);
    machine.log.crash(
      hole,
      loader.hasNoDeadZone
        ? `TypeError: Cannot read properties of undefined (reading '${name}')`
        : `ReferenceError: Cannot access the import of "${fact.specifier}" before initialization`,
    );
    return UNKNOWN;
  }

  if (!to)
    return external === undefined
      ? UNKNOWN
      : {
          type: 'foreign',
          name: name === '*' || name === 'default' ? external : `${external}.${name}`,
          isImported: true,
        };
  const origin = unset?.module && machine.world.names.originOf(to, name);
  // It is read here, and not when its value comes to matter.
  if (origin && origin.module === unset.module && origin.ref === unset.name) {
    machine.force({ type: 'outside', module: origin.module, name: '' });
    return readRef(machine, machine.instanceOf(origin.module), origin.ref, { name: local, isProperty: false }, spot);
  }
  if (isReadyFor(machine, importer, to)) return { type: 'outside', module: to, name };
  if (formatUnder(to, loader) === 'esm')
    return name === '*' ? moduleValue(machine, to) : readExport(machine, to, name, local, spot);
  return readFromExports(
    machine,
    to,
    isCompiled ? importer.commonJs.required[index] : moduleValue(machine, to),
    name,
    local,
    spot,
  );
}

/** A running module has passed all its imports. A hoisted function may be called before its module has. */
function isReadyFor(machine: Machine, importer: Instance, target: Module): boolean {
  const { world, log } = machine;
  if (world.inPlay.has(target)) return false;
  if (log.isRunning(importer) || machine.isReady(importer.module)) return true;
  log.dependsOnOrder = true;
  machine.recorder.readLoaded(target);
  return machine.isReady(target);
}

export function readFromExports(
  machine: Machine,
  module: Module,
  exports: Value,
  name: string,
  local: string,
  spot: Spot,
): Value {
  if (name === '*' || (name === 'default' && !machine.world.names.providerOf(module, name))) return exports;
  const value = machine.get(exports, name, spot);
  if (hasType(value, 'hole') && value.read.place === spot.at) value.read.name = local;
  return value;
}

/** An export of an ES module, wherever it is declared. */
export function readExport(machine: Machine, module: Module, name: string, local: string, spot: Spot): Value {
  const origin = machine.world.names.originOf(module, name);
  if (!origin || origin.typeOnly) return UNKNOWN;
  // A barrel on the cycle hands out names before it has loaded the files that declare them.
  const isOutside = !machine.world.inPlay.has(origin.module);
  if (isOutside && machine.world.inPlay.has(module)) {
    machine.log.dependsOnOrder = true;
    machine.recorder.readLoaded(origin.module);
  }
  if (machine.isReady(module) || machine.isReady(origin.module))
    return { type: 'outside', module: origin.module, name: origin.name };
  if (formatUnder(origin.module, machine.world.loader) === 'commonjs')
    return machine.get(moduleValue(machine, origin.module), origin.name, spot);
  return readRef(machine, machine.instanceOf(origin.module), origin.ref, { name: local, isProperty: false }, spot);
}

export function readLink(
  machine: Machine,
  start: NonNullable<Slot['link']>,
  key: string,
  local: string,
  spot: Spot,
): Value {
  let link = start;
  for (let hop = 0; 'from' in link; hop++) {
    const next = link.from.slots.get(key)?.link;
    if (!next) return machine.get(link.from, key, spot);
    if (hop > MAX_HOPS) return UNKNOWN;
    link = next;
  }
  return readRef(machine, link.instance, link.ref, { name: local, isProperty: true }, spot);
}

/** What one of a module's own exports refers to: a variable, or an import. */
export function readRef(machine: Machine, instance: Instance, ref: string, access: Access, spot: Spot): Value {
  const index = importIndexOf(ref);
  if (index === undefined) {
    const slot = machine.slotOf(instance, ref);
    return slot === undefined ? UNKNOWN : readVariable(machine, instance.scope, slot, spot, access);
  }
  return machine.nested(() =>
    readImport(machine, instance, { index, name: stepsOf(ref)[1] ?? '*', local: access.name }, spot),
  );
}
