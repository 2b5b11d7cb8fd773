// What a tool's file says about one package. All paths are from the root.
import { groupBy } from '../base/collections.js';
import type { PathMatcher } from '../base/globs.js';
import { folderOf, foldersUpFrom, join } from '../base/paths.js';
import { hasHint, TOOLING_SCRIPT_FILE, TOOLING_SCRIPT_NAME } from '../libraries/path-hints.js';
import type { Alias } from './aliases.js';
import type { Build, Compiler, Loader } from './behaviour.js';
import type { Command } from './commands.js';

export interface Start {
  /** As a configuration may write it: without an extension, or in the build's output. */
  path: string;
  /** Completes "the file is …". */
  why: string;
  /** What is loaded before it. */
  after?: string[];
  /** It is the package's public API, and no program. */
  isExport?: boolean;
  /** It only lies where routes do, and is taken for a helper if the product imports it. */
  isGuess?: boolean;
  /** No server runs it, although the tool has one. */
  isBrowserOnly?: boolean;
  /** It serves the build or the database, and is not what the package is for. */
  isToolingScript?: boolean;
  /** It is a server component, so that the `'use client'` files below it load in a graph of their own. */
  hasClientGraph?: boolean;
  /** `npm start` runs it. */
  isOfPackage?: boolean;
}

export interface Tests {
  /** What one of them is called, if not a test. */
  noun?: string;
  includes: PathMatcher;
  /** Loaded before each test file. Undefined if they cannot all be read, so that no order can be claimed. */
  setUp: string[] | undefined;
  /** Helpers of the runner that load apart from the tests. */
  helpers?: string[];
  /** The files load one after another into the same process. */
  shareModules?: boolean;
  /** Then lower ranks load first, and equal ones in the order of their names. */
  rankOf?: (file: string) => number;
}

/** Names that a framework imports for the files that use them. */
export interface AutoImports {
  appliesTo: PathMatcher;
  /** Their exports are offered. The first that has a name wins. */
  files: string[];
  /** The file of each tag, which is in lower case and has no dashes. */
  components?: ReadonlyMap<string, string>;
  /** A name has to be imported from `#imports`. */
  isOnRequest: boolean;
}

export interface Setup {
  /** The file that it was read from. */
  config?: string;
  /** The folder that it applies to, if that is not the package's. */
  scope?: string;
  /** The name of the one build that it applies to. */
  onlyIn?: string;
  aliases?: Alias[];
  /** Files, each with the one that is loaded in its place. */
  replacedFiles?: ReadonlyMap<string, string>;
  /** Built files without their extension, each with its entry. What such an entry is for, the manifest says. */
  outputs?: [stem: string, source: string][];
  /** The first that applies to a file counts. */
  autoImports?: AutoImports[];
  /** The modules of Node that the browser gets a stand-in for. */
  fallbacks?: string[];
  /** Where bare names are looked for, besides node_modules. */
  moduleFolders?: string[];
  /** Without dots, in the order in which they are tried. */
  extensions?: string[];
  /** Where a specifier that starts with a slash starts. */
  urlRoot?: string;
  /** Specifiers of modules that the tool makes. */
  generated?: RegExp;
  builds?: Build[];
  /** A build that the package has besides the usual one. */
  extraBuild?: Build;
  loader?: Loader;
  compiler?: Compiler;
  starts?: Start[];
  /** The starts are a framework's routes and hooks, which it imports, and not programs. */
  startsAreRoutes?: boolean;
  /** The chunks that the configuration fills by hand, with the files that it names for each. */
  manualChunks?: () => Map<string, string[]>;
  /** The tool cannot load a file outside these folders. */
  confinedTo?: string[];
  /** A runner's aliases and folders apply to its tests, and to other files only where nothing else resolves. */
  tests?: Tests;
}

export function startsAt(paths: readonly string[], why: string, after?: string[]): Start[] {
  return paths.map((path) => ({ path, why, after }));
}

/** Each file starts after the files of its own and outer folders that match `layout`, outermost first. */
export function nestedStarts(files: readonly string[], layout: RegExp, why: string, first: string[] = []): Start[] {
  const layouts = files.filter((file) => layout.test(file));
  const byFolder = groupBy(layouts, folderOf);
  return files.map((path) => {
    const around = foldersUpFrom(folderOf(path))
      .reverse()
      .flatMap((folder) => byFolder.get(folder) ?? []);
    return { path, why, after: [...first, ...around].filter((other) => other !== path) };
  });
}

/** Files that load one after another. */
export function inOrder(paths: readonly string[], why: string): Start[] {
  return paths.map((path, index) => ({ path, why, after: paths.slice(0, index) }));
}

/** The file that a command runs, if it names one. */
export function scriptStart({ cwd, origin }: Command, file: string | undefined, after: string[]): Start | [] {
  if (file === undefined) return [];
  return {
    path: join(cwd, file),
    why: `run by ${origin}`,
    after,
    isToolingScript: TOOLING_SCRIPT_NAME.test(origin) || TOOLING_SCRIPT_FILE.test(file),
    isOfPackage: origin.includes('"start"') && !hasHint(file, 'example'),
  };
}

export function browserOnlyIf(isSo: (path: string) => boolean, starts: readonly Start[]): Start[] {
  return starts.map((start) => ({ ...start, isBrowserOnly: isSo(start.path) }));
}
