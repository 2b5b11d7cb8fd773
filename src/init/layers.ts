// Layers that let the top folders depend on each other as they do today, and in no other way.
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { againstMainDirection, dependenciesAmong, fromTheTop, weightOfAll } from '../analysis/units.js';
import { groupBy, unique } from '../base/collections.js';
import { escapeGlob } from '../base/globs.js';
import { pathBelow } from '../base/paths.js';
import { count, listOf } from '../base/wording.js';
import { isEdge, type Module } from '../graph/types.js';
import { PATH_HINTS } from '../libraries/path-hints.js';
import type { LayerConfig } from '../model/user-config.js';

export interface Proposal {
  /** From the top down. */
  layers: LayerConfig[];
  /** A few sentences. */
  summary: string;
}

/** A folder with this share of the code is no layer, but holds them. */
const MAIN_SHARE = 0.8;
/** More would not be read, so the smaller folders stay outside. */
const MAX_LAYERS = 24;

/** Undefined if no top folder imports another. */
export function proposeLayers(graph: AnalysedGraph): Proposal | undefined {
  const shipped = graph.modules.filter((module) => graph.roles.ships(module));
  const base = mainFolder(shipped, '');
  const bySize = [...groupBy(shipped, (module) => folderIn(base, module))].sort(([, a], [, b]) => b.length - a.length);
  const largest = new Set(bySize.flatMap(([name]) => name ?? []).slice(0, MAX_LAYERS));
  const layerOf = (module: Module): string | undefined => {
    const folder = folderIn(base, module);
    // Tests often need the layers above their own.
    return !module.isTest && largest.has(folder ?? '') ? folder : undefined;
  };
  // An asset belongs to the layer of its folder, as a module does.
  const edges = graph.modules
    .flatMap(({ imports }) => imports)
    .flatMap((link) => (isEdge(link) ? link : link.asset ? { ...link, to: { ...link.from, file: link.asset } } : []));
  const dependencies = dependenciesAmong(edges, layerOf);
  const against = againstMainDirection(dependencies, (one) => weightOfAll(one, graph.roles));
  const order = fromTheTop(dependencies.filter((one) => !against.includes(one)));
  if (order.length < 2) return undefined;

  const tests = groupBy(
    graph.modules.filter(({ isTest }) => isTest),
    (module) => folderIn(base, module),
  );
  const layers = order.map((name): LayerConfig => {
    const folder = escapeGlob(base + name);
    const ofTests = unique(
      (tests.get(name) ?? []).map(({ file }) => `${folder}/${globOfTest(pathBelow(base + name, file))}`),
    );
    return {
      name,
      files: [`${folder}/**`, ...ofTests.map((glob) => `!${glob}`)],
      imports: order.filter((to) => dependencies.some((one) => one.from === name && one.to === to)),
    };
  });
  const upward = against.reduce((sum, one) => sum + one.edges.length, 0);
  const ways = listOf(against.map(({ from, to }) => `${from} to ${to}`));
  const exceptions =
    upward > 0
      ? ` ${count(upward, 'import')} ${upward === 1 ? 'runs' : 'run'} against that order: ${ways}. To forbid that, take it out of "imports".`
      : '';
  const outside = graph.modules.filter((module) => !order.includes(layerOf(module) ?? ''));
  const rest =
    outside.length === 0
      ? 'Every file lies in a layer.'
      : `${count(outside.length, 'file lies', 'files lie')} in no layer, and may import or be imported by any.`;
  return {
    layers,
    summary: `From the top down, the folders depend on each other so: ${order.join(', ')}.${exceptions} ${rest}`,
  };
}

/** For a test, and those that are known as tests by the same mark. */
function globOfTest(file: string): string {
  const mark = PATH_HINTS.test.path.exec(file)?.[0].replace(/^\//, '');
  if (mark === undefined) return escapeGlob(file);
  return mark.endsWith('/') ? `**/${mark}**` : `**/${/^[._-]/.test(mark) ? '*' : ''}${mark.replace(/\w+$/, '*')}`;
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
