// Composes a whole program from a seed. `node main.js` prints what it observes.
import { seededChoices } from './choices.js';
import { declaration, snapshot, statefulDeclarations, staticOnlyClass, type Declaration } from './declarations.js';
import { exportDeclaration, publish } from './exports.js';
import { detour } from './expressions.js';
import { planModules, runsFirst, type Edge, type Export, type Module } from './graph.js';
import { bindingFor, importLines, wholeModule } from './imports.js';
import { deeper, inFunction, local, topLevelName, type Binding, type Scope } from './scope.js';
import { sideEffects, statement } from './statements.js';
import { isClass, NUMBER, type Type } from './types.js';
import { follow, stepsFrom } from './uses.js';

export interface Program {
  files: Record<string, string>;
  isUnsafe: boolean;
}

/** The fixer's compiler check would spend most of its time on reading the default libraries. */
const TSCONFIG = { compilerOptions: { lib: ['es5'], types: [], module: 'nodenext' } };

export function generateProgram(seed: number): Program {
  const choose = seededChoices(seed);
  const modules = planModules(choose);
  const main = modules.at(-1);
  const awaits = main.isEsm && choose.chance(0.2);
  const effects = choose.pick([0.1, 0.25, 0.4, 0.55]);
  const empty: Scope = { choose, bindings: [], depth: 3, effects, canAwait: false, hasThis: false, names: [] };
  const imported = (module: Module, isUsable: (edge: Edge, exported: Export) => boolean) =>
    choose.shuffled(
      module.edges.flatMap((edge) =>
        edge.to.exports.filter((one) => isUsable(edge, one)).map((one) => bindingFor(empty, edge, one)),
      ),
    );
  // Through an unfinished barrel, nothing makes a module wait for one that awaits.
  const isInitialised = (edge: Edge, { origin, isInOrder, mayBeCopy }: Export) =>
    (isInOrder && runsFirst(edge)) ||
    (edge.from.isEsm && !awaits && !mayBeCopy && origin.position < edge.from.position);

  const scopes = new Map<Module, Scope>();
  for (const module of modules.filter((one) => !one.isBarrel && one !== main)) {
    const scope = { ...empty, bindings: imported(module, isInitialised), canAwait: awaits && module.isEsm };
    scopes.set(module, scope);
    writeBody(scope, module);
  }
  for (const [module, scope] of scopes) writeEarlyReturn(scope, module);
  for (const [module, scope] of scopes) if (!module.exportsOneValue) writeLateFunctions(scope, module);
  writeMain({ ...empty, bindings: imported(main, () => true) }, main);

  const barrel = modules.find(({ isBarrel, isEsm }) => isBarrel && isEsm);
  if (barrel && choose.chance(0.15)) passOnBuiltIn(barrel, main);
  const hasSemicolons = choose.chance(0.85);
  return {
    isUnsafe: choose.chance(0.3),
    files: {
      'package.json': JSON.stringify({ name: 'generated', type: main.isEsm ? 'module' : 'commonjs' }),
      'tsconfig.json': JSON.stringify(TSCONFIG),
      ...Object.fromEntries(modules.map((module) => [module.file, textOf(empty, module, hasSemicolons)])),
    },
  };
}

function writeBody(scope: Scope, module: Module) {
  const { choose, effects } = scope;
  const declare = (declared: Declaration, isShared = false) => {
    const isExported = !module.exportsOneValue && (module.exports.length === 0 || choose.chance(0.85));
    module.body.push(isExported ? exportDeclaration(scope, module, declared) : declared.text);
    for (const { name, type, isWritable } of declared.variables)
      scope.bindings.push({ ...local(name, type, isWritable), isShared });
  };
  if (module.holdsState || choose.chance(0.12)) {
    for (const declared of statefulDeclarations({ ...scope, effects: 0.9 })) declare(declared, true);
  }
  if (choose.chance(0.15)) declare(staticOnlyClass({ ...scope, effects: effects / 2 }));
  choose.times(module.holdsState ? 0 : 1, module.holdsState ? 1 : 3, () => {
    // A value that is computed right after a statement is likely to depend on it.
    const acts = choose.chance(effects);
    if (acts) module.body.push(statement(scope));
    declare((acts && choose.chance(0.6) && snapshot(scope)) || declaration(scope));
  });
  if (choose.chance(module.holdsState ? 0.3 : effects * 0.3)) module.body.push(statement(scope));
  if (module.exportsOneValue) {
    const { name, type } =
      scope.bindings.findLast((one) => one.name && one.type.kind === 'object') ?? scope.bindings.at(-1);
    module.footer.push(`module.exports = ${name};`);
    return publish(scope, module, { path: [], type, origin: module, isInOrder: true });
  }
  // What a function sees if it is called on this module's namespace. As a `var`, it can be read at any time.
  if (choose.chance(0.15) && !module.importers.some(({ reExports }) => reExports === 'all')) {
    if (module.isEsm) module.body.push('export var base = 5;');
    else if (module.replacesExports) module.properties.push('base: 5');
    else module.body.push('exports.base = 5;');
  }
}

