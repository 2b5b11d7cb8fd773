// What the analysis knows about one file. Plain JSON that depends only on the file's text and ParseOptions.
import type { Ref } from './refs.js';

/** 1-based. */
export interface Place {
  line: number;
  column: number;
}

/** The compiler options that change a file's facts. */
export interface ParseOptions {
  /** Without the dot. */
  extension: string;
  /** Which import declarations of a TypeScript file survive: those used as values, or more. */
  keepsImports: 'used' | 'named-values' | 'declarations' | 'verbatim';
  isolatedModules: boolean;
  decoratorMetadata: boolean;
  strictNullChecks: boolean;
  /** The names that JSX uses implicitly; absent under the automatic runtime. */
  jsxFactory?: string;
  jsxFragment?: string;
  added?: AddedImport[];
}

/** An import that the file's framework adds. */
export interface AddedImport {
  specifier: string;
  /** As the target exports it. Absent if the target is loaded on demand. */
  name?: string;
  local: string;
  /** Of its first use. */
  line: number;
  turn: number;
}

export interface ModuleFacts {
  /** Whether the file has `import` or `export` declarations. */
  isEsSyntax: boolean;
  /** It has those, and assigns to `exports` too. */
  isMixed?: true;
  imports: ImportFact[];
  globs: GlobFact[];
  mentions: Mention[];
  /** What it uses and does not declare, each with the line of the first use. A tag starts with `<`. */
  freeNames?: [name: string, line: number][];
  shebang?: string;
  discoveries?: Discoveries;
  exports: ExportFact[];
  /** Indexes into `imports`, for `export *` and its CommonJS equivalents. */
  starExports: number[];
  bindings: BindingFact[];
  classes: ClassFact[];
  uses: Use[];
  writes: Write[];
  fieldWrites: FieldWrite[];
  outsideAssignments: OutsideAssignment[];
  /** The first mention of each member of a global that the platform does not provide. */
  globalReads: (Place & { ref: Ref })[];
  escapingArguments: EscapingArgument[];
  parameterWrites: ParameterWrite[];
  /** The module-level objects that each new store or component is given as its state. */
  initialStates: InitialState[];
  accessors: Accessor[];
  /** The functions that may return data of the request without being given it. */
  getters: { function: Ref; from: Origins }[];
  /** The functions that it gives to a server by name. */
  handlers: (Place & { ref: Ref })[];
  collaborators: Collaborator[];
  testChecks: TestCheck[];
  sharedTestVariables: SharedTestVariable[];
  suppressions: Suppression[];
  /** Why these facts are incomplete. */
  problem?: { kind: 'syntax' | 'limit' | 'unreadable'; line: number; message: string };
  isMinified?: true;
  /** Its first lines say that it is generated, or keep all checks away as from copied code. */
  isForeign?: true;
  /** A bundler's output, or a library as it is distributed. */
  isBundle?: true;

  /** Written with Flow's annotations, which the refactors cannot read. */
  isFlow?: true;
  /** A component with a `<style>`. */
  hasStyles?: true;
  /** From `'use client'` or `'use server'` at its top. */
  side?: 'client' | 'server';
  angularComponents?: AngularComponent[];
  /** Has a top-level `await`. */
  awaitsAtLoad?: true;
}

