// Which writes patch what others own, and which are the documented way to configure it.
import { isBuiltin } from 'node:module';
import type { Target } from '../../src/graph/types.js';
import type { Write } from '../../src/parse/facts.js';
import { RESULT } from '../../src/parse/refs.js';

export type PatchKind = 'package' | 'built-in' | 'global' | 'module-cache';

const GLOBAL_OBJECT = /^(globalThis|global|window|self)$/;
const BUILT_IN = /^([A-Z]\w*|console|process|performance|crypto|history|navigator|document|(local|session)Storage)$/;
const LANGUAGE_NAMESPACE =
  /^(Array|BigInt|Date|JSON|Math|Number|Object|Promise|Reflect|RegExp|String|Symbol|Intl|Map|Set|console)$/;

/** Properties of the global object that exist to be set. */
const SETTABLE = /^(on[a-z]+|location|name|status|opener|document)$/;
const REPLACEABLE_GLOBAL =
  /^(fetch|Promise|Date|console|XMLHttpRequest|WebSocket|(set|clear)(Timeout|Interval|Immediate)|requestAnimationFrame)$/;

export function patchKind(target: Target | undefined, write: Write): PatchKind | undefined {
  if (write.how === 'call' || write.ref.includes(RESULT)) return undefined;
  if (target?.kind === 'global') return globalPatch(target.path, write);
  if (target?.kind !== 'package') return undefined;
  const path = target.path.slice(target.path[0] === 'default' ? 1 : 0);
  if (target.specifier === 'module' && path.some((key) => /^_(cache|extensions|load|resolveFilename)$/.test(key)))
    return 'module-cache';
  if (target.specifier === 'process') return globalPatch(['process', ...path], write);
  // Deeper down lie settings, such as `axios.defaults.baseURL`, and objects that are meant to be changed.
  const isExport =
    path.length === 1 &&
    (write.isFunction || !/^(value|current)$/.test(path[0]!)) &&
    (!write.isSetting || isBuiltin(target.specifier));
  return isExport ||
    path.at(-2) === 'prototype' ||
    (path.length > 1 && write.isFunction && !path.includes('defaults') && !/^on[A-Za-z]/.test(path.at(-1)!))
    ? 'package'
    : undefined;
}

function globalPatch(fullPath: string[], write: Write): PatchKind | undefined {
  const isQualified = fullPath.length > 1 && GLOBAL_OBJECT.test(fullPath[0]!);
  const path = fullPath.slice(isQualified ? 1 : 0);
  const [root, key] = path as [string, string?];
  if (root === 'require') return key === 'cache' || key === 'extensions' ? 'module-cache' : undefined;
  if (key === undefined) {
    if (isQualified) return SETTABLE.test(root) ? undefined : 'global';
    return REPLACEABLE_GLOBAL.test(root) ? 'global' : undefined;
  }
  if (!BUILT_IN.test(root) || /^on[a-z]+$/.test(path.at(-1)!)) return undefined;
  if (key === 'prototype') return path.length <= 3 && isKnownBuiltIn(root) ? 'built-in' : undefined;
  if (LANGUAGE_NAMESPACE.test(root)) return 'built-in';
  return write.isFunction && (isKnownBuiltIn(root) || /^[a-z]/.test(root)) ? 'built-in' : undefined;
}

/** Other capitalised globals are the project's own, declared by another script. */
function isKnownBuiltIn(name: string): boolean {
  const platform =
    /^(Function|Boolean|Buffer|\w*Error|\w+Array|ArrayBuffer|Weak\w+|URL\w*|\w*Element|Node(List)?|Document|Window|Event(Target)?|XMLHttpRequest|WebSocket|Request|Response|Headers|Storage|History)$/;
  return LANGUAGE_NAMESPACE.test(name) || platform.test(name);
}
