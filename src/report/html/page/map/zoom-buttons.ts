import { button, html } from '../dom.js';
import type { Viewport } from './viewport.js';

export const ZOOM_STEP = 1.25;

export function createZoomButtons(viewport: Viewport): HTMLElement {
  return html(
    'div',
    { class: 'zoom' },
    button({ 'aria-label': 'Zoom out' }, () => viewport.zoom(1 / ZOOM_STEP), '−'),
    button({ 'aria-label': 'Zoom in' }, () => viewport.zoom(ZOOM_STEP), '+'),
    button({ title: 'Show the whole map' }, () => viewport.fit(), 'Fit'),
  );
}
