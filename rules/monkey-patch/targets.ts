// Which writes patch what others own, and which are the documented way to configure it.
import { isBuiltin } from 'node:module';
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Module, Target } from '../../src/graph/types.js';
import {
  BUILT_IN,
  GLOBAL_OBJECT,
  LANGUAGE_NAMESPACE,
  MODULE_INTERNALS,
  PLATFORM_CLASS,
  REPLACEABLE_GLOBAL,
  SETTABLE,
} from '../../src/libraries/platform.js';
import { EXTENSION_POINTS, SETTINGS_KEY } from '../../src/libraries/settings.js';
import type { Write } from '../../src/model/facts.js';
import { joinRef, passesThroughResult, type Ref } from '../../src/model/refs.js';

export type PatchKind = 'package' | 'built-in' | 'global' | 'module-cache';

/** `write.isFunction` has to say all that the project shows of the value. */
export function patchKind(target: Target | undefined, write: Write): PatchKind | undefined {
  if (write.how === 'call' || passesThroughResult(write.ref)) return undefined;
  if (target?.kind === 'global') return globalPatch(target.path, write);
  if (target?.kind !== 'package') return undefined;
  const path = target.path.slice(target.path[0] === 'default' ? 1 : 0);
  if (target.specifier === 'module' && path.some((key) => MODULE_INTERNALS.test(key))) return 'module-cache';
  if (EXTENSION_POINTS.test(joinRef(target.specifier, ...path))) return undefined;
  if (target.specifier === 'process') return globalPatch(['process', ...path], write);
  // Data that is assigned to a package is a setting. Node's own modules take none that way.
  const isForced = write.how === 'delete' || write.method?.includes('define') === true;
  const isExport = path.length === 1 && (write.isFunction || isForced || isBuiltin(target.specifier));
  return isExport ||
    path.at(-2) === 'prototype' ||
    (path.length > 1 &&
      write.isFunction &&
      !path.some((key) => SETTINGS_KEY.test(key)) &&
      !/^on[A-Za-z]/.test(path.at(-1)!))
    ? 'package'
    : undefined;
}

/** For a member of a package: whether it is given one of the project's functions as it is, or its file calls it. */
export function holdsFunction(
  { names }: AnalysedGraph,
  module: Module,
  write: Write,
  source: Ref | undefined,
): boolean {
  const value = source === undefined || write.creates ? undefined : names.resolve(module, source);
  const binding = value?.kind === 'binding' && value.path.length === 0 ? value.binding : undefined;
  return (
    binding?.kind === 'function' ||
    binding?.kind === 'class' ||
    binding?.value?.kind === 'function' ||
    module.facts.uses.some(({ ref, how }) => ref === write.ref && how === 'call')
  );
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
  return LANGUAGE_NAMESPACE.test(name) || PLATFORM_CLASS.test(name);
}