export interface ImportFact extends Place {
  specifier: string;
  syntax: 'import' | 're-export' | 'require' | 'dynamic' | 'type-query';
  /** Whether the compiler's output loads the target; for `depends`, it does if one of `conditions` holds. */
  loads: 'always' | 'never' | 'later' | 'depends';
  conditions?: LoadCondition[];
  names: ImportedName[];
  /** A `require` in a function that the file's own top level calls. */
  calledAtLoad?: true;
  /** Inside `try`, `catch` or the executor of a promise with a `.catch()`, where a missing target is expected. */
  optional?: true;
  /** Made at load, but only if a condition holds, or by a promise's executor. */
  isConditional?: true;
  /** An `import()` that is all of its function, as routers and lazy components take it. */
  isThunk?: true;
  /** `const a = require('a')` or `require('a').b`, never assigned again, which Metro can inline. */
  isPlainlyBound?: true;
  /** `import type` or `export type`, which even Node's type stripping removes. */
  isTypeOnly?: true;
  /** The file is taken as text or bytes, and does not run. */
  isInert?: true;
  /** Only the parts of the file use it that this framework keeps on the server. */
  droppedBy?: string;
  /** Made only after a test of whether the code runs on a server or in a browser. */
  isForOneSide?: true;
  /** Astro sends it to the browser: it is in a `<script>`, or its component has a `client:` directive. */
  isForBrowser?: true;
  /** Set if the framework adds it: its rank among the imports, where those that are written have 0. */
  turn?: number;
  /** The first line of the statement, where that differs from `line`. */
  statementLine?: number;
}

export interface AngularComponent {
  name: string;
  selector?: string;
  /** Written out, if it has a `@defer` block, or else in a file. */
  template?: string;
  templateUrl?: string;
  /** The imports whose names the file uses only in this component's `imports`. */
  onlyListed: number[];
}

/** A load of all the files that match, or of one of them. */
export interface GlobFact extends Place {
  /** `glob`: `import.meta.glob`. `context`: `require.context`. The others have a computed path. */
  syntax: 'glob' | 'context' | 'require' | 'dynamic';
  /** Specifiers with wildcards; a leading `!` takes matches back. */
  patterns: string[];
  /** For `context`: the source and flags of the expression that `./name.js` must match. */
  filter?: [source: string, flags: string];
  isEager: boolean;
}

/** What tells that files are listed and then loaded. */
export interface Discoveries {
  listings: Discovery[];
  helpers: FolderLoader[];
  folderArguments: FolderArgument[];
}

export interface CallPlace extends Place {
  /** The callee as written. */
  text: string;
  statementLine: number;
}

/** A function that lists and loads files below the folder that it is given. */
export interface FolderLoader extends Omit<Discovery, keyof CallPlace> {
  ref: Ref;
  /** Of the parameter. The patterns start at its value. */
  index: number;
}

/** A call that gives a path to an imported function. */
export interface FolderArgument extends CallPlace {
  callee: Ref;
  index: number;
  /** They start as the patterns of a `Discovery` do. */
  paths: string[];
}

/** A call that lists files, which the module then loads. */
export interface Discovery extends CallPlace {
  /** A glob: from the file's own folder if it starts with `./`, and else from the working folder. */
  patterns: string[];
  /** A name has to end in one of them, if there is any. */
  endings: string[];
  /** `/file`, if that is loaded from each folder that is listed. */
  inEach?: string;
  /** Where they are loaded. */
  load: Place;
}

/** A module that a file names without importing it. */
export interface Mention {
  specifier: string;
  /** An `entry` is bundled. A `partial-mock` loads the original at a moment of its own. A `spy` replaces an export of the loaded module. */
  role: 'worker' | 'entry' | 'mock' | 'partial-mock' | 'spy';
  /** A mock replaces no other exports than these. Absent if it may replace any. */
  replaces?: string[];
  /** A mock that a runner hoists above the imports, in a file that has no way to load the original. */
  isTotal?: boolean;
}

/** Holds if `ref` exists at run time. Const enums do not, unless they are exported under `preserveConstEnums`. */
export interface LoadCondition {
  ref: Ref;
  use: 'value' | 'namespace-member' | 'enum-member' | 'export' | 'metadata';
}

export interface ImportedName {
  /** As the target exports it; `*` for the whole module. */
  name: string;
  /** What the importer calls it, if that differs. */
  local?: string;
  /** The most demanding use: read at load, only in functions, only passed on, or never as a value. */
  use: 'load' | 'later' | 'export' | 'type';
  /** Written with the `type` keyword. */
  typeOnly?: true;
  /** No code uses it, yet the `require` that takes it runs. */
  isUnused?: true;
}

