// Works out the values in a configuration file from its Program. Nothing of the file is handed to the engine to run.
import path from 'node:path';
import type { ModuleFacts } from '../../model/facts.js';
import { bodyOf, type Call, type Code, type FunctionCode, type Program, type Property } from '../../model/program.js';
import { directImportOf } from '../../model/refs.js';
import { isObject, objectOr, type JsonObject } from '../../project/json.js';
import { bounded, callForeign, callMethod, type Environment } from './library.js';
import { combine, likelier, propertyOf, textOrPattern, truthOf } from './operators.js';
import {
  HAS_UNKNOWN_PART,
  isCallable,
  isWritten,
  originOf,
  record,
  unknownValue,
  valueAt,
  type Callable,
} from './unknown.js';

export interface ConfigModule {
  file: string;
  program: Program;
  facts: ModuleFacts;
}

/** What the interpreter needs from outside the file. */
export interface Linker extends Environment {
  /** The environment variables that the command sets. */
  variables: object;
  /** As `require` would give it. */
  exportsOf(specifier: string, from: string): unknown;
}

interface Scope {
  module: ConfigModule;
  parent?: Scope;
  depth: number;
  cells: Map<number, unknown>;
  args: unknown[];
  /** The file's own globals. */
  globals: JsonObject;
}

/** For each statement of a file's top level. */
const MAX_STEPS = 100_000;
const MAX_CALLS = 40;
/** Marks the exports of an ES module, whose default export is a part of them and not the whole. */
const IS_ES_MODULE = '__esModule';

export class ConfigInterpreter {
  private steps = 0;
  private calls = 0;
  private held: unknown;
  private jump: { kind: string; value?: unknown } | undefined;
  /** What the running function returns if a condition holds that is not known. */
  private fallback: unknown;
  private readonly process: JsonObject;

  constructor(private readonly linker: Linker) {
    const env = record({ NODE_ENV: 'production' }, linker.variables);
    this.process = Object.assign(unknownValue('process'), { env, argv: [] });
  }

  /** Returns the file's exports. */
  run(module: ConfigModule): unknown {
    const file = this.linker.paths.of(module.file);
    const folder = path.posix.dirname(file);
    const resolve = (target: unknown): unknown =>
      typeof target === 'string' && target.startsWith('.') ? path.posix.join(folder, target) : target;
    const exports = record();
    const globals = record({
      process: this.process,
      __dirname: folder,
      __filename: file,
      exports,
      module: record({ exports }),
      require: Object.assign(unknownValue('require'), { resolve }),
      'import.meta': Object.assign(unknownValue(), { url: `file://${file}`, dirname: folder, filename: file, resolve }),
      Boolean: (value: unknown) => truthOf(value) ?? true,
    });
    const scope: Scope = { module, depth: 0, cells: new Map(), args: [], globals };
    for (const step of module.program.statements.flatMap(({ steps }) => steps)) {
      this.evaluate(step, scope);
      this.jump = undefined;
      this.steps = 0;
    }
    const assigned = valueAt(globals, 'module.exports');
    return module.facts.isEsSyntax && assigned === exports ? this.declaredExports(scope) : assigned;
  }

  private declaredExports(scope: Scope): JsonObject {
    const { facts, program } = scope.module;
    const slots = new Map(program.slots);
    const exports = record(...facts.starExports.map((index) => this.imported(index, '*', scope)).filter(isWritten));
    for (const { name, ref, typeOnly } of facts.exports) {
      const link = directImportOf(ref);
      if (typeOnly) continue;
      if (link) exports[name] = this.imported(link.index, link.name ?? '*', scope);
      else if (slots.has(ref)) exports[name] = this.variable(slots.get(ref)!, scope);
    }
    return Object.assign(exports, { [IS_ES_MODULE]: true });
  }

  private evaluate(code: Code, scope: Scope): unknown {
    if (this.jump || ++this.steps > MAX_STEPS) return unknownValue();
    const value = (part: Code): unknown => this.evaluate(part, scope);
    switch (code.op) {
      case 'literal':
        return code.value;
      case 'opaque':
        return textOrPattern(code, code.parts.map(value));
      case 'sequence':
        return code.parts.map(value).at(-1);
      case 'variable':
        return this.variable(code.slot, scope);
      case 'import':
        return this.imported(code.index, code.name, scope);
      case 'load':
        return code.isDeclaration ? undefined : this.imported(code.index, '*', scope);
      case 'global':
        return (scope.globals[code.name] ??= unknownValue(code.name));
      case 'get':
        return propertyOf(value(code.object), value(code.key));
      case 'held':
        return this.held;
      case 'argument':
        return code.isRest ? scope.args.slice(code.index) : scope.args[code.index];
      case 'with':
        return this.holding(value(code.value), code.body, scope);
      case 'declare':
      case 'assign': {
        const assigned = value(code.value);
        holderOf(code.slot, scope).cells.set(code.slot, assigned);
        return assigned;
      }
      case 'set': {
        const [object, key, assigned] = [code.object, code.key, code.value].map(value);
        if (isObject(object) && typeof key === 'string' && key !== '__proto__') object[key] = assigned;
        return assigned;
      }
      case 'call':
      case 'new':
        return this.call(code, scope);
      case 'function':
        return this.closure(code, scope);
      case 'object':
        return this.object(code.properties, scope);
      case 'array':
        return bounded(this.list(code.items, scope));
      case 'await':
      case 'spread':
      case 'iterate':
      case 'maybe':
      case 'foldable':
        return value(code.value);
      case 'not': {
        const truth = truthOf(value(code.value));
        return truth === undefined ? unknownValue() : !truth;
      }
      case 'typeof': {
        const operand = value(code.value);
        return originOf(operand) ? unknownValue() : typeof operand;
      }
      case 'return':
      case 'throw': {
        const result = value(code.value);
        return (this.jump ??= { kind: code.op, value: result });
      }
      case 'break':
      case 'continue':
        return (this.jump = { kind: code.op });
      case 'breakable':
        return this.taking('break', () => value(code.value));
      case 'binary':
        return combine(code.operator, value(code.left), value(code.right));
      case 'logical':
        return this.logical(code, scope);
      case 'if':
        return this.branch(code, scope);
      case 'each': {
        const over = value(code.over);
        const items = code.isKeys ? Object.keys(objectOr(over)) : Array.isArray(over) ? over.slice() : [];
        return this.taking('break', () =>
          items.forEach((item) => this.taking('continue', () => this.holding(item, code.body, scope))),
        );
      }
      case 'loop':
        return this.taking('break', () => {
          for (; truthOf(value(code.test)) === true; value(code.step)) this.taking('continue', () => value(code.body));
        });
      case 'try':
        return this.taking('throw', () => value(code.body));
      default:
        return unknownValue();
    }
  }

