// Layers from the order in which the top folders depend on each other today.
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { againstMainDirection, dependenciesAmong, fromTheTop } from '../analysis/units.js';
import { groupBy } from '../base/collections.js';
import { escapeGlob, globMatcher } from '../base/globs.js';
import { count } from '../base/wording.js';
import type { Module } from '../graph/types.js';
import { EDGE_KINDS } from '../model/edge-kinds.js';
import type { LayerConfig } from '../model/user-config.js';

export interface Proposal {
  /** From the top down. */
  layers: LayerConfig[];
  /** One or two sentences. */
  summary: string;
}

/** A folder with this share of the code is no layer, but holds them. */
const MAIN_SHARE = 0.8;
/** More would not be read. */
const MOST_LAYERS = 24;
const TEST_GLOBS: readonly string[] = ['*.test.*', '*.spec.*', '__tests__/**', '__mocks__/**', 'test/**', 'tests/**'];

/** Undefined if no top folder imports another, or there are too many. */
export function proposeLayers(graph: AnalysedGraph): Proposal | undefined {
  const shipped = new Set(graph.modules.filter((module) => graph.audience.ships(module)));
  const base = mainFolder([...shipped], '');
  const edges = graph.edges(EDGE_KINDS).filter(({ from, to }) => shipped.has(from) && shipped.has(to));
  const dependencies = dependenciesAmong(edges, (module) => folderIn(base, module));
  const against = againstMainDirection(dependencies);
  const order = fromTheTop(dependencies.filter((one) => !against.includes(one)));
  if (order.length < 2 || order.length > MOST_LAYERS) return undefined;

  // Tests often need the layers above their own.
  const tests = graph.modules.flatMap(({ file, isTest }) => (isTest ? file : []));
  const layers = order.map((name, index): LayerConfig => {
    const folder = escapeGlob(base + name);
    const ofTests = TEST_GLOBS.map((glob) => `${folder}/**/${glob}`).filter((glob) => tests.some(globMatcher([glob])));
    return {
      name,
      files: [`${folder}/**`, ...ofTests.map((glob) => `!${glob}`)],
      imports: order.slice(index + 1),
    };
  });
  const upward = against.reduce((sum, one) => sum + one.edges.length, 0);
  const exceptions =
    upward > 0 ? ` ${count(upward, 'import')} ${upward === 1 ? 'runs' : 'run'} against that order.` : '';
  return {
    layers,
    summary: `From the top down, the folders depend on each other so: ${order.join(', ')}.${exceptions}`,
  };
}

/** With a slash at the end, unless it is the root. */
function mainFolder(modules: readonly Module[], base: string): string {
  for (const [name, inside] of groupBy(modules, (module) => folderIn(base, module)))
    if (name !== undefined && inside.length >= modules.length * MAIN_SHARE)
      return mainFolder(inside, `${base}${name}/`);
  return base;
}

function folderIn(base: string, { file }: Module): string | undefined {
  const end = file.indexOf('/', base.length);
  return file.startsWith(base) && end >= 0 ? file.slice(base.length, end) : undefined;
}
