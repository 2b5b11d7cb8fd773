import { groupBy } from '../../../../base/collections.js';
import { fill, html } from '../dom.js';
import { nameOf } from '../names.js';
import type { State } from '../state.js';
import type { Store } from '../store.js';
import { isNarrowed } from '../view.js';
import { count } from '../words.js';
import { createFinder } from './finder.js';

type Toggle = 'isAfter' | 'isWhole' | 'showsTypes' | 'showsImplied';

export function createToolbar(store: Store, focusMap: () => void): HTMLElement {
  const { cycles, imports } = store.model;
  const hasSteps = cycles.some(({ steps }) => steps.length > 0);
  const hasTypes = imports.some(({ kind }) => kind === 'type');
  return html(
    'div',
    { class: 'toolbar' },
    cycles.length > 0 && createViewPicker(store),
    createFinder(store, focusMap),
    html(
      'div',
      { class: 'toggles' },
      createToggle(store, 'isAfter', 'The map as it would be afterwards', ({ cycle, step }) =>
        step ? `After step ${step.rank}` : (cycle ? cycle.steps.length > 0 : hasSteps) && 'After the cuts',
      ),
      createToggle(
        store,
        'isWhole',
        'Also draw the files that this step leaves alone',
        (state) => isNarrowed({ ...state, isWhole: false }) && 'Whole cycle',
      ),
      createToggle(
        store,
        'showsTypes',
        'Also draw the imports that the compiler erases',
        ({ cycle }) => hasTypes && !cycle && 'Types',
      ),
      createToggle(store, 'showsImplied', 'Also draw a → c where a → b → c is drawn', () => 'All arrows'),
    ),
  );
}

function createViewPicker(store: Store): HTMLElement {
  const { cycles } = store.model;
  const kinds = groupBy(cycles, ({ risk }) => (risk ? `Cycles with the risk “${risk}”` : 'Package cycles'));
  const picker = html(
    'select',
    { 'aria-label': 'What the map shows' },
    html('option', { value: '' }, `Whole project (${count(cycles.length, 'cycle')})`),
    ...[...kinds].map(([label, own]) =>
      fill(
        html('optgroup', { label }),
        own.map((cycle) => html('option', { value: cycle.finding.id }, nameOf(cycle))),
      ),
    ),
  );
  picker.addEventListener('change', () => store.showCycle(cycles.find(({ finding }) => finding.id === picker.value)));
  store.subscribe(() => (picker.value = store.state.cycle?.finding.id ?? ''));
  return picker;
}

/** It is hidden where it has no label, as it would do nothing there. */
function createToggle(
  store: Store,
  key: Toggle,
  title: string,
  labelIn: (state: State) => string | false,
): HTMLElement {
  const input = html('input', { type: 'checkbox', role: 'switch' });
  const text = html('span');
  const label = html('label', { class: 'toggle', title }, input, text);
  input.addEventListener('change', () => store.update({ [key]: input.checked }));
  store.subscribe(() => {
    input.checked = store.state[key];
    text.textContent = labelIn(store.state) || '';
    label.hidden = text.textContent === '';
  });
  return label;
}