/** The export name under which `module.exports = x` and `export = x` are listed. */
export const WHOLE_EXPORT = 'export=';

export interface ExportFact {
  name: string;
  ref: Ref;
  typeOnly?: true;
}

export interface BindingFact extends Place {
  /**
   * Unique in the file. Static members, namespace members and CommonJS exports are dotted (`Db.instance`,
   * `exports.run`); a variable of a module-level block or IIFE carries its offset (`instance@120`).
   */
  name: string;
  kind: 'const' | 'let' | 'var' | 'function' | 'class' | 'static' | 'enum' | 'const-enum' | 'namespace' | 'type';
  value?: ValueShape;
  /** A private static member. */
  isPrivate?: true;
  /** Made as a Zustand store is: the keys whose code calls or hands on the maker's setter, with `*` for unknown ones. */
  actions?: string[];
  /** `const { key } = callee()` */
  takenFrom?: { callee: Ref; key: string };
  /** Made with `Object.freeze`. */
  isFrozen?: true;
  /** Every function overwrites it before use, or empties it after, if the first or last method that it calls does so. */
  scratchIf?: string[][];
  /** Whatever reads it runs within a synchronous call that has set it first. */
  staysInCall?: true;
  /** For a variable that starts empty and that a function sets: the functions that read it. */
  readIn?: Ref[];
  /** An `async` function, or one that is declared to return a promise. */
  isAsync?: true;
}

export type ValueShape = Shape & {
  /** The function of the same file, such as `createStore`, that makes it. */
  factory?: string;
};

type Shape =
  | { kind: 'array' | 'collection' | 'weak' | 'primitive' | 'nothing' | 'function' | 'accessor' }
  /** `collections` are the paths of properties that hold arrays, maps or sets. `hasGet` if it has a method `get`. */
  | { kind: 'object'; collections?: string[]; made?: MadeProperty[]; hasGet?: true }
  | { kind: 'new' | 'call'; callee: Ref }
  | { kind: 'alias'; ref: Ref };

/** A property of an object literal that holds the result of `new` or of a call. */
export interface MadeProperty {
  key: string;
  kind: 'new' | 'call';
  callee: Ref;
}

export interface ClassFact extends Place {
  /** The binding's name; for a class declared inside a function, its own name. */
  name: string;
  endLine: number;
  isLocal?: true;
  /** What it extends, where that can be named. */
  base?: Ref;
  /** Present if the class has static members and nothing else, and its own file shows no reason for it to be a class. */
  statics?: StaticMember[];
  /** `this` is used as a value in a static member. */
  leaksThis?: true;
  /** A constructor function, or a factory whose result keeps state in a closure. */
  isFunction?: true;
  /** A framework makes one instance of it, which serves every request. */
  isProvider?: true;
  /** Has `clone`, `copy` or `equals`, as values do and services do not. */
  isValue?: true;
  /** The instance methods that change, or may change, the instance. */
  mutators: Mutator[];
}

export interface StaticMember {
  name: string;
  kind: 'method' | 'field' | 'accessor';
  isPrivate?: true;
}

export interface Mutator extends Place {
  name: string;
  /** `replaces` if its first change does not depend on the old contents. Absent if it depends on `delegates`. */
  effect?: 'replaces' | 'accumulates';
  /** It assigns what it is given to a variable of its closure, or to a field of a constructor function's instance. */
  keepsArgument?: true;
  /** Calls whose effect another file knows: an inherited method, or a method of the class that a field holds. */
  delegates?: { method: string; of?: Ref }[];
}

