// From the reader's choices to boxes and arrows with coordinates.
import { getOrCreate } from '../../../../base/collections.js';
import { EDGE_KINDS } from '../../../../model/edge-kinds.js';
import { arrange, type Arrangement, type Level } from '../layout/arrange.js';
import { shifted, type Point, type Rect, type Size } from '../layout/geometry.js';
import type { Import } from '../model.js';
import type { Store } from '../store.js';
import { contains, type Item } from '../tree.js';
import { count } from '../words.js';
import { bundleByStart, styleOf, type Bundle, type ArrowStyle } from './bundles.js';
import { Captions, type Caption } from './captions.js';

export interface Box extends Rect {
  item: Item;
  caption: Caption;
  isOpen: boolean;
  /** A cut starts here, and its arrow is not drawn. */
  hidesCut: boolean;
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
    const { group } = this.store.state;
    const members = new Set(group?.files);
    const imports = this.store.imports().filter((each) => !group || (each.group ?? each.replaces?.group) === group);
    const drawn = group ? imports.filter(({ to }) => members.has(to)) : imports;
    this.bundles = bundleByStart(drawn, (file) => (group ? [file] : file.trail));
    const around = group?.files[0]!.trail.slice(0, -1).findLast((folder) =>
      group.files.every((file) => contains(folder, file)),
    );
    this.commonFolder = around ? `${around.path}/` : '';
    return this.sceneOf(group?.files ?? this.store.model.top);
  }

  private sceneOf(all: readonly Item[]): Scene {
    const { open, isAfterCuts, showsImplied } = this.store.state;
    const items = this.mostImportant(all);
    const parts = items.map((item) => {
      const inner = open.has(item) ? this.sceneOf(item.children) : undefined;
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
        const { kind, role } = styleOf(imports, isAfterCuts);
        const ends = { from: indexOf.get(from)!, to: indexOf.get(to)! };
        const hasCut = role === 'cut' || role === 'against';
        return { ...ends, weight: imports.length, style: kind + role, hasCut, strength: -EDGE_KINDS.indexOf(kind) };
      }),
      showsImplied,
    };
    const arranged = getOrCreate(this.arrangements, JSON.stringify(level), () => arrange(level));

    const arrowOf = (joined: Bundle[], route: Point[], isSideways: boolean): Arrow => {
      const imports = joined.flatMap((bundle) => bundle.imports);
      return { bundles: joined, imports, style: styleOf(imports, isAfterCuts), route, isSideways };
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
    const startsCut = (item: Item): boolean =>
      (this.bundles.get(item) ?? []).some(({ imports }) => imports.some(({ cut }) => cut));
    parts.forEach(({ inner, ...part }, index) => {
      const hidesCut = arranged.isCrowded && startsCut(part.item);
      const box: Box = { ...part, ...arranged.places[index]!, isOpen: inner !== undefined, hidesCut };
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

  /** All of them, unless they are thousands: then what is selected or open, in a cycle or has findings comes first. */
  private mostImportant(items: readonly Item[]): readonly Item[] {
    if (items.length <= MAX_BOXES_IN_A_FOLDER) return items;
    const { selection, open } = this.store.state;
    const rank = (item: Item): number => {
      const { risk, findings, cuts } = this.store.model.tally(item);
      return selection?.item?.trail.includes(item) || open.has(item) ? 3 : findings + cuts > 0 ? 2 : risk ? 1 : 0;
    };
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
