import { button, fill, html } from '../dom.js';
import type { Group } from '../model.js';
import type { Store } from '../store.js';
import { firstOpenFolders, type Item } from '../tree.js';
import { count } from '../words.js';

const MAX_SUGGESTIONS = 15;

export function createToolbar(store: Store, focusMap: () => void): HTMLElement {
  const { groups, imports, top } = store.model;
  const reset = (): void => store.update({ group: undefined, open: firstOpenFolders(top), selection: undefined });
  return html(
    'div',
    { class: 'toolbar' },
    groups.length > 0 && createViewPicker(store),
    createFinder(store, focusMap),
    groups.length > 0 && createToggle(store, 'isAfterCuts', 'After the cuts', 'The graph with every cut made'),
    imports.some(({ kind }) => kind === 'type') &&
      createToggle(store, 'showsTypes', 'Types', 'Also draw the imports that the compiler erases'),
    createToggle(store, 'showsImplied', 'All arrows', 'Also draw a → c where a → b → c is drawn'),
    button({ title: 'Back to the first map' }, reset, 'Reset'),
  );
}

function createViewPicker(store: Store): HTMLElement {
  const { groups } = store.model;
  const describe = ({ files, risk, finding }: Group): string =>
    `Cycle of ${count(files.length, 'file')}, ${risk}: ${finding.file.split('/').slice(-2).join('/')}`;
  const picker = fill(html('select', { 'aria-label': 'What the map shows' }), [
    html('option', {}, `Whole project (${count(groups.length, 'cycle')})`),
    ...groups.map((group) => html('option', {}, describe(group))),
  ]);
  picker.addEventListener('change', () => store.showGroup(groups[picker.selectedIndex - 1]));
  store.subscribe(() => (picker.selectedIndex = store.state.group ? groups.indexOf(store.state.group) + 1 : 0));
  return picker;
}

function createToggle(
  store: Store,
  key: 'isAfterCuts' | 'showsTypes' | 'showsImplied',
  label: string,
  title: string,
): HTMLElement {
  const input = html('input', { type: 'checkbox', role: 'switch' });
  input.addEventListener('change', () => {
    // A selected arrow may be gone afterwards.
    const { selection } = store.state;
    store.update({ [key]: input.checked, selection: selection?.item ? selection : undefined });
  });
  return html('label', { class: 'toggle', title }, input, label);
}

function createFinder(store: Store, focusMap: () => void): HTMLElement {
  const suggestions = html('datalist', { id: 'paths' });
  const input = html('input', {
    id: 'find-file',
    type: 'search',
    list: 'paths',
    placeholder: 'Find a file',
    'aria-label': 'Find a file',
    autocomplete: 'off',
  });
  const matches = (): Item[] => {
    const query = input.value.trim().toLowerCase();
    if (query === '') return [];
    const rank = ({ path }: Item): number => {
      const lower = `/${path.toLowerCase()}`;
      return lower.endsWith(`/${query}`) ? 0 : lower.includes(`/${query}`) ? 1 : 2;
    };
    const found = store.model.items.filter(({ path }) => path.toLowerCase().includes(query));
    return found.sort((a, b) => rank(a) - rank(b) || a.path.length - b.path.length).slice(0, MAX_SUGGESTIONS);
  };
  input.addEventListener('input', (event) => {
    const found = matches();
    input.ariaInvalid = String(found.length === 0 && input.value.trim() !== '');
    fill(
      suggestions,
      found.map(({ path }) => html('option', { value: path })),
    );
    const wasPicked = !(event instanceof InputEvent) || event.inputType === 'insertReplacementText';
    if (wasPicked && found[0]) store.reveal(found[0]);
  });
  input.addEventListener('keydown', (event) => {
    const [best] = event.key === 'Enter' ? matches() : [];
    if (!best) return;
    store.reveal(best);
    focusMap();
  });
  return html('span', { class: 'finder' }, input, suggestions);
}
