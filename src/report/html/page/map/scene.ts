// From the reader's choices to boxes and arrows with coordinates.
import { getOrCreate, memoize } from '../../../../base/collections.js';
import { EDGE_KINDS } from '../../../../model/edge-kinds.js';
import { arrange, type Arrangement, type Level } from '../layout/arrange.js';
import { shifted, type Point, type Rect, type Size } from '../layout/geometry.js';
import type { Import } from '../model.js';
import type { Store } from '../store.js';
import { commonItem, isFolder, type Item } from '../tree.js';
import { count } from '../words.js';
import { bundleByStart, styleOf, type Bundle, type ArrowStyle } from './bundles.js';
import { Captions, type Caption } from './captions.js';

export interface Box extends Rect {
  item: Item;
  caption: Caption;
  isOpen: boolean;
  /** The ranks of the steps whose cuts start here, if their arrows are not drawn. */
  hiddenSteps: number[];
}

export interface Arrow {
  /** Several at a stack. */
  bundles: Bundle[];
  imports: Import[];
  style: ArrowStyle;
  /** Pairs of points: a straight run, then a bend to the next. */
  route: Point[];
  isSideways: boolean;
}

export interface Scene extends Size {
  /** A folder comes before what is in it. */
  boxes: Box[];
  stacks: Rect[];
  arrows: Arrow[];
  /** Says what was left out where. */
  notes: (Point & { text: string })[];
  implied: number;
}

const MAX_BOXES_IN_A_FOLDER = 1500;
const FRAME = { header: 36, side: 16, bottom: 16 } as const;
const NOTE = { width: 420, height: 24 } as const;

export class SceneBuilder {
  private readonly captions: Captions;
  /** Opening a folder changes only the folders around it. */
  private readonly arrangements = new Map<string, Arrangement>();
  private bundles = new Map<Item, Bundle[]>();
  private commonFolder = '';

  constructor(private readonly store: Store) {
    this.captions = new Captions(store);
  }

  build(): Scene {
    const { state, view, model } = this.store;
    const members = new Set(view.members);
    const memberAround = (file: Item): Item[] => [file.trail.findLast((item) => members.has(item))!];
    this.bundles = bundleByStart(view.drawn, state.cycle ? memberAround : ({ trail }): Item[] => trail);
    const around = state.cycle && commonItem(state.cycle.members)?.trail.findLast(isFolder);
    this.commonFolder = around ? `${around.path}/` : '';
    return this.sceneOf(view.members ?? this.withNewFiles(model.top));
  }

  private withNewFiles(items: readonly Item[]): Item[] {
    const folder = items[0]?.trail.at(-2);
    return [...items, ...this.store.view.newFiles.filter(({ trail }) => trail.at(-2) === folder)];
  }

