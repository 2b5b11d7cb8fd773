// The script of the HTML report. It runs in the browser, and builds the whole page from the data beside it.
import type { PageData } from '../data.js';
import { html } from './dom.js';
import { createFindingsPanel } from './findings/panel.js';
import { createHeader } from './header.js';
import { createInspector } from './inspector.js';
import { MapView } from './map/map.js';
import { createToolbar } from './map/toolbar.js';
import { Model } from './model.js';
import { createPlan } from './plan.js';
import { Store } from './store.js';
import { createTabs } from './tabs.js';

function start(data: PageData): void {
  const store = new Store(new Model(data));
  const map = new MapView(store);
  const toolbar = createToolbar(store, () => map.focus());
  document.body.append(
    createHeader(store),
    html('main', { 'aria-label': 'Map' }, toolbar, map.element, map.legend, createInspector(store)),
    createTabs(store),
    createPlan(store),
    createFindingsPanel(store),
  );
  // Last, because the other parts change the room that the map has.
  map.start();
  store.start();

  document.addEventListener('keydown', (event) => {
    const isTyping = (event.target as Element).matches('input[type=search], select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') return store.select();
    if (!['/', 'f', 'm'].includes(event.key)) return;
    event.preventDefault();
    store.update({ pane: event.key === '/' ? 'findings' : 'map' }, { replaces: true });
    if (event.key === 'm') map.focus();
    else document.getElementById(event.key === '/' ? 'search' : 'find-file')!.focus();
  });
}

start(JSON.parse(document.getElementById('data')!.textContent) as PageData);
