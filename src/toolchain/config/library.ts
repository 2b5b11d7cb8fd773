// The functions that configurations build their values with. Each only computes, or reads the project's files.
import path from 'node:path';
import { compareText } from '../../base/collections.js';
import { exactMatcher, regExpOf } from '../../base/globs.js';
import { isOutsideRoot, pathBelow } from '../../base/paths.js';
import { lastStepOf } from '../../model/refs.js';
import { kindAt, readText, type FileSource } from '../../project/file-source.js';
import { isObject, objectOr, parseJson, stringOr, stringsOf, type JsonObject } from '../../project/json.js';
import type { AbsolutePaths } from './absolute-paths.js';
import {
  deepMerge,
  HAS_UNKNOWN_PART,
  isCallable,
  isWritten,
  originOf,
  record,
  unknownValue,
  type Callable,
} from './unknown.js';

/** Where a configuration is being read. */
export interface Environment {
  source: FileSource;
  /** Sorted. */
  sourceFiles: readonly string[];
  paths: AbsolutePaths;
  /** The working folder of the tool. */
  cwd: string;
}

const GLOB_FUNCTION = /^(glob|fast-glob|globby|tinyglobby|fs)\.(glob\.)?(sync|globSync|globbySync)$/;
const STRING_METHODS: ReadonlySet<string> = new Set(
  'replace replaceAll split slice substring substr startsWith endsWith includes indexOf lastIndexOf concat trim toLowerCase toUpperCase toString match'.split(
    ' ',
  ),
);
const LIST_METHODS: ReadonlySet<string> = new Set(
  'map flatMap filter forEach reduce find some every concat flat join slice includes indexOf push unshift at'.split(
    ' ',
  ),
);
/** No path or list of a configuration is longer, and the limit keeps a loop from filling memory. */
const MAX_VALUE_LENGTH = 5000;

export function bounded(value: unknown): unknown {
  return (typeof value === 'string' || Array.isArray(value)) && value.length > MAX_VALUE_LENGTH
    ? unknownValue()
    : value;
}

export function callMethod(receiver: unknown, method: string, args: unknown[]): unknown {
  const origin = originOf(receiver);
  if (origin) {
    // webpack-chain's maps and sets, and lists that a tool hands in
    if (method === 'set' && typeof args[0] === 'string') (receiver as JsonObject)[args[0]] = args[1];
    else if (/^(push|unshift|add|prepend)$/.test(method)) origin.added.push(...args);
    else if (method === 'merge' && isWritten(args[0])) Object.assign(receiver as JsonObject, args[0]);
    else return undefined;
    return receiver;
  }
  const isAllowed =
    typeof receiver === 'string'
      ? STRING_METHODS.has(method) && !args.some(originOf)
      : Array.isArray(receiver)
        ? LIST_METHODS.has(method) && receiver.length <= MAX_VALUE_LENGTH
        : receiver instanceof RegExp && method === 'test';
  return isAllowed ? boundedOrUnknown(() => (receiver as Record<string, Callable>)[method]!(...args)) : unknownValue();
}

/** Calls a global or a package's export.  */
export function callForeign(name: string, args: unknown[], environment: Environment): unknown {
  const plain = name.replace(/^(pathe|upath|path[./]posix)\./, 'path.').replace(/^fs-extra\./, 'fs.');
  const [first] = args;
  switch (plain) {
    case 'Object.assign':
      return isObject(first) ? Object.assign(first, ...args.slice(1).filter(isWritten)) : first;
    case 'Object.keys':
    case 'Object.values':
    case 'Object.entries':
      return isWritten(first) ? Object[plain.slice('Object.'.length) as 'keys'](first) : unknownValue();
    case 'Object.fromEntries':
      return Array.isArray(first)
        ? boundedOrUnknown(() => record(Object.fromEntries(first.filter(Array.isArray) as [string, unknown][])))
        : unknownValue();
    case 'Array.isArray':
      return Array.isArray(first);
    case 'Object.freeze':
    case 'Promise.resolve':
    case 'String':
      return first;
  }
  const known = args.every((argument) => typeof argument === 'string')
    ? withTexts(plain, args, environment)
    : undefined;
  if (known !== undefined) return known;
  if (GLOB_FUNCTION.test(plain)) return findFiles(stringsOf(first), stringOr(objectOr(args[1]).cwd), environment);
  if (plain === 'fs.readdirSync' && typeof first === 'string') return listFolder(first, isObject(args[1]), environment);
  return wrapperResult(name, args);
}