  private sceneOf(all: readonly Item[]): Scene {
    const { state, view } = this.store;
    const { open, showsImplied } = state;
    const items = this.mostImportant(all);
    const parts = items.map((item) => {
      const inner =
        open.has(item) && this.store.opens(item) ? this.sceneOf(this.withNewFiles(item.children)) : undefined;
      const caption = this.captions.of(item, inner !== undefined, this.commonFolder);
      const width = Math.max(caption.width, inner ? inner.width + 2 * FRAME.side : 0);
      const height = inner ? inner.height + FRAME.header + FRAME.bottom : caption.height;
      return { item, inner, caption, width, height };
    });
    const indexOf = new Map(items.map((item, index) => [item, index]));
    const started = items.flatMap((item) => this.bundles.get(item) ?? []).filter(({ to }) => indexOf.has(to));
    const bundles = started.filter(({ from, to }) => from !== to);
    const level: Level = {
      sizes: parts.map(({ width, height, inner }) => ({ width, height, mayStack: !inner })),
      links: bundles.map(({ from, to, imports }) => {
        const { kind, role, steps } = styleOf(imports, view);
        const ends = { from: indexOf.get(from)!, to: indexOf.get(to)! };
        const hasCut = role === 'cut' || role === 'against';
        return {
          ...ends,
          weight: imports.length,
          style: kind + role + steps.join(),
          hasCut,
          strength: -EDGE_KINDS.indexOf(kind),
        };
      }),
      showsImplied,
    };
    const arranged = getOrCreate(this.arrangements, JSON.stringify(level), () => arrange(level));

    const arrowOf = (joined: Bundle[], route: Point[], isSideways: boolean): Arrow => {
      const imports = joined.flatMap((bundle) => bundle.imports);
      return { bundles: joined, imports, style: styleOf(imports, view), route, isSideways };
    };
    const { width, height, implied, isSideways } = arranged;
    const scene: Scene = { width, height, implied, boxes: [], stacks: [...arranged.stacks], arrows: [], notes: [] };
    for (const { links, route } of arranged.arrows) {
      scene.arrows.push(
        arrowOf(
          links.map((link) => bundles[link]!),
          route,
          isSideways,
        ),
      );
    }
    parts.forEach(({ inner, ...part }, index) => {
      const hiddenSteps = arranged.isCrowded ? this.stepsAt(part.item) : [];
      const box: Box = { ...part, ...arranged.places[index]!, isOpen: inner !== undefined, hiddenSteps };
      scene.boxes.push(box);
      if (inner) merge(scene, inner, shifted(box, { x: (box.width - inner.width) / 2, y: FRAME.header }));
      const loop = this.bundles.get(box.item)?.find(({ to }) => to === box.item);
      if (loop) scene.arrows.push(arrowOf([loop], loopAt(box), false));
    });

    const notes = [
      items.length < all.length &&
        `${count(items.length, 'item')} of ${all.length.toLocaleString('en')} are shown. “Find a file” reaches the rest.`,
      arranged.isCrowded && `${count(bundles.length, 'arrow')} are too many to draw. Select a file to see its own.`,
    ].filter((note) => note !== false);
    return notes.length === 0 ? scene : underNotes(scene, notes);
  }

  private stepsAt(item: Item): number[] {
    const imports = (this.bundles.get(item) ?? []).flatMap((bundle) => bundle.imports);
    return imports.length > 0 ? styleOf(imports, this.store.view).steps : [];
  }

  /** All of them, unless they are thousands: then what is selected or open, in a cycle or has findings comes first. */
  private mostImportant(items: readonly Item[]): readonly Item[] {
    if (items.length <= MAX_BOXES_IN_A_FOLDER) return items;
    const { state, view, model } = this.store;
    const rank = memoize((item: Item): number => {
      if (state.selected?.trail.includes(item) || state.open.has(item)) return 3;
      return model.tally(item).findings + this.stepsAt(item).length > 0 ? 2 : Number(view.inCycles.has(item));
    });
    const kept = new Set(items.toSorted((a, b) => rank(b) - rank(a)).slice(0, MAX_BOXES_IN_A_FOLDER));
    return items.filter((item) => kept.has(item));
  }
}

function merge(scene: Scene, inner: Scene, at: Point): void {
  for (const box of inner.boxes) scene.boxes.push(shifted(box, at));
  for (const stack of inner.stacks) scene.stacks.push(shifted(stack, at));
  for (const note of inner.notes) scene.notes.push(shifted(note, at));
  for (const arrow of inner.arrows) scene.arrows.push({ ...arrow, route: arrow.route.map((end) => shifted(end, at)) });
  scene.implied += inner.implied;
}

function underNotes(inner: Scene, texts: readonly string[]): Scene {
  const top = texts.length * NOTE.height;
  const notes = texts.map((text, index) => ({ text, x: 0, y: index * NOTE.height + 8 }));
  const size = { width: Math.max(inner.width, NOTE.width), height: inner.height + top };
  const scene: Scene = { ...size, boxes: [], stacks: [], arrows: [], notes, implied: 0 };
  merge(scene, inner, { x: 0, y: top });
  return scene;
}

/** The route of a file's import of itself. */
function loopAt({ x, y, width }: Rect): Point[] {
  const [left, right] = [x + width / 2 - 16, x + width / 2 + 16];
  return [
    { x: left, y },
    { x: left, y: y - 15 },
    { x: right, y: y - 15 },
    { x: right, y },
  ];
}
