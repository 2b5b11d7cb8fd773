import { button, html } from './dom.js';
import type { Store } from './store.js';

/** A place in the code, which leads to its file on the map if it is there. */
export function placeLink(store: Store, path: string, line?: number): HTMLElement {
  const file = store.model.files.get(path);
  const text = line === undefined ? path : `${path}:${line}`;
  if (!file) return html('span', { class: 'place' }, text);
  return button({ class: 'place link', title: 'Show on the map' }, () => store.reveal(file), text);
}
