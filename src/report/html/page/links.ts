import type { RelatedLocation } from '../../../model/report.js';
import { button, html, pagedList } from './dom.js';
import type { Store } from './store.js';

/** A place in the code, which leads to its file on the map if it is there. */
export function placeLink(store: Store, path: string, line?: number, name = path): HTMLElement {
  const file = store.model.items.get(path);
  const text = line === undefined ? name : `${name}:${line}`;
  if (!file) return html('span', { class: 'place' }, text);
  return button({ class: 'place link', title: `Show ${path} on the map` }, () => store.reveal(file), text);
}

/** Messages, each under its place. */
export function placeList(store: Store, rows: readonly Omit<RelatedLocation, 'column'>[], first: number): HTMLElement {
  return pagedList(
    'related',
    rows,
    (row) => [placeLink(store, row.file, row.line), html('div', {}, row.message)],
    first,
  );
}
