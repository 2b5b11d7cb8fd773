// Calls that list files which the module then loads.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { SyntaxKind, ts } from 'ts-morph';
import { escapeGlob } from '../../base/globs.js';
import {
  FOLDER_LISTERS,
  FOLDER_REQUIRERS,
  GLOB_LISTERS,
  LISTING_NAME,
  MAY_LIST,
  TREE_LISTERS,
} from '../../libraries/listings.js';
import type { CallPlace, Discoveries, FolderLoader, ImportFact } from '../../model/facts.js';
import { importIndexOf, joinRef, stepsOf } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { isFunction, isNamed, propertyOf, statementOf, type FunctionNode } from '../syntax/nodes.js';
import { GIVEN_FOLDER, isAnchored, OWN_FOLDER, pathsOf, UNKNOWN_TEXT, WORKING_FOLDER } from './computed-paths.js';
import { DATA_FILE, endingsAskedFor, fileInEach, loadedBy, originsOf } from './loaded-files.js';

const LISTERS: readonly RegExp[] = [FOLDER_LISTERS, TREE_LISTERS, GLOB_LISTERS, FOLDER_REQUIRERS];
const ANY_WALKER = 'walk';
const NAMES_A_FOLDER = /__dirname|import\.meta\.(url|dir)|process\.cwd/;

type Helper = Pick<FolderLoader, 'ref' | 'index' | 'patterns'>;

interface Listing {
  callee: string;
  load?: ts.CallExpression;
}

/** Undefined for the many files that have nothing to tell. */
export function findDiscoveries(naming: Naming, imports: readonly ImportFact[]): Discoveries | undefined {
  const { source } = naming;
  const [mayList, namesAFolder] = [MAY_LIST.test(source.code), NAMES_A_FOLDER.test(source.code)];
  if (!mayList && !namesAFolder) return undefined;
  const calls = source.outline.calls.flatMap(({ node }) => (ts.isCallExpression(node) ? node : []));
  const found: Discoveries = { listings: [], helpers: [], folderArguments: [] };
  const told = (call: ts.CallExpression): CallPlace => ({
    ...source.placeOf(call),
    statementLine: source.placeOf(statementOf(call)).line,
    text: source.textOf(call.expression).replace(/\s+/g, ''),
  });

  const listings = new Map<ts.CallExpression, Listing>();
  for (const call of calls) {
    const ref = naming.refOf(call.expression) ?? '';
    const [root = '', ...steps] = stepsOf(ref);
    const specifier = imports[importIndexOf(root) ?? -1]?.specifier.replace(/^node:/, '');
    if (specifier === undefined && root !== 'Deno') continue;
    const callee = joinRef(specifier ?? root, ...steps.filter((step) => step !== 'default'));
    if (LISTERS.some((names) => names.test(callee))) {
      listings.set(call, { callee, load: FOLDER_REQUIRERS.test(callee) ? call : undefined });
    } else if (namesAFolder && specifier !== undefined && !isBuiltin(specifier)) {
      for (const [index, argument] of call.arguments.entries()) {
        const paths = pathsOf(argument).flatMap((one) => (isAnchored(one) ? patternOf(one, WORKING_FOLDER) : []));
        if (paths.length === 0) continue;
        found.folderArguments.push({ ...told(call), callee: ref, index, paths });
        if (index === 0 && LISTING_NAME.test(told(call).text)) listings.set(call, { callee: ANY_WALKER });
      }
    }
  }
  for (const call of listings.size > 0 ? calls : []) {
    for (const origin of originsOf(loadedBy(call), source, listings)) {
      const listing = listings.get(origin as ts.CallExpression);
      if (listing) listing.load ??= call;
    }
  }
  // A listing that only gives the folders for another is no discovery of its own.
  const loading = [...listings].filter(([, { load }]) => load);
  const outer = originsOf(
    loading.flatMap(([call]) => call.arguments.slice(0, 1)),
    source,
    listings,
  );
  for (const [call, { callee, load }] of loading) {
    const endings = call === load ? [] : endingsAskedFor(call, load!);
    const patterns = listedBy(call, callee);
    if (outer.has(call) || (endings.length > 0 && endings.every((ending) => DATA_FILE.test(ending)))) continue;
    const loaded = { load: source.placeOf(load!), endings, inEach: call === load ? undefined : fileInEach(load!) };
    if (patterns.length > 0) found.listings.push({ ...told(call), patterns, ...loaded });
    found.helpers.push(...helpersAround(call, callee, load!, naming).map((helper) => ({ ...helper, ...loaded })));
  }
  return Object.values(found).some(({ length }: unknown[]) => length > 0) ? found : undefined;
}

/** The named functions that make the load, of files that they list below an argument. */
function helpersAround(call: ts.CallExpression, callee: string, load: ts.Node, naming: Naming): Helper[] {
  const helpers: Helper[] = [];
  for (let node = load; !ts.isSourceFile(node); node = node.parent) {
    const ref = isFunction(node) ? naming.declaredName(node) : undefined;
    if (ref === undefined) continue;
    for (const [index, parameter] of (node as FunctionNode).parameters.entries()) {
      const below = listedBy(call, callee, parameter).filter((pattern) => pattern.startsWith(GIVEN_FOLDER));
      if (below.length > 0)
        helpers.push({
          ref,
          index,
          patterns: below.map((pattern) => pattern.slice(1)),
        });
    }
  }
  return helpers;
}

/** None if the folder cannot be told. */
function listedBy(call: ts.CallExpression, callee: string, given?: ts.ParameterDeclaration): string[] {
  const [first, second] = call.arguments;
  if (!first) return [];
  if (GLOB_LISTERS.test(callee)) {
    const globs = (ts.isArrayLiteralExpression(first) ? first.elements : [first]).flatMap((one) => pathsOf(one, given));
    const cwd = propertyOf(second, 'cwd');
    const bases = cwd ? pathsOf(cwd, given) : [WORKING_FOLDER];
    return bases.flatMap((base) => globs.flatMap((glob) => (glob.startsWith('!') ? [] : patternOf(glob, base))));
  }
  const isRequirer = FOLDER_REQUIRERS.test(callee);
  const folder = isRequirer && isNamed(first, 'module') ? second : (propertyOf(first, 'dirname') ?? first);
  const isDeep =
    callee === ANY_WALKER ||
    TREE_LISTERS.test(callee) ||
    propertyOf(second, 'recursive')?.kind === SyntaxKind.TrueKeyword;
  return (folder ? pathsOf(folder, given) : [OWN_FOLDER]).flatMap((one) =>
    patternOf(`${escapeGlob(one)}/${isDeep ? '**' : '*'}`, isRequirer ? OWN_FOLDER : WORKING_FOLDER),
  );
}

function patternOf(written: string, base: string): string[] {
  if (written.startsWith('/') || base.startsWith('/')) return [];
  const whole = isAnchored(written) ? written : `${isAnchored(base) ? '' : `${WORKING_FOLDER}/`}${base}/${written}`;
  const way = path.posix.normalize(`./${whole.slice(1)}`).replaceAll(GIVEN_FOLDER, UNKNOWN_TEXT);
  // What has no fixed folder could be anything.
  if (way.replace(/^(\.\.\/)*/, '').startsWith(UNKNOWN_TEXT)) return [];
  const start = whole.startsWith(OWN_FOLDER) ? './' : whole.startsWith(GIVEN_FOLDER) ? GIVEN_FOLDER : '';
  return [start + (way === './' ? '.' : way).replaceAll(UNKNOWN_TEXT, '*')];
}
