import { button, html } from './dom.js';
import { firstState } from './state.js';
import type { Store } from './store.js';
import { count } from './words.js';

const HELP: readonly (readonly [keys: string, effect: string])[] = [
  ['Click, Enter', 'Open or close a folder; select a file or an arrow'],
  ['Shift-click, Space', 'Select a folder, to see its imports'],
  ['← ↑ → ↓', 'Move from box to box'],
  ['a', 'Step through the arrows at a box'],
  ['+ − 0', 'Zoom in, out, or to fit; Ctrl and the wheel zoom too'],
  ['m', 'Go to the map'],
  ['f', 'Find a file'],
  ['/', 'Search the findings'],
  ['Esc', 'Drop the selection'],
];

export function createHeader(store: Store): HTMLElement {
  const { data, cycles } = store.model;
  const { files, errors, warnings } = data.summary;
  const adjective = data.onlyNew ? 'new ' : '';
  const steps = cycles.flatMap((cycle) => cycle.steps).length;
  const { groups, packageCycles } = data;
  const figure = (amount: number, noun: string, tone = ''): HTMLElement =>
    html('li', { class: amount > 0 && tone }, count(amount, noun));
  const help = html(
    'dl',
    { id: 'help', popover: true },
    ...HELP.flatMap(([keys, effect]) => [html('dt', {}, keys), html('dd', {}, effect)]),
  );
  return html(
    'header',
    { class: 'top' },
    html('h1', {}, html('span', { class: 'muted' }, 'archlint '), data.title),
    html(
      'ul',
      { class: 'figures' },
      figure(files, 'file'),
      figure(errors, `${adjective}error`, 'error'),
      figure(warnings, `${adjective}warning`, 'warning'),
      groups.length > 0 &&
        html('li', { class: 'cut' }, `${count(groups.length, `${adjective}cycle`)}, ${count(steps, 'step')}`),
      packageCycles.length > 0 && figure(packageCycles.length, `${adjective}package cycle`, 'against'),
      data.problems.length > 0 &&
        html('li', { class: 'error' }, `incomplete: ${count(data.problems.length, 'problem')}`),
    ),
    button({ title: 'Back to the first view' }, () => store.update(firstState(store.model)), 'Reset'),
    html('button', { type: 'button', popovertarget: 'help' }, 'Keys'),
    help,
    createThemeButton(),
  );
}

/** The page follows the system until this is pressed. */
function createThemeButton(): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const other = (): string => ((dataset.theme ? dataset.theme === 'dark' : system.matches) ? 'light' : 'dark');
  const relabel = (): void => void (element.textContent = other() === 'dark' ? 'Dark theme' : 'Light theme');
  const element = button({}, () => {
    dataset.theme = other();
    relabel();
  });
  system.addEventListener('change', relabel);
  relabel();
  return element;
}
