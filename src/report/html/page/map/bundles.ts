// Imports gathered into arrows.
import { getOrCreate, unique } from '../../../../base/collections.js';
import { EDGE_KINDS } from '../../../../model/edge-kinds.js';
import { graver, type Direction, type Risk } from '../../../../model/risk.js';
import type { Import } from '../model.js';
import type { Item } from '../tree.js';
import type { View } from '../view.js';

/** All the imports from one item to another beside it. */
export interface Bundle {
  from: Item;
  to: Item;
  imports: Import[];
}

export interface ArrowStyle {
  kind: Import['kind'];
  /** What colours it. */
  role: 'cut' | 'new' | Direction | Risk | 'plain';
  /** The ranks of the steps that remove some of its imports, in order. */
  steps: number[];
}

/**
 * Each import is drawn in the innermost folder that holds both of its files, between the two items there that hold
 * one each. That keeps arrows short and few, however much is open. The result is keyed by the item they start at.
 */
export function bundleByStart(imports: readonly Import[], trailOf: (file: Item) => Item[]): Map<Item, Bundle[]> {
  const found = new Map<Item, Map<Item, Bundle>>();
  for (const each of imports) {
    const [fromTrail, toTrail] = [trailOf(each.from), trailOf(each.to)];
    const fork = each.from === each.to ? -1 : fromTrail.findIndex((item, depth) => item !== toTrail[depth]);
    const [from, to] = [fromTrail.at(fork)!, toTrail.at(fork)!];
    const started = getOrCreate(found, from, () => new Map<Item, Bundle>());
    getOrCreate(started, to, (): Bundle => ({ from, to, imports: [] })).imports.push(each);
  }
  return new Map([...found].map(([from, bundles]) => [from, [...bundles.values()]]));
}

export function styleOf(imports: readonly Import[], { freed, isOfPackages }: View): ArrowStyle {
  const kind = EDGE_KINDS.find((each) => imports.some((member) => member.kind === each))!;
  const direction = (['against', 'along'] as const).find((way) => imports.some((each) => each.direction === way));
  if (isOfPackages) return { kind, role: direction ?? 'plain', steps: [] };
  if (imports.every(({ replaces }) => replaces)) return { kind, role: 'new', steps: [] };
  const steps = unique(imports.flatMap(({ cut }) => cut?.rank ?? [])).sort((a, b) => a - b);
  const risk = imports
    .map(({ from, to, cycle }) => (freed.has(from) || freed.has(to) ? undefined : cycle?.risk))
    .reduce(graver);
  return {
    kind,
    role: steps.length > 0 ? 'cut' : direction === 'against' ? direction : (risk ?? direction ?? 'plain'),
    steps,
  };
}
