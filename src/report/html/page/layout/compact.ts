// dagre keeps long arrows straight at any price in width. This keeps its layers and their order, and gives up the rest.
import { groupBy } from '../../../../base/collections.js';
import { clamp, largest } from './geometry.js';

/** A box, or an arrow where it passes through a layer. `x` is its middle. */
export interface Slot {
  x: number;
  readonly y: number;
  /** With the room that it needs around it. */
  readonly width: number;
  readonly isBox: boolean;
}

const ROUNDS = 40;
const SLACK = 1.1;
/** How much more a passing arrow wants to be in line with itself than with a box. */
const STRAIGHTNESS = 4;

/** Moves the slots into the width of the fullest layer, or into `room` if that is more. Each chain is one arrow. */
export function compact(slots: readonly Slot[], chains: readonly (readonly Slot[])[], room: number): void {
  const layers = [...groupBy(slots, ({ y }) => Math.round(y)).values()].map((layer) => layer.sort((a, b) => a.x - b.x));
  const width = Math.max(
    room,
    SLACK * largest(layers.map((layer) => layer.reduce((sum, slot) => sum + slot.width, 0))),
  );
  const present = largest(slots.map((slot) => slot.x + slot.width / 2));
  if (present <= width) return;

  const pulls = groupBy(
    chains.flatMap((chain) =>
      chain.slice(1).flatMap((slot, index) => [
        { on: slot, by: chain[index]! },
        { on: chain[index]!, by: slot },
      ]),
    ),
    ({ on }) => on,
  );
  const targetOf = (slot: Slot): Target => {
    const target = { sum: 0, weight: 0 };
    for (const { by } of pulls.get(slot) ?? [{ by: slot }]) {
      const weight = slot.isBox || by.isBox ? 1 : STRAIGHTNESS;
      target.sum += by.x * weight;
      target.weight += weight;
    }
    return target;
  };
  for (const slot of slots) slot.x *= width / present;
  for (let round = 0; round < ROUNDS; round++) for (const layer of layers) settle(layer, targetOf, width);
}

/** Where a slot should be, as a weighted sum. */
interface Target {
  sum: number;
  weight: number;
}

/** Puts each slot as near to its target as their order allows: neighbours that would overlap move as one block. */
function settle(layer: readonly Slot[], targetOf: (slot: Slot) => Target, width: number): void {
  const blocks: (Target & { end: number })[] = [];
  const offsets: number[] = [];
  let taken = 0;
  for (const slot of layer) {
    const { sum, weight } = targetOf(slot);
    offsets.push(taken + slot.width / 2);
    taken += slot.width;
    const block = { sum: sum - weight * offsets.at(-1)!, weight, end: offsets.length };
    for (let last = blocks.at(-1); last && last.sum / last.weight > block.sum / block.weight; last = blocks.at(-1)) {
      block.sum += last.sum;
      block.weight += last.weight;
      blocks.pop();
    }
    blocks.push(block);
  }
  let index = 0;
  for (const { sum, weight, end } of blocks) {
    for (; index < end; index++) layer[index]!.x = clamp(sum / weight, 0, width - taken) + offsets[index]!;
  }
}
