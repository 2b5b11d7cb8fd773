// The globals of browsers and runtimes.

export const GLOBAL_OBJECT = /^(globalThis|global|window|self)$/;

export const BUILT_IN =
  /^([A-Z]\w*|console|process|performance|crypto|history|navigator|document|(local|session)Storage)$/;

export const LANGUAGE_NAMESPACE =
  /^(Array|BigInt|Date|JSON|Math|Number|Object|Promise|Reflect|RegExp|String|Symbol|Intl|Map|Set|console)$/;

/** Properties of the global object that exist to be set. */
export const SETTABLE = /^(on[a-z]+|location|name|status|opener|document)$/;

export const REPLACEABLE_GLOBAL =
  /^(fetch|Promise|Date|console|XMLHttpRequest|WebSocket|(set|clear)(Timeout|Interval|Immediate)|requestAnimationFrame)$/;
export const PLATFORM_CLASS =
  /^(Function|Boolean|Buffer|\w*Error|\w+Array|ArrayBuffer|Weak\w+|URL\w*|\w*Element|Node(List)?|Document|Window|Event(Target)?|XMLHttpRequest|WebSocket|Request|Response|Headers|Storage|History)$/;

/** The parts of `node:module` that decide what imports get. */
export const MODULE_INTERNALS = /^_(cache|extensions|load|resolveFilename)$/;
/** What these methods and globals hand out belongs to the page. */
export const DOM_GETTERS = /\.(getContext|querySelector|getElementById)$/;
export const DOM_GLOBALS: readonly string[] = ['document', 'window'];

export const WORKER_CLASSES: readonly string[] = ['Worker', 'SharedWorker'];

/** What wrappers of scripts are handed. */
export const PLATFORM_ROOT = /^(globalThis|global|window|self|document)$/;

/** What these say about the device does not change as a page loads. */
export const STEADY_GLOBALS: ReadonlySet<string> = new Set(['matchMedia', 'navigator']);

/** A server has none of them. */
export const BROWSER_ONLY_GLOBAL =
  /^(window|self|document|navigator|location|history|screen|(local|session)Storage|indexedDB|customElements|matchMedia|getComputedStyle|requestAnimationFrame|(HTML|SVG)\w*Element|Element|Image|XMLHttpRequest|(Mutation|Resize|Intersection)Observer)$/;

/** Where one of these exists, the others do. Workers and newer versions of Node have `navigator` or `self` alone. */
export const PAGE_GLOBAL = /^(window|document|HTMLElement)$/;

const OTHER_PLATFORM_GLOBAL = /^(module|exports|require|arguments|process|performance|crypto)$/;

export function isPlatformGlobal(name: string): boolean {
  return (
    [LANGUAGE_NAMESPACE, PLATFORM_CLASS, REPLACEABLE_GLOBAL, OTHER_PLATFORM_GLOBAL].some((names) => names.test(name)) ||
    (BROWSER_ONLY_GLOBAL.test(name) && !GLOBAL_OBJECT.test(name))
  );
}
