// One scene as elements, and the marks that selecting and pointing leave on them.
import { classes, fill, svg } from '../dom.js';
import { boundsOf, type Rect } from '../layout/geometry.js';
import type { Import } from '../model.js';
import type { Store } from '../store.js';
import type { Item } from '../tree.js';
import { drawArrow } from './draw-arrow.js';
import { drawBox, drawFrame } from './draw-box.js';
import type { Arrow, Box, Scene } from './scene.js';
import { placeCutMarks } from './cut-marks.js';
import { tracesOf, type Trace } from './trace.js';

/** More arrows than this from one box hide what they point at, so its neighbours are only marked. */
const MAX_TRACES = 20;

export class Picture {
  readonly element: SVGGElement;
  readonly boxes = new Map<Item, { box: Box; element: SVGGElement }>();
  private readonly arrows: Map<Arrow, SVGGElement>;
  private readonly cutMarks: Map<Arrow, Rect>;
  private readonly overlay = svg('g');
  private readonly subjects = new WeakMap<Element, Box | Arrow>();

  constructor(
    readonly scene: Scene,
    private readonly store: Store,
  ) {
    for (const box of scene.boxes) this.boxes.set(box.item, { box, element: this.standingFor(box, drawBox(box)) });
    const { step } = store.state;
    const isOfOtherStep = ({ style }: Arrow): boolean =>
      !!step && style.role === 'cut' && !style.steps.includes(step.rank);
    // Cuts lie on top, and above all those of the chosen step, whose marks also get the best places.
    const heightOf = (arrow: Arrow): number => (arrow.style.role !== 'cut' ? 0 : isOfOtherStep(arrow) ? 1 : 2);
    const arrows = scene.arrows.toSorted((a, b) => heightOf(a) - heightOf(b));
    this.cutMarks = placeCutMarks(arrows.toReversed(), this.obstacles());
    const draw = (arrow: Arrow): SVGGElement =>
      drawArrow(arrow, this.cutMarks.get(arrow), isOfOtherStep(arrow) ? 'other-step' : undefined);
    this.arrows = new Map(arrows.map((arrow) => [arrow, this.standingFor(arrow, draw(arrow))]));
    this.element = fill(svg('g'), [
      ...scene.boxes.filter(({ isOpen }) => isOpen).map(drawFrame),
      ...scene.stacks.map((stack) => svg('rect', { class: 'stack', ...stack, rx: 10 })),
      ...scene.notes.map(({ x, y, text }) => svg('text', { class: 'note', x, y }, text)),
      ...this.arrows.values(),
      this.overlay,
      ...[...this.boxes.values()].map(({ element }) => element),
    ]);
  }

  /** What an event happened on. */
  subjectOf({ target }: Event): { box?: Box; arrow?: Arrow } {
    const element = (target as Element).closest('.box, .arrow');
    const subject = element ? this.subjects.get(element) : undefined;
    return subject && 'item' in subject ? { box: subject } : { arrow: subject };
  }

  /** The box that shows a file: its own, or that of the closed folder around it. */
  boxOf(file: Item): Box | undefined {
    return file.trail.map((item) => this.boxes.get(item)?.box).findLast((box) => box && !box.isOpen);
  }

  tracesOf(box: Box): Trace[] {
    return tracesOf(box, this.store.view, (file) => this.boxOf(file));
  }

  markSelection(): void {
    const item = this.store.state.selected;
    const imports = this.store.view.chosen;
    const selected = item && this.boxes.get(item)?.box;
    const traces = selected ? this.tracesOf(selected) : [];
    const ends = imports.flatMap(({ from, to }) => [this.boxOf(from), this.boxOf(to)]);
    const near = new Set([...traces.map(({ other }) => other), ...ends]);
    const chosen = new Set<Import>(imports);

    this.element.setAttribute(
      'class',
      classes(selected && 'has-selected-box', imports.length > 0 && 'has-selected-arrow'),
    );
    for (const { box, element } of this.boxes.values()) {
      element.classList.toggle('selected', box === selected);
      element.classList.toggle('near', near.has(box) || (item !== undefined && box.item.trail.includes(item)));
    }
    const routed = new Set<Import>();
    for (const [arrow, element] of this.arrows) {
      const own = arrow.bundles.filter(({ from, to }) => from === item || to === item);
      element.classList.toggle(
        'selected',
        arrow.imports.some((each) => chosen.has(each)),
      );
      element.classList.toggle(
        'outgoing',
        own.some(({ from }) => from === item),
      );
      element.classList.toggle(
        'incoming',
        own.some(({ to }) => to === item),
      );
      for (const each of own.flatMap((bundle) => bundle.imports)) routed.add(each);
    }
    // Implied imports, and those that leave the folder, have no arrow at the box yet.
    const missing = traces.filter(({ arrow }) => !routed.has(arrow.imports[0]!));
    const drawn = missing.length > MAX_TRACES ? [] : missing;
    const cutMarks = placeCutMarks(
      drawn.map(({ arrow }) => arrow),
      this.obstacles(),
    );
    const draw = ({ arrow, direction }: Trace): SVGElement =>
      this.standingFor(arrow, drawArrow(arrow, cutMarks.get(arrow), direction));
    fill(this.overlay, drawn.map(draw));
  }

  /** Where to look for these imports, from all of them down to the heart of their thickest arrow. */
  areasOf(imports: readonly Import[]): Rect[] {
    const own = new Set(imports);
    const boxesAt = (files: Item[]): Rect[] => files.flatMap((file) => this.boxOf(file) ?? []);
    const [main] = this.scene.arrows
      .filter((arrow) => arrow.imports.some((each) => own.has(each)))
      .sort((a, b) => b.imports.length - a.imports.length);
    const [first] = main?.imports ?? imports;
    if (!first) return [];
    const mark = main && this.cutMarks.get(main);
    const marks = mark ? [mark] : [];
    const choices = [
      boxesAt(imports.flatMap(({ from, to }) => [from, to])),
      // Where no arrows are drawn, the mark is on the box at which the import starts.
      boxesAt([main ? first.to : first.from]),
      boxesAt([first.from]),
      [],
    ];
    return choices
      .map((boxes) => [...boxes, ...marks])
      .filter(({ length }) => length > 0)
      .map(boundsOf);
  }

  /** Brings out the arrows at the box under the pointer or with the focus. */
  markArrowsAt(box: Box | undefined): void {
    for (const [{ bundles }, element] of this.arrows) {
      element.classList.toggle(
        'lit',
        bundles.some(({ from, to }) => from === box?.item || to === box?.item),
      );
    }
  }

  private obstacles(): Box[] {
    return this.scene.boxes.filter(({ isOpen }) => !isOpen);
  }

  private standingFor(subject: Box | Arrow, element: SVGGElement): SVGGElement {
    this.subjects.set(element, subject);
    return element;
  }
}
