// Scrolling, dragging and zooming. It is a plain scroll container, so scroll bars, wheel and touch work as anywhere.
import { html, svg } from '../dom.js';
import { centreOf, clamp, type Point, type Rect, type Size } from '../layout/geometry.js';

const MARGIN = 24;
const SCALE = { least: 0.1, small: 0.45, readable: 0.8, roomy: 1.15, most: 2.5 } as const;
const DRAG_THRESHOLD = 4;

export class Viewport {
  readonly canvas = svg('svg', { role: 'group', 'aria-label': 'Files and folders' });
  readonly element = html('div', { class: 'viewport', tabindex: -1 }, this.canvas);
  private size: Size = { width: 0, height: 0 };
  private scale = 1;

  constructor() {
    this.element.addEventListener('pointerdown', (event) => this.drag(event));
    this.element.addEventListener(
      'wheel',
      (event) => {
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        const { left, top } = this.element.getBoundingClientRect();
        this.zoom(Math.exp(-clamp(event.deltaY, -25, 25) / 120), { x: event.clientX - left, y: event.clientY - top });
      },
      { passive: false },
    );
  }

  resize({ width, height }: Size): void {
    this.size = { width, height };
    this.canvas.setAttribute('viewBox', `${-MARGIN} ${-MARGIN} ${width + 2 * MARGIN} ${height + 2 * MARGIN}`);
    this.setScale(this.scale);
  }

  /** Keeps what is under `anchor`, a point of the window, where it is. */
  zoom(factor: number, anchor: Point = this.middle()): void {
    const origin = this.origin();
    const point = { x: (anchor.x - origin.x) / this.scale, y: (anchor.y - origin.y) / this.scale };
    this.setScale(clamp(this.scale * factor, SCALE.least, SCALE.most));
    this.put(point, anchor);
  }

  /** Shows everything, however small. */
  fit(): void {
    this.setScale(clamp(this.scaleFor(this.size), SCALE.least, SCALE.roomy));
  }

  /** Shows everything if it can be read at that size, else as much of the subject as can. */
  frame(subject: Rect = { x: 0, y: 0, ...this.size }): void {
    const whole = this.scaleFor(this.size);
    this.setScale(
      whole >= SCALE.readable ? Math.min(whole, SCALE.roomy) : clamp(this.scaleFor(subject), SCALE.readable, 0.9),
    );
    const middle = this.middle();
    // Of a subject too large for the window, the corner with its name is shown.
    const start = (axis: 'x' | 'y'): number =>
      Math.min(centreOf(subject)[axis], subject[axis] - MARGIN + middle[axis] / this.scale);
    this.put({ x: start('x'), y: start('y') }, middle);
  }

  canShow(subject: Size, how: keyof typeof SCALE = 'readable'): boolean {
    return this.scaleFor(subject) >= SCALE[how];
  }

  /** Scrolls only if the subject is not in full view. */
  bringIntoView(subject: Rect): void {
    const origin = this.origin();
    const [left, top] = [origin.x + subject.x * this.scale, origin.y + subject.y * this.scale];
    const [right, bottom] = [left + subject.width * this.scale, top + subject.height * this.scale];
    const isInView = left >= 0 && top >= 0 && right <= this.element.clientWidth && bottom <= this.element.clientHeight;
    if (!isInView) this.put(centreOf(subject), this.middle());
  }

  /** Scrolls up what lay at this height of the screen, if a panel has since taken its place. */
  uncover(clientY: number): void {
    this.element.scrollBy(0, Math.max(0, clientY + 2 * MARGIN - this.element.getBoundingClientRect().bottom));
  }

  private scaleFor({ width, height }: Size): number {
    const { offsetWidth, offsetHeight } = this.element;
    return Math.min((offsetWidth - 2) / (width + 2 * MARGIN), (offsetHeight - 2) / (height + 2 * MARGIN));
  }

  private setScale(scale: number): void {
    this.scale = scale;
    this.canvas.setAttribute('width', String((this.size.width + 2 * MARGIN) * scale));
    this.canvas.setAttribute('height', String((this.size.height + 2 * MARGIN) * scale));
  }

  private middle(): Point {
    return { x: this.element.clientWidth / 2, y: this.element.clientHeight / 2 };
  }

  /** Where in the window the map's (0, 0) is. */
  private origin(): Point {
    const [canvas, frame] = [this.canvas.getBoundingClientRect(), this.element.getBoundingClientRect()];
    return { x: canvas.left - frame.left + MARGIN * this.scale, y: canvas.top - frame.top + MARGIN * this.scale };
  }

  private put(point: Point, anchor: Point): void {
    const origin = this.origin();
    this.element.scrollBy(origin.x + point.x * this.scale - anchor.x, origin.y + point.y * this.scale - anchor.y);
  }

  private drag(start: PointerEvent): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.element;
    const isOnScrollBar =
      start.target === this.element && (start.offsetX > clientWidth || start.offsetY > clientHeight);
    if (start.pointerType !== 'mouse' || start.button !== 0 || isOnScrollBar) return;
    const ended = new AbortController();
    const { signal } = ended;
    let hasMoved = false;
    const move = ({ clientX, clientY }: PointerEvent): void => {
      const [x, y] = [clientX - start.clientX, clientY - start.clientY];
      hasMoved ||= Math.hypot(x, y) > DRAG_THRESHOLD;
      if (hasMoved) this.element.scrollTo(scrollLeft - x, scrollTop - y);
    };
    window.addEventListener('pointermove', move, { signal });
    // The click that ends a drag comes right after the release, and must not select anything.
    window.addEventListener('click', (click) => hasMoved && click.stopPropagation(), { signal, capture: true });
    for (const type of ['pointerup', 'pointercancel']) {
      window.addEventListener(type, () => setTimeout(() => ended.abort()), { signal });
    }
  }
}
