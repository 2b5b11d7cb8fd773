import { button, classes, html } from './dom.js';
import type { Store } from './store.js';

/** The style sheet says what each pane hides at which width, and whether the tabs are needed. */
export function createTabs(store: Store): HTMLElement {
  const map = button({}, () => store.update({ pane: 'map' }));
  const findings = button({}, () => store.update({ pane: 'findings' }), 'Findings');
  store.subscribe(() => {
    const { pane, cycle, selected, arrow } = store.state;
    map.textContent = cycle ? 'Plan' : 'Map';
    map.setAttribute('aria-pressed', String(pane === 'map'));
    findings.setAttribute('aria-pressed', String(pane === 'findings'));
    document.body.className = classes(
      pane === 'findings' && 'shows-findings',
      cycle && 'has-plan',
      (selected ?? arrow) && 'has-selection',
    );
  });
  return html('nav', { class: 'tabs' }, map, findings);
}