function withTexts(name: string, texts: string[], { source, paths, cwd }: Environment): unknown {
  const [first = '', second] = texts;
  const file = (): string => paths.toFile(first, cwd);
  switch (name) {
    case 'path.resolve':
      return path.posix.resolve(paths.of(cwd), ...texts);
    case 'path.join':
      return path.posix.join(...texts);
    case 'path.relative':
      return path.posix.relative(
        path.posix.resolve(paths.of(cwd), first),
        path.posix.resolve(paths.of(cwd), second ?? ''),
      );
    case 'path.dirname':
      return path.posix.dirname(first);
    case 'path.extname':
      return path.posix.extname(first);
    case 'path.parse':
      return record(path.posix.parse(first));
    case 'path.basename':
      return path.posix.basename(first, second);
    case 'path.normalize':
    case 'vite.normalizePath':
    case 'fs.realpathSync':
      return first;
    case 'process.cwd':
      return paths.of(cwd);
    // A URL is kept as its text.
    case 'URL':
    case 'url.URL':
      return second?.startsWith('file://')
        ? `file://${path.posix.join(second.slice('file://'.length).replace(/[^/]*$/, ''), first)}`
        : undefined;
    case 'url.fileURLToPath':
      return first.replace(/^file:\/\//, '');
    case '@react-router/dev/routes.relative': {
      const place = (part: unknown): unknown =>
        typeof part === 'string' && /\.[jt]sx?$/.test(part) ? path.posix.resolve(paths.of(cwd), first, part) : part;
      const helper = (...args: unknown[]): unknown => unknownValue('route', args.map(place));
      return record({ route: helper, index: helper, layout: helper });
    }
    case 'RegExp':
      return regExpOf(first, second);
    case 'JSON.parse':
      return parseJson(first).value;
    case 'fs.existsSync':
      return isOutsideRoot(file()) ? undefined : kindAt(source, file()) !== undefined;
    case 'fs.readFileSync':
      return file().endsWith('.json') && !isOutsideRoot(file()) ? readText(source, file()) : undefined;
    default:
      return undefined;
  }
}

/** Each file is written as the pattern that finds it is: absolute or relative. */
function findFiles(patterns: string[], base: string | undefined, { sourceFiles, paths, cwd }: Environment): unknown {
  const top = paths.toFile(base ?? '.', cwd);
  const found = patterns.flatMap((pattern) => {
    const files = sourceFiles.filter(exactMatcher([paths.toFile(pattern, top)]));
    return files.map((file) =>
      pattern.startsWith('/') ? paths.of(file) : (pattern.startsWith('./') ? './' : '') + pathBelow(top, file),
    );
  });
  return patterns.length > 0 ? bounded(found) : unknownValue();
}

function listFolder(written: string, withKinds: boolean, { source, paths, cwd }: Environment): unknown {
  const folder = paths.toFile(written, cwd);
  if (isOutsideRoot(folder)) return unknownValue();
  return boundedOrUnknown(() =>
    [...source.list(folder)]
      .sort(([a], [b]) => compareText(a, b))
      .map(([name, kind]) =>
        withKinds ? record({ name, isDirectory: () => kind === 'folder', isFile: () => kind === 'file' }) : name,
      ),
  );
}

/** `defineConfig(config)`, `withPlugin(config, options)` and `merge(a, b)` are taken to keep what they are given. */
function wrapperResult(name: string, args: unknown[]): unknown {
  const callee = lastStepOf(name);
  if (callee.startsWith('define') && args.length === 1) return args[0];
  const configs = args.filter(isWritten);
  const maker = args.findLast(isCallable);
  if (configs.length === 0 && maker) return maker;
  const ordered = callee.startsWith('defu')
    ? configs.toReversed()
    : /merge/i.test(callee)
      ? configs
      : configs.slice(0, 1);
  const mergesUnknown =
    /merge|defu/i.test(callee) && args.some((argument) => originOf(argument) && !isWritten(argument));
  return Object.assign(
    unknownValue(name, args),
    mergesUnknown && { [HAS_UNKNOWN_PART]: true },
    ordered.reduce<unknown>((base, next) => deepMerge(base, next), undefined),
  );
}

function boundedOrUnknown(compute: () => unknown): unknown {
  try {
    return bounded(compute());
  } catch {
    // The arguments were not what the function takes, mostly because they are unknown.
    return unknownValue();
  }
}
