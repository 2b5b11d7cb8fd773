// Calls that list files which the module then loads.
import path from 'node:path';
import { SyntaxKind, ts } from 'ts-morph';
import { escapeGlob } from '../../base/globs.js';
import { FOLDER_LISTERS, FOLDER_REQUIRERS, GLOB_LISTERS, MAY_LIST, TREE_LISTERS } from '../../libraries/listings.js';
import type { Discovery, ImportFact } from '../../model/facts.js';
import { importIndexOf, joinRef, stepsOf } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { calledMethod, contains, isFunction, isNamed, propertyOf, unwrap } from '../syntax/nodes.js';
import { OWN_FOLDER, pathsOf, UNKNOWN_TEXT, WORKING_FOLDER } from './computed-paths.js';
import { isRequire } from './specifiers.js';
import { functionOf, sourcesOf } from './value-sources.js';

const DATA_FILE = /\.(json5?|ya?ml|node|css|sql)$/;

export function findDiscoveries(source: Source, naming: Naming, imports: readonly ImportFact[]): Discovery[] {
  if (!MAY_LIST.test(source.code)) return [];
  const calls = source.outline.calls.flatMap(({ node }) => (ts.isCallExpression(node) ? node : []));
  const listings = new Map<ts.Node, { patterns: string[]; load?: ts.Node }>();
  for (const call of calls) {
    const [root = '', ...steps] = stepsOf(naming.refOf(call.expression) ?? '');
    const specifier = imports[importIndexOf(root) ?? -1]?.specifier.replace(/^node:/, '');
    const name = joinRef(specifier ?? root, ...steps.filter((step) => step !== 'default'));
    const patterns = specifier !== undefined || root === 'Deno' ? listedBy(call, name) : [];
    if (patterns.length > 0) listings.set(call, { patterns, load: FOLDER_REQUIRERS.test(name) ? call : undefined });
  }
  for (const call of listings.size > 0 ? calls : []) {
    for (const origin of originsOf(loadedBy(call), source, listings)) {
      const listing = listings.get(origin);
      if (listing) listing.load ??= call;
    }
  }
  return [...listings].flatMap(([call, { patterns, load }]) =>
    load
      ? {
          ...source.placeOf(call),
          text: source.textOf((call as ts.CallExpression).expression).replace(/\s+/g, ''),
          patterns,
          load: source.placeOf(load),
        }
      : [],
  );
}

/** None if the callee lists nothing, or its folder cannot be told. */
function listedBy(call: ts.CallExpression, callee: string): string[] {
  const [first, second] = call.arguments;
  if (!first) return [];
  if (GLOB_LISTERS.test(callee)) {
    const globs = (ts.isArrayLiteralExpression(first) ? first.elements : [first]).flatMap((one) => pathsOf(one));
    const cwd = propertyOf(second, 'cwd');
    const bases = cwd ? pathsOf(cwd) : [WORKING_FOLDER];
    return bases.flatMap((base) => globs.flatMap((glob) => (glob.startsWith('!') ? [] : patternOf(glob, base))));
  }
  const isRequirer = FOLDER_REQUIRERS.test(callee);
  if (!isRequirer && !FOLDER_LISTERS.test(callee) && !TREE_LISTERS.test(callee)) return [];
  const folder = isRequirer && isNamed(first, 'module') ? second : (propertyOf(first, 'dirname') ?? first);
  const isDeep = TREE_LISTERS.test(callee) || propertyOf(second, 'recursive')?.kind === SyntaxKind.TrueKeyword;
  return (folder ? pathsOf(folder) : [OWN_FOLDER]).flatMap((one) =>
    patternOf(`${escapeGlob(one)}/${isDeep ? '**' : '*'}`, isRequirer ? OWN_FOLDER : WORKING_FOLDER),
  );
}

function patternOf(written: string, base: string): string[] {
  const isAnchored = (text: string): boolean => text.startsWith(OWN_FOLDER) || text.startsWith(WORKING_FOLDER);
  if (written.startsWith('/') || base.startsWith('/')) return [];
  const whole = isAnchored(written) ? written : `${isAnchored(base) ? '' : `${WORKING_FOLDER}/`}${base}/${written}`;
  const way = path.posix.normalize(`./${whole.slice(1)}`);
  // What has no fixed folder could be anything.
  if (way.replace(/^(\.\.\/)*/, '').startsWith(UNKNOWN_TEXT)) return [];
  const glob = way.replaceAll(UNKNOWN_TEXT, '*');
  return [whole.startsWith(OWN_FOLDER) ? `./${glob}` : glob];
}

/** The expression that says which module the call loads: `require(x)`, `import(x)`, `list.map(require)`. */
function loadedBy(call: ts.CallExpression): ts.Expression[] {
  const [callee, first] = [unwrap(call.expression), call.arguments[0]];
  if (!first) return [];
  if (calledMethod(call) !== undefined) return isRequire(first) ? [callee] : [];
  const isLoad = callee.kind === SyntaxKind.ImportKeyword || isRequire(callee);
  return isLoad && !pathsOf(first).every((one) => DATA_FILE.test(one)) ? [first] : [];
}

/** Every node that the values are made from, up to the listings. */
function originsOf(
  values: readonly ts.Expression[],
  source: Source,
  listings: ReadonlyMap<ts.Node, unknown>,
): Set<ts.Node> {
  const origins = new Set<ts.Node>(values);
  for (const node of origins) {
    const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
    const body = variable ? functionOf(variable) : isFunction(node) ? node : undefined;
    if (body) for (const result of source.outline.returned) if (contains(body, result)) origins.add(result);
    if (variable) for (const one of sourcesOf(variable)) origins.add(one);
    else if (!body && !listings.has(node)) ts.forEachChild(node, (child) => void origins.add(child));
  }
  return origins;
}