  private variable(slot: number, from: Scope): unknown {
    const scope = holderOf(slot, from);
    const { hoisted, startsEmpty } = scope.module.program.variables[slot]!;
    if (scope.cells.has(slot)) return scope.cells.get(slot);
    return hoisted ? this.closure(hoisted, scope) : startsEmpty ? undefined : unknownValue();
  }

  private imported(index: number, name: string, { module }: Scope): unknown {
    const exports = this.linker.exportsOf(module.facts.imports[index]!.specifier, module.file);
    return name === '*' ? exports : name === 'default' ? defaultExportOf(exports) : propertyOf(exports, name);
  }

  private holding(held: unknown, body: Code, scope: Scope): unknown {
    const outer = this.held;
    this.held = held;
    const result = this.evaluate(body, scope);
    this.held = outer;
    return result;
  }

  private taking(kind: string, run: () => unknown): undefined {
    const isUnderWay = this.jump !== undefined;
    run();
    if (!isUnderWay && this.jump?.kind === kind) this.jump = undefined;
  }

  private closure(code: FunctionCode, parent: Scope): Callable {
    return (...args) => {
      if (this.calls >= MAX_CALLS || this.jump) return unknownValue();
      const outer = this.fallback;
      this.fallback = undefined;
      this.calls++;
      this.evaluate(bodyOf(code), { ...parent, parent, depth: parent.depth + 1, cells: new Map(), args });
      this.calls--;
      const jump = this.jump as { kind: string; value?: unknown } | undefined;
      const result = likelier(jump?.kind === 'return' ? jump.value : undefined, this.fallback);
      this.jump = undefined;
      this.fallback = outer;
      return result;
    };
  }

  private call({ callee: target, args: parts }: Call, scope: Scope): unknown {
    const isMethod = target.op === 'get';
    const receiver = this.evaluate(isMethod ? target.object : target, scope);
    const method = isMethod ? this.evaluate(target.key, scope) : undefined;
    const args = this.list(parts, scope);
    if (typeof method === 'string' && !(isObject(receiver) && Object.hasOwn(receiver, method))) {
      const result = callMethod(receiver, method, args);
      if (result !== undefined || !originOf(receiver)) return result;
    }
    const callee = isMethod ? propertyOf(receiver, method) : receiver;
    return isCallable(callee) ? callee(...args) : callForeign(originOf(callee)?.name ?? '', args, this.linker);
  }

  private object(properties: readonly Property[], scope: Scope): JsonObject {
    const object = record();
    for (const { key: keyCode, value: code } of properties) {
      const [key, value] = [keyCode && this.evaluate(keyCode, scope), this.evaluate(code, scope)];
      if (typeof key === 'string') object[key] = value;
      else if (!keyCode && isWritten(value)) Object.assign(object, value);
      else if (!keyCode && originOf(value)) object[HAS_UNKNOWN_PART] = true;
    }
    return object;
  }

  private list(items: readonly Code[], scope: Scope): unknown[] {
    return items.flatMap((item) => {
      const value = this.evaluate(item, scope);
      return item.op === 'spread' && Array.isArray(value) ? (value as unknown[]) : [value];
    });
  }

  private logical({ operator, left, right }: Code & { op: 'logical' }, scope: Scope): unknown {
    const first = this.evaluate(left, scope);
    const truth = truthOf(first);
    if (truth === undefined) {
      const second = this.evaluate(right, scope);
      // `config.resolve.alias ||= {}` keeps whichever the later code fills.
      return operator === '&&' || !isWritten(first) ? second : first;
    }
    const goesOn = { '&&': truth, '||': !truth, '??': (first ?? null) === null, default: first === undefined }[
      operator
    ];
    return goesOn ? this.evaluate(right, scope) : first;
  }

  /** Under an unknown condition both branches count, and neither ends the function. */
  private branch(code: Code & { op: 'if' }, scope: Scope): unknown {
    const truth = truthOf(this.evaluate(code.test, scope));
    if (truth !== undefined || this.jump) return this.evaluate(truth ? code.then : code.else, scope);
    const [first, second] = [code.then, code.else].map((part) => {
      const value = this.evaluate(part, scope);
      if (this.jump?.kind === 'return') this.fallback ??= this.jump.value;
      this.jump = undefined;
      return value;
    });
    return likelier(first, second);
  }
}

export function defaultExportOf(exports: unknown): unknown {
  return isWritten(exports) && exports[IS_ES_MODULE] === true ? exports.default : exports;
}

function holderOf(slot: number, from: Scope): Scope {
  let scope = from;
  while (scope.depth > from.module.program.variables[slot]!.depth) scope = scope.parent!;
  return scope;
}