/** Where a piece of code stands. */
export interface Site extends Place {
  /** The enclosing module-level function: `run`, `api.get`, `Db.open`, `Db.prototype.query`. */
  within?: Ref;
  /** In a closure, which calling `within` does not necessarily run. */
  nested?: true;
  /** Runs only while this module loads. */
  atLoad?: true;
  /** In a request handler, or in server rendering. */
  inRequest?: true;
  /** In the set-up of a component or a plugin, which a server runs for each request if the file is one of its routes. */
  atRender?: true;
}

/** Where a value comes from, as far as its own file shows. */
export interface Origins {
  /** Indexes among the parameters of the function that the site is `within`. */
  parameters?: number[];
  request?: RequestSource;
  /** The functions whose results go into it. They may read the request themselves. */
  calls?: Ref[];
}

/** A parameter or a call that yields data of the request. */
export interface RequestSource extends Place {
  text: string;
  /** What is taken of the request, such as `params.id`. An empty one stands for all of it. */
  parts: string[];
  /** It does so only while a server renders, and not in an event handler. */
  ifRendering?: true;
}

/** A module-level object that is given to a store as its state. */
export interface InitialState extends Site {
  ref: Ref;
  /** It is that of a Vuex module, which only matters if the store is made more than once. */
  isOfModule?: true;
  /** The store is made once, and here the object is taken for what it was at first. */
  reset?: Place;
}

/** A method's assignment of what it was given to a field of its instance. */
export interface FieldWrite extends Site {
  field: string;
  from: Origins;
}

/** Uses of imports and module-level bindings, and calls of globals. Equal ones are merged at the first one's place. */
export interface Use extends Site {
  ref: Ref;
  how: 'call' | 'new' | 'extend' | 'read';
  /** Absent means 1. */
  count?: number;
  /** The callee as written. Present for exactly the calls that the module's top level makes. */
  text?: string;
  /** The module-level binding that such a call's result goes into. */
  keptIn?: Ref;
  /** Importing the file does not make the call: it is for running the file as a program, or switched off. */
  notOnImport?: true;
  /** Made only under a condition, other than that something is still unset. */
  isConditional?: true;
  /** Its first argument is a path that starts from the module's own location. */
  readsOwnFile?: true;
  /**
   * For packages whose arguments decide what a call opens: each option's name, after `!` if it is off; `()` for no
   * arguments; `(value)` if the first is neither an address nor options.
   */
  signs?: string[];
  /** It may talk to another machine, and its failure goes no further. */
  isCaught?: true;
  /** Called with `?.()`. */
  isOptional?: true;
  /** One of the calls has no arguments. */
  isBare?: true;
  /** One for each argument, if any has origins. */
  passes?: (Origins | null)[];
  /** The receiver is a field of the instance. */
  isOnField?: true;
  /** The receiver as written, if the method changes a setting of a package. */
  receiver?: string;
}

/** Leads `promiseOf` where the syntax alone shows that the value is a promise. */
export const SEEN_PROMISE = '.then';
/** Stands there for a load whose error rejects the promise. */
export const FAILING_LOAD = '.onerror';

