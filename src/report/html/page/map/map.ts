// The map: redraws when the store changes, and turns clicks and keys into changes of the store.
import { unique } from '../../../../base/collections.js';
import { fill, html } from '../dom.js';
import type { Rect } from '../layout/geometry.js';
import type { State } from '../state.js';
import type { Store } from '../store.js';
import type { Item } from '../tree.js';
import { drawLegend } from './legend.js';
import { DIRECTIONS, handleOf, nearest } from './nearest.js';
import { Picture } from './picture.js';
import { SceneBuilder, type Arrow, type Box } from './scene.js';
import { Viewport } from './viewport.js';
import { createZoomButtons, ZOOM_STEP } from './zoom-buttons.js';

export class MapView {
  private readonly viewport = new Viewport();
  readonly element = html('div', { class: 'stage' }, this.viewport.element, createZoomButtons(this.viewport));
  readonly legend = html('div', { class: 'legend' });
  private readonly builder: SceneBuilder;
  private picture!: Picture;
  /** The one box that Tab stops at. */
  private current: Box | undefined;
  private arrowsVisited = 0;

  constructor(private readonly store: Store) {
    this.builder = new SceneBuilder(store);
    const { element } = this.viewport;
    element.addEventListener('click', (event) => this.onClick(event));
    element.addEventListener('keydown', (event) => this.onKey(event));
    for (const type of ['pointerover', 'focusin']) {
      element.addEventListener(type, (event) => this.picture.markArrowsAt(this.picture.subjectOf(event).box));
    }
  }

  start(): void {
    let focused: EventTarget | null = null;
    document.addEventListener('focusin', ({ target }) => (focused = target));
    this.store.subscribe((changed, lookAt) => {
      const { selected, cycle } = this.store.state;
      const subject = lookAt ?? (changed('selected') ? selected : undefined);
      const isMoved = changed('cycle', 'step', 'isWhole') || (!cycle && changed('open'));
      const isRedrawn =
        isMoved || changed('isAfter', 'showsTypes', 'showsImplied') || (subject && !this.picture.boxes.has(subject));
      if (isRedrawn) this.draw();
      if (isRedrawn || changed('selected', 'arrow')) {
        this.picture.markSelection();
        fill(this.legend, drawLegend(this.picture, this.store.state));
      }

      const box = subject && this.picture.boxes.get(subject)?.box;
      // A few packages are better seen small than in part.
      const isOverview = !box && this.store.view.isOfPackages && this.viewport.canShow(this.picture.scene, 'small');
      if (isRedrawn && isOverview) this.viewport.fit();
      else if (isRedrawn) this.viewport.frame(box ?? this.lastSubject());
      else if (box) this.viewport.bringIntoView(handleOf(box));
      if (box) this.makeCurrent(box);
      // The keyboard would start again at the top of the page.
      const isLost = focused instanceof Element && !focused.checkVisibility({ checkVisibilityCSS: true });
      if (isLost) this.focus();
    });
  }

  focus(): void {
    if (this.current) this.picture.boxes.get(this.current.item)?.element.focus({ preventScroll: true });
  }

  /** What the reader was looking at, for a redraw that has no subject of its own. */
  private lastSubject(): Rect | undefined {
    const { state, view, model } = this.store;
    const { selected, open, cycle, isAfter } = state;
    const step = state.step ?? cycle?.steps[0];
    const ofStep = isAfter && step?.replacements.length ? step.replacements : step?.cuts;
    const areas = this.picture.areasOf(state.arrow ? view.chosen : (ofStep ?? []));
    const opened = [...open].findLast((folder) => !model.firstOpen.has(folder) && this.picture.boxes.has(folder));
    const item = selected ?? (areas.length > 0 ? undefined : opened);
    return item
      ? this.picture.boxes.get(item)?.box
      : (areas.find((area) => this.viewport.canShow(area)) ?? areas.at(-1));
  }

  private draw(): void {
    const picture = (this.picture = new Picture(this.builder.build(), this.store));
    this.viewport.canvas.replaceChildren(picture.element);
    this.viewport.resize(picture.scene);
    const kept = this.current && picture.boxes.get(this.current.item)?.box;
    this.makeCurrent(kept ?? picture.scene.boxes[0]);
  }

  private makeCurrent(box: Box | undefined): void {
    const elementOf = (item?: Item): Element | undefined => item && this.picture.boxes.get(item)?.element;
    elementOf(this.current?.item)?.setAttribute('tabindex', '-1');
    elementOf(box?.item)?.setAttribute('tabindex', '0');
    if (box !== this.current) this.arrowsVisited = 0;
    this.current = box;
  }

  private activate({ item }: Box, onlySelects: boolean): void {
    if (this.store.opens(item) && !onlySelects) this.store.toggle(item);
    else this.store.select(this.store.state.selected === item ? undefined : item);
  }

  private onClick(event: MouseEvent): void {
    // After the first click of a double one, something else may lie under the pointer.
    if (event.detail > 1) return;
    const { box, arrow } = this.picture.subjectOf(event);
    if (box) return this.activate(box, event.shiftKey);
    this.store.update({ selected: undefined, arrow: arrow && endsOf(arrow) });
    if (arrow) this.viewport.uncover(event.clientY);
  }

  private onKey(event: KeyboardEvent): void {
    const box = this.picture.subjectOf(event).box ?? this.current;
    if (!box || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction) this.moveTo(nearest(box, this.picture.scene.boxes, direction) ?? box);
    else if (event.key === 'Enter' || event.key === ' ') this.activate(box, event.key === ' ');
    else if (event.key === 'a') this.selectNextArrow(box);
    else if (event.key === '+' || event.key === '=') this.viewport.zoom(ZOOM_STEP);
    else if (event.key === '-') this.viewport.zoom(1 / ZOOM_STEP);
    else if (event.key === '0') this.viewport.fit();
    else return;
    event.preventDefault();
  }

  private moveTo(box: Box): void {
    this.makeCurrent(box);
    this.focus();
    this.viewport.bringIntoView(handleOf(box));
  }

  private selectNextArrow(box: Box): void {
    const traces = this.picture.tracesOf(box);
    const next = traces[this.arrowsVisited++ % traces.length];
    if (next) this.store.update({ selected: undefined, arrow: endsOf(next.arrow) }, { lookAt: box.item });
  }
}

function endsOf({ bundles }: Arrow): State['arrow'] {
  return { from: unique(bundles.map(({ from }) => from)), to: unique(bundles.map(({ to }) => to)) };
}
