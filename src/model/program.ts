// A module reduced to what decides the order of its reads at load. Like ModuleFacts it is plain JSON, but it is
// costly, so it is made only for files on a cycle and for the files whose code they run at load.
import type { Place } from './facts.js';
import type { Needs } from './needs.js';

export interface Program {
  /** Those of the top level, without the declarations of types. */
  statements: Statement[];
  /** One for each statement. */
  needs: Needs[];
  /** Indexed by slot. */
  variables: VariableCode[];
  /** The slot of each top-level variable; `default` stands for an unnamed default export. */
  slots: [name: string, slot: number][];
  /** What its code may do to the values that it imports. */
  imports: { index: number; name: string; exposures?: Exposure[] }[];
  /** Whether the compiler inlines constants from other files, which it does without `isolatedModules`. */
  inlinesConstants: boolean;
}

export interface Statement {
  at: Place;
  /** What it runs, one step for each variable that it declares. */
  steps: Code[];
  /** It has a top-level `await`. */
  awaits?: true;
  /** The function that it declares, which takes no step. */
  slot?: number;
}

export interface VariableCode {
  name: string;
  /** `lexical` and `class` throw before their declaration has run; `var` and `enum` are undefined until then. */
  kind: 'lexical' | 'class' | 'var' | 'enum' | 'const-enum' | 'function';
  /** How many functions enclose the declaration. */
  depth: number;
  /** For a function declaration, which is ready before anything runs. */
  hoisted?: FunctionCode;
  /** Top-level variables only. */
  at?: Place;
  /** Declared without a value. */
  startsEmpty?: true;
  /** Declared as `export const` or `export let`, which CommonJS output keeps on `exports`. */
  livesOnExports?: true;
  /** A literal that the compiler folds into enum members. */
  isConstant?: true;
  /** Assigned by a function other than the one that declares it. */
  isVolatile?: true;
  /** What such functions may do to its value. */
  exposures?: Exposure[];
}

/** What the path leads to is set, filled in if it is unset, called as a method, changed by a built-in function, or kept or handed on. */
export interface Exposure {
  path: string[];
  use: 'set' | 'fill' | 'call' | 'change' | 'leak';
}

export interface FunctionCode {
  op: 'function';
  name: string;
  /** Starts by binding the parameters. Most are never run, so it stays JSON text until `bodyOf` is asked for it. */
  body: Code | string;
  isArrow?: true;
  /** Calling a generator runs none of its body. */
  isGenerator?: true;
  isAsync?: true;
}

export interface Property {
  /** Absent for a spread. */
  key?: Code;
  value: Code;
  role?: 'getter' | 'setter';
}

export interface ClassCode {
  op: 'class';
  name: string;
  base?: Code;
  at: Place;
  /** The slot by which the class's own body knows it. */
  slot?: number;
  construct?: FunctionCode;
  methods: Property[];
  staticMethods: Property[];
  /** Computed keys of fields, which are evaluated with the class. */
  keys: Code[];
  /** Runs for each instance, with `this` bound. */
  fields: FunctionCode;
  /** Static fields and blocks, in order, with `this` bound. */
  statics: FunctionCode;
  /** `decorators` are applied; `metadata` is only read. */
  decorators: Code[];
  metadata: Code[];
}

/** A read that could come too early. `isTested` if the code only checks whether the value is there. */
export interface Read {
  at: Place;
  isTested?: true;
}

export type VariableRead = { op: 'variable'; slot: number } & Read;
export type PropertyRead = { op: 'get'; object: Code; key: Code; isOptional?: true } & Read;
export type ImportRead = { op: 'import'; index: number; name: string; local: string } & Read;
export type Call = {
  op: 'call' | 'new';
  callee: Code;
  args: Code[];
  text: string;
  at: Place;
  isOptional?: true;
  isPure?: true;
};

export interface Loop {
  /** The variables that closures keep, and that each turn has anew. */
  bindings?: { slot: number }[];
}

/** Statements and expressions alike. */
export type Code =
  | { op: 'literal'; value?: string | number | boolean | null }
  /** Evaluates its parts and yields something unknown, which may hold them unless it `isPrimitive`. A template has `texts`. */
  | { op: 'opaque'; parts: Code[]; isPrimitive?: true; texts?: string[]; regExp?: string }
  /** Evaluates its parts and yields the last. */
  | { op: 'sequence'; parts: Code[] }
  | VariableRead
  | PropertyRead
  | ImportRead
  | { op: 'global'; name: string }
  | { op: 'this' | 'super' | 'break' | 'continue' }
  /** What `with` holds, or the arguments of the running function from `index` on. */
  | { op: 'held' }
  | { op: 'argument'; index: number; isRest?: true }
  | { op: 'with'; value: Code; body: Code }
  | { op: 'declare' | 'assign'; slot: number; value: Code; at?: Place }
  | { op: 'set'; object: Code; key: Code; value: Code; at?: Place; isDelete?: true }
  | Call
  | { op: 'super-call'; args: Code[] }
  | FunctionCode
  | ClassCode
  | { op: 'object'; properties: Property[] }
  | { op: 'array'; items: Code[] }
  | { op: 'spread' | 'not' | 'typeof' | 'return' | 'throw' | 'await' | 'maybe' | 'breakable' | 'foldable'; value: Code }
  /** What an array pattern takes apart. */
  | { op: 'iterate'; value: Code }
  | { op: 'binary'; operator: string; left: Code; right: Code }
  | { op: 'logical'; operator: '&&' | '||' | '??' | 'default'; left: Code; right: Code }
  | { op: 'if'; test: Code; then: Code; else: Code; isExpression?: true }
  | ({ op: 'loop'; test: Code; body: Code; step: Code } & Loop)
  /** The body sees each item, or each key, as `held`. */
  | ({ op: 'each'; over: Code; body: Code; isKeys?: true } & Loop)
  | { op: 'try'; body: Code; rescue?: Code; finally: Code }
  /** `require()`, an `import()` that the top level awaits, or the place of an import declaration. */
  | { op: 'load'; index: number; isDeclaration?: true }
  /** The call that `facts.globs` has at the index. */
  | { op: 'glob'; index: number };

export const UNKNOWN_CODE: Code = { op: 'opaque', parts: [] };
export const PRIMITIVE_CODE: Code = { op: 'opaque', parts: [], isPrimitive: true };
export const NOTHING: Code = { op: 'literal' };

export function sequence(parts: Code[]): Code {
  return parts.length === 1 ? parts[0]! : { op: 'sequence', parts };
}

export function bodyOf(code: FunctionCode): Code {
  return typeof code.body === 'string' ? (code.body = JSON.parse(code.body) as Code) : code.body;
}

export function literal(value: string | number | boolean | null): Code {
  return { op: 'literal', value };
}

/** Visits the code that stands directly in other code, the bodies of functions included. */
export function forEachPart(holder: object, visit: (part: Code) => void): void {
  for (const key in holder) {
    const part = (holder as Record<string, unknown>)[key];
    if (typeof part !== 'object' || part === null || key === 'at') continue;
    if ('op' in part) visit(part as Code);
    else forEachPart(part, visit);
  }
}
