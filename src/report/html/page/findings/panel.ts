import { unique } from '../../../../base/collections.js';
import type { Notice, Problem } from '../../../../model/report.js';
import { byCause } from '../../../causes.js';
import type { FindingData } from '../../data.js';
import { button, fill, html, PAGE_SIZE, pagedList, type Child } from '../dom.js';
import { placeList } from '../links.js';
import { CHOICES, NO_FILTER, type Filter } from '../state.js';
import type { Store } from '../store.js';
import { count } from '../words.js';
import { findingCard } from './card.js';
import { createFilter } from './filter.js';

const LABELS = {
  rule: { name: 'Rule', any: 'All rules' },
  severity: { name: 'Severity', any: 'Any severity' },
  priority: { name: 'Priority', any: 'Any priority' },
} as const;

export function createFindingsPanel(store: Store): HTMLElement {
  const { findings, problems, notices, onlyNew } = store.model.data;
  const matching = createFilter(store.model);
  const search = html('input', {
    id: 'search',
    type: 'search',
    placeholder: 'Search findings',
    'aria-label': 'Search findings',
  });
  // A word typed is one entry of the history.
  search.addEventListener('input', () =>
    store.filter({ query: search.value }, { replaces: store.state.query !== '' && search.value !== '' }),
  );
  const menus = CHOICES.map((key) => createMenu(store, key, matching));
  const status = html('div', { class: 'status', role: 'status' });
  const results = html('div', { class: 'results' });

  const cards = new Map<FindingData, HTMLDetailsElement>();
  let found: FindingData[] = [];
  const unfolded = (): readonly FindingData[] => store.state.unfolded ?? found.slice(0, 1);

  const drawCard = (finding: FindingData): Child[] => {
    const card = findingCard(store, finding, unfolded().includes(finding));
    cards.set(finding, card);
    card.firstElementChild!.addEventListener('click', (event) => {
      event.preventDefault();
      const others = unfolded().filter((other) => other !== finding);
      store.update({ unfolded: card.open ? others : [...others, finding] }, { replaces: true });
    });
    return [card];
  };
  const clear = (): void => {
    store.filter(NO_FILTER);
    search.focus();
  };
  const drawList = (): void => {
    const { query, place } = store.state;
    const path = place?.path ?? '';
    const isFiltered = query + path !== '' || CHOICES.some((key) => store.state[key] !== '');
    if (search.value !== query) search.value = query;
    found = matching(store.state);
    cards.clear();
    const total = count(findings.length, 'finding');
    fill(status, [
      html('span', {}, isFiltered ? `${found.length.toLocaleString('en')} of ${total}` : total, path && `, in ${path}`),
      isFiltered && button({ class: 'link' }, clear, 'Clear'),
    ]);
    const empty = findings.length === 0 ? 'Nothing to report.' : 'No finding matches.';
    fill(results, [
      onlyNew && html('p', { class: 'only-new' }, `${onlyNew} The map colours only the cycles listed here.`),
      diagnostics(
        store,
        'problems',
        `The analysis is incomplete: ${count(problems.length, 'problem')}`,
        byCause(problems),
      ),
      diagnostics(store, 'notices', count(notices.length, 'notice'), notices),
      found.length === 0 && html('p', { class: 'empty' }, empty),
      pagedList(
        'cards',
        found,
        drawCard,
        PAGE_SIZE + found.findLastIndex((one) => store.state.unfolded?.includes(one)) + 1,
      ),
    ]);
    const latest = store.state.unfolded?.at(-1);
    results.scrollTop = (latest && cards.get(latest)?.offsetTop) ?? 0;
  };
  store.subscribe((changed) => {
    const isMissing = unfolded().some((one) => !cards.has(one) && found.includes(one));
    if (isMissing || changed('query', 'place', ...CHOICES)) drawList();
    for (const [finding, card] of cards) card.open = unfolded().includes(finding);
  });

  const filters = html('div', { class: 'filters' }, search, ...menus, status);
  return html('aside', { class: 'findings', 'aria-label': 'Findings' }, filters, results);
}

/** Each entry says how many findings it would leave, given the other filters. */
function createMenu(
  store: Store,
  key: (typeof CHOICES)[number],
  matching: (filter: Filter) => FindingData[],
): HTMLSelectElement {
  const { name, any } = LABELS[key];
  const values = unique(store.model.data.findings.map((finding) => finding[key]));
  const menu = html('select', { 'aria-label': name });
  menu.addEventListener('change', () => store.filter({ [key]: menu.value }));
  store.subscribe((changed) => {
    if (!changed('query', 'place', ...CHOICES)) return;
    const found = matching({ ...store.state, [key]: '' });
    const optionOf = (value: string): HTMLElement =>
      html('option', { value }, `${value} (${found.filter((finding) => finding[key] === value).length})`);
    fill(menu, [html('option', { value: '' }, any), ...values.map(optionOf)]);
    menu.value = store.state[key];
  });
  return menu;
}

function diagnostics(store: Store, className: string, title: string, rows: readonly (Problem | Notice)[]): Child {
  if (rows.length === 0) return undefined;

  return html('details', { class: `diagnostics ${className}` }, html('summary', {}, title), placeList(store, rows, 10));
}