export interface Write extends Site {
  /** What is assigned; for `call`, the receiver of a method that changes arrays, maps or sets. */
  ref: Ref;
  how: 'assign' | 'update' | 'delete' | 'call';
  method?: string;
  /** Happens only while the target is still unset: `x ??= y`, `if (!x) x = y`. */
  ifUnset?: true;
  /** The assigned value is made on the spot, by a call, `new` or a literal object. */
  creates?: true;
  /** Stores under a key that the same function looks up first. */
  fillsOnMiss?: true;
  /** The value is made from a parameter of an enclosing function. */
  usesArguments?: true;
  /** Of the value, unless it is stored under a key that can tell users apart. */
  from?: Origins;
  /** Where it is stored under a key that is worked out: of the key, and of the value if that key was just missed. */
  keyed?: {
    key?: Origins;
    value?: Origins;
    /** Only under a key that is there already, or below a size. */
    isBounded?: true;
    /** The key is an id that is made on the spot. */
    isFresh?: true;
  };
  /** It drops a value once a promise has settled in this way. A `finally` counts as a failure. */
  after?: 'success' | 'failure';
  /** The value is a promise that is kept with no handler, and these are the calls that make it. */
  promiseOf?: Ref[];
  /** It merges arguments into the target as if that were a copy, and uses the result. */
  isTakenForCopy?: true;
  /** The value is `undefined` or `null`. */
  isEmptying?: true;
  /** The function puts another value back before it returns, and cannot be interrupted. */
  isUndone?: true;
  /** The function goes on to wait, and then reads the variable. */
  isReadBack?: true;
  /** The function has first looked whether the variable holds a result that it can use. */
  isRefill?: true;
  /** Whether it happens depends on a parameter, as in a memo that compares its arguments. */
  comparesArguments?: true;
  /** Only the function that writes the variable reads it. */
  isKeptInside?: true;
  /** And only when it is called without its argument. */
  isReadOnlyOnDemand?: true;
  /** The value is a connection or transaction that is taken on the spot. */
  opensSession?: true;
  /** The target as written, where it may belong to a package or the platform. */
  text?: string;
  isFunction?: true;
  /** The value is a literal or comes from the environment. */
  isSetting?: true;
  /** Happens only where the platform lacks something, or fills a slot that is read first. */
  isPolyfill?: true;
}

/** An assignment of what may be code to a global or an import, or to a member of one. */
export interface OutsideAssignment extends Place {
  ref: Ref;
  /** The import or binding that the value is, or is made by. Absent if the value is written out on the spot. */
  source?: Ref;
  /** The value is made from the one that it replaces, or calls it. */
  wraps?: true;
}

/** A module-level value passed to a function, which may change it. */
export interface EscapingArgument extends Site {
  ref: Ref;
  callee: Ref;
  index: number;
  isTakenForCopy?: true;
}

/** A function's change to what it is given. `path` leads from the parameter to the target. */
export interface ParameterWrite extends Pick<Write, 'how' | 'method'> {
  function: Ref;
  index: number;
  path: string[];
}

/** A function that returns a module-level variable, a static field or a property of a module-level object. */
export interface Accessor {
  function: Ref;
  returns: Ref;
}

/** Something that a class makes or fetches for itself, or a look-up in a service locator. */
export interface Collaborator extends Site {
  /** The callee. */
  ref: Ref;
  how: 'new' | 'call' | 'locate';
  /** The callee as written; for `locate`, the key. */
  text: string;
  /** Stored in a field. */
  isKept?: true;
}

/** A question whether the code is under test. */
export interface TestCheck extends Place {
  text: string;
}

export interface SharedTestVariable extends Place {
  name: string;
  /** An alias for an import. */
  value?: ValueShape;
  /** In the tests that nothing resets it for. */
  touches: TestTouch[];
}

/** An assignment, or a call of a method that may change its receiver. */
export interface TestTouch extends Place {
  /** Tells the tests of a file apart. Those that run in order on purpose count as one. */
  test: number;
  /** The imported functions that the test and its hooks call. */
  helpers: Ref[];
  path: string[];
  method?: string;
}

export interface Suppression extends Place {
  /** Empty means every rule. */
  rules: string[];
  /** Absent for the whole file. */
  covers?: [firstLine: number, lastLine: number];
  /** Why a comment that looks like a directive is none. It then silences nothing. */
  mistake?: string;
}

export function emptyFacts(): ModuleFacts {
  return {
    isEsSyntax: false,
    imports: [],
    globs: [],
    mentions: [],
    exports: [],
    starExports: [],
    bindings: [],
    classes: [],
    uses: [],
    writes: [],
    fieldWrites: [],
    outsideAssignments: [],
    globalReads: [],
    escapingArguments: [],
    parameterWrites: [],
    initialStates: [],
    accessors: [],
    getters: [],
    handlers: [],
    collaborators: [],
    testChecks: [],
    sharedTestVariables: [],
    suppressions: [],
  };
}
