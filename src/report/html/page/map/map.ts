// The map: redraws when the store changes, and turns clicks and keys into changes of the store.
import { fill, html } from '../dom.js';
import type { Store } from '../store.js';
import { isFolder, type Item } from '../tree.js';
import { drawLegend } from './legend.js';
import { DIRECTIONS, handleOf, nearest } from './nearest.js';
import { Picture } from './picture.js';
import { SceneBuilder, type Box } from './scene.js';
import { Viewport } from './viewport.js';
import { createZoomButtons, ZOOM_STEP } from './zoom-buttons.js';

export class MapView {
  private readonly viewport = new Viewport();
  readonly element = html('div', { class: 'stage' }, this.viewport.element, createZoomButtons(this.viewport));
  readonly legend = html('div', { class: 'legend' });
  private readonly builder: SceneBuilder;
  private picture: Picture;
  /** The one box that Tab stops at. */
  private current: Box | undefined;
  private arrowsVisited = 0;

  constructor(private readonly store: Store) {
    this.builder = new SceneBuilder(store);
    this.picture = this.draw();
    const { element } = this.viewport;
    element.addEventListener('click', (event) => this.onClick(event));
    element.addEventListener('keydown', (event) => this.onKey(event));
    for (const type of ['pointerover', 'focusin']) {
      element.addEventListener(type, (event) => this.picture.markArrowsAt(this.picture.subjectOf(event).box));
    }
  }

  /** To be called once the page is laid out, and after the others have subscribed: they change the room it has. */
  start(): void {
    this.viewport.frame();
    this.store.subscribe((changed, lookAt) => {
      const isMissing = lookAt !== undefined && !this.picture.boxes.has(lookAt);
      const isRedrawn = isMissing || changed('group', 'open', 'isAfterCuts', 'showsTypes', 'showsImplied');
      const hadFocus = this.viewport.element.contains(document.activeElement);
      if (isRedrawn) this.picture = this.draw();
      this.picture.markSelection();

      const box = lookAt && this.picture.boxes.get(lookAt)?.box;
      if (isRedrawn) this.viewport.frame(box ?? (changed('group', 'open') ? undefined : this.lastSubject()));
      else if (box) this.viewport.bringIntoView(handleOf(box));
      if (box) this.makeCurrent(box);
      if (hadFocus) this.focus();
    });
  }

  focus(): void {
    if (this.current) this.picture.boxes.get(this.current.item)?.element.focus({ preventScroll: true });
  }

  /** What the reader was looking at, for a redraw that has no subject of its own. */
  private lastSubject(): Box | undefined {
    const { selection, open } = this.store.state;
    const item = selection?.item ?? [...open].findLast((folder) => this.picture.boxes.has(folder));
    return item && this.picture.boxes.get(item)?.box;
  }

  private draw(): Picture {
    const picture = (this.picture = new Picture(this.builder.build(), this.store));
    this.viewport.canvas.replaceChildren(picture.element);
    this.viewport.resize(picture.scene);
    fill(this.legend, drawLegend(picture.scene, this.store.state));
    const kept = this.current && picture.boxes.get(this.current.item)?.box;
    this.makeCurrent(kept ?? picture.scene.boxes[0]);
    return picture;
  }

  private makeCurrent(box: Box | undefined): void {
    const elementOf = (item?: Item): Element | undefined => item && this.picture.boxes.get(item)?.element;
    elementOf(this.current?.item)?.setAttribute('tabindex', '-1');
    elementOf(box?.item)?.setAttribute('tabindex', '0');
    if (box !== this.current) this.arrowsVisited = 0;
    this.current = box;
  }

  private activate({ item }: Box, onlySelects: boolean): void {
    if (isFolder(item) && !onlySelects) this.store.toggle(item);
    else this.store.update({ selection: this.store.state.selection?.item === item ? undefined : { item } }, item);
  }

  private onClick(event: MouseEvent): void {
    // After the first click of a double one, something else may lie under the pointer.
    if (event.detail > 1) return;
    const { box, arrow } = this.picture.subjectOf(event);
    if (box) return this.activate(box, event.shiftKey);
    this.store.update({ selection: arrow && { imports: arrow.imports } });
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
    if (next) this.store.update({ selection: { imports: next.arrow.imports } }, box.item);
  }
}
