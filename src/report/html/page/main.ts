// The script of the HTML report. It runs in the browser, and builds the whole page from the data beside it.
import type { PageData } from '../data.js';
import { html } from './dom.js';
import { createFindingsPanel } from './findings/panel.js';
import { createHeader } from './header.js';
import { createInspector } from './inspector.js';
import { MapView } from './map/map.js';
import { createToolbar } from './map/toolbar.js';
import { Model } from './model.js';
import { Store } from './store.js';

function start(data: PageData): void {
  const store = new Store(new Model(data));
  const map = new MapView(store);
  const inspector = createInspector(store, () => map.focus());
  document.body.append(
    createHeader(store.model),
    html(
      'main',
      { 'aria-label': 'Map' },
      createToolbar(store, () => map.focus()),
      map.element,
      map.legend,
      inspector,
    ),
    createFindingsPanel(store),
  );
  map.start();

  document.addEventListener('keydown', (event) => {
    const isTyping = (event.target as Element).matches('input[type=search], select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') return store.update({ selection: undefined });
    if (event.key === '/') document.getElementById('search')!.focus();
    else if (event.key === 'f') document.getElementById('find-file')!.focus();
    else if (event.key === 'm') map.focus();
    else return;
    event.preventDefault();
  });
}

start(JSON.parse(document.getElementById('data')!.textContent) as PageData);