/** Only `main` calls these, so they may use what runs later, and they show what the module keeps to itself. */
function writeLateFunctions(scope: Scope, module: Module) {
  const { choose } = scope;
  const across = module.edges
    .filter((edge) => !edge.reExports && edge.to.exports.length > 0)
    .filter((edge) => !runsFirst(edge) || (edge.locals.size === 0 && choose.chance(0.85)))
    .flatMap((edge) => {
      const foreign = edge.to.exports.filter(({ origin }) => origin !== module);
      // What is computed at load, as a default export may be, has the most to lose when it is moved.
      const computed = foreign.filter(({ type, path }) => type === NUMBER || path[0] === 'default');
      const likely = computed.length > 0 && choose.chance(0.65) ? computed : foreign;
      return foreign.length > 0
        ? choose.times(1, choose.pick([1, 2]), () => bindingFor(scope, edge, choose.recent(likely)))
        : [];
    });
  const own = scope.bindings.filter(({ name }) => name && choose.chance(0.4));
  for (const group of choose.chance(0.5) ? [[...across, ...own]] : [across, own]) {
    if (group.length === 0) continue;
    const inner = inFunction(scope);
    const readings = [...new Set(group.map((binding) => reading(inner, binding)))];
    const block = `{ ${sideEffects(inner)}return [${readings.join(', ')}].join(); }`;
    const name = topLevelName(scope, 'report');
    const late: Declaration = {
      text: choose.chance(0.7) ? `function ${name}() ${block}` : `const ${name} = function () ${block};`,
      variables: [{ name, type: { kind: 'function', returns: NUMBER } }],
    };
    module.body.splice(choose.below(module.body.length + 1), 0, exportDeclaration(scope, module, late));
  }
}

const isNumber = (type: Type) => type === NUMBER;

function reading(scope: Scope, { type, refer }: Binding) {
  return follow(deeper(scope), { text: refer(), type }, isNumber).text;
}

/** A CommonJS module may return before it has set an export. */
function writeEarlyReturn(scope: Scope, module: Module) {
  if (module.isEsm || module.replacesExports || !scope.choose.chance(0.05)) return;
  const name = topLevelName(scope, 'extra');
  module.footer.push('if (process.argv.length > 0) return;', `exports.${name} = () => 1;`);
  publish(scope, module, { path: [name], type: { kind: 'unknown' }, origin: module, isInOrder: true });
}

function writeMain(scope: Scope, main: Module) {
  const { choose } = scope;
  // Plain arguments keep each line an observation of one export.
  const alone = { ...scope, bindings: [], depth: 0, effects: 0 };
  const observations = scope.bindings.map((binding) => {
    const value = { text: binding.refer(), type: binding.type };
    const steps = stepsFrom(alone, value).map(({ type, text }) => follow(alone, { type, text: text() }, isNumber).text);
    const passed = binding.type.kind === 'object' && binding.type.members.find((one) => one.type.kind === 'function');
    if (passed && choose.chance(0.1)) steps.push(`${detour(alone, `${value.text}.${passed.name}`)}.name`);
    return `console.log(${steps.length > 0 ? steps.join(', ') : value.text});`;
  });
  const work = { ...scope, depth: 2, bindings: scope.bindings.filter(({ type }) => !isClass(type)) };
  main.body.push(...choose.times(0, 1, () => statement(work)), ...observations);
  main.body.push(...observations.filter(() => choose.chance(0.25)));
  if (choose.chance(0.05))
    main.body.push(`console.log(Object.keys(${wholeModule(scope, choose.pick(main.edges))}).sort().join());`);
  main.body.push('console.log(globalThis.level, process.env.GENERATED_LEVEL);');
}

function passOnBuiltIn(barrel: Module, main: Module) {
  barrel.footer.push("export * from 'node:path';");
  main.footer.push(`import { join, format } from './${barrel.file}';`, 'console.log(join.length, format.length);');
}

function textOf(scope: Scope, module: Module, hasSemicolons: boolean) {
  const { isEsm, replacesExports, properties, footer } = module;
  const head = [
    ...(!isEsm && scope.choose.chance(0.5) ? ["'use strict';"] : []),
    ...module.edges.flatMap((edge) => importLines(scope, edge)),
  ];
  if (!isEsm && replacesExports && properties.length > 0) footer.push(`module.exports = { ${properties.join(', ')} };`);
  const text = `${[...head, ...module.body, ...footer].filter(Boolean).join('\n')}\n`;
  return hasSemicolons ? text : text.replaceAll(/^(\S.*);$/gm, '$1').replaceAll(/^[([]/gm, ';$&');
}
