// The ways in which tools differ when they resolve, compile and load the same files.

/** One way to resolve a project's imports. A project with several has a graph for each. */
export interface Build {
  name: string;
  /** Of `exports` and `imports`, besides `import`, `require` and `default`. */
  conditions: readonly string[];
  /** Tried before each extension, in order; '' is the plain name. */
  suffixes: readonly string[];
  /** It has a tsconfig of its own, which takes the place of the usual one's conditions. */
  isOwnConfig?: boolean;
}

export const NODE_BUILD: Build = { name: 'node', conditions: ['node', 'module-sync'], suffixes: [''] };
export const BROWSER_BUILD: Build = {
  name: 'browser',
  conditions: ['browser', 'module', 'production'],
  suffixes: [''],
};

/** What removes the types of a TypeScript file, where that is not the compiler with the whole project in view. */
export interface Compiler {
  /** Which imports stay: those that the tsconfig keeps, those whose names are used, or all but `import type`. */
  keeps: 'configured' | 'used' | 'all';
  emitsMetadata: boolean;
}

export const ESBUILD: Compiler = { keeps: 'configured', emitsMetadata: false };
export const SWC: Compiler = { keeps: 'configured', emitsMetadata: true };
export const BABEL: Compiler = { keeps: 'used', emitsMetadata: true };
export const TYPE_STRIPPING: Compiler = { keeps: 'all', emitsMetadata: false };

/** What evaluates the modules. */
export interface Loader {
  /** As messages name it. */
  name: string;
  /**
   * How ES modules see each other. `bindings`: live, and a read that comes too early throws. `objects`: through an
   * exports object, where such a read yields undefined. `emitted`: either, as the tsconfig has each file made. `native`:
   * the same, under Node's rules for mixing the two.
   */
  links: 'native' | 'emitted' | 'bindings' | 'objects';
  /** With `objects`: imports run before the other statements, and `export const` stays a variable in its own file. */
  isBabelStyle?: boolean;
  /** With `objects`: each export is a getter, so that an early read throws as the variable itself would. */
  exportsGetters?: boolean;
  /** With `objects`: a named import is copied when its file has loaded, and a file sets its exports last. */
  copiesImports?: boolean;
  /** The files are joined into chunks, where an import loads nothing. */
  isConcatenated?: boolean;
  /** `let`, `const` and `class` become `var`. */
  hasNoDeadZone?: boolean;
  /** Imports that load at their first use: those of names alone, or also default and namespace imports. */
  inlines?: 'named' | 'all';
  /** Goes round the barrels of a package that declares itself free of side effects, also in development. */
  skipsBarrels?: boolean;
}

export const NODE: Loader = { name: 'Node', links: 'native' };

export const WEBPACK: Loader = { name: 'webpack', links: 'bindings', skipsBarrels: true };
export const BABEL_IN_NODE: Loader = { name: 'Node', links: 'objects', isBabelStyle: true };

/** In a bundle, esbuild declares everything of the top level with `var`. */
export const ESBUILD_BUNDLE: Loader = { name: 'esbuild', links: 'bindings', hasNoDeadZone: true };

export function bundler(name: string): Loader {
  return { name, links: 'bindings' };
}

export const SERVER_AND_BROWSER: Build[] = [NODE_BUILD, BROWSER_BUILD];

export function withConditions(build: Build, conditions: readonly string[]): Build {
  const added = conditions.filter((condition) => condition !== '...' && !build.conditions.includes(condition));
  return added.length === 0
    ? build
    : { ...build, name: [build.name, ...added].join('+'), conditions: [...build.conditions, ...added] };
}

const native = (platform: string): Build => ({
  name: platform,
  conditions: ['react-native'],
  suffixes: [`.${platform}`, '.native', ''],
});

export const NATIVE_BUILDS = [native('ios'), native('android')];
