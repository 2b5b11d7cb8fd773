import { getOrCreate, groupBy } from '../../../../base/collections.js';
import type { Notice, Problem } from '../../../../model/report.js';
import { byCause } from '../../../causes.js';
import type { FindingData } from '../../data.js';
import { button, fill, html, pagedList, type Child } from '../dom.js';
import { placeList } from '../links.js';
import type { Store } from '../store.js';
import { count } from '../words.js';
import { findingCard } from './card.js';
import { createFilter } from './filter.js';

export function createFindingsPanel(store: Store): HTMLElement {
  const { findings, problems, notices, onlyNew } = store.model.data;
  const matching = createFilter(store.model);
  const search = html('input', {
    id: 'search',
    type: 'search',
    placeholder: 'Search findings',
    'aria-label': 'Search findings',
  });
  const rule = choice('Rule', 'All rules', findings, 'rule');
  const severity = choice('Severity', 'Any severity', findings, 'severity');
  const priority = choice('Priority', 'Any priority', findings, 'priority');
  const status = html('div', { class: 'status', role: 'status' });
  const results = html('div', { class: 'results' });

  const cards = new Map<FindingData, HTMLDetailsElement>();

  const refresh = (): void => {
    cards.clear();
    const place = store.state.findingsIn;
    const path = place?.path ?? '';
    const found = matching({
      query: search.value,
      rule: rule.value,
      severity: severity.value,
      priority: priority.value,
      place,
    });
    const isFiltered = search.value + rule.value + severity.value + priority.value + path !== '';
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
      pagedList('cards', found, (finding) => [
        getOrCreate(cards, finding, () => findingCard(store, finding, finding === found[0])),
      ]),
    ]);
    results.scrollTop = 0;
  };
  const clear = (): void => {
    search.value = rule.value = severity.value = priority.value = '';
    search.focus();
    store.update({ findingsIn: undefined });
    refresh();
  };
  for (const control of [search, rule, severity, priority]) control.addEventListener('input', refresh);
  store.subscribe((changed) => {
    if (changed('findingsIn')) refresh();
    const card = changed('group') && store.state.group && cards.get(store.state.group.finding);
    if (!card || card.contains(document.activeElement)) return;
    card.open = true;
    results.scrollTop += card.getBoundingClientRect().top - results.getBoundingClientRect().top;
  });
  refresh();

  const filters = html('div', { class: 'filters' }, search, rule, severity, priority, status);
  return html('aside', { class: 'findings', 'aria-label': 'Findings' }, filters, results);
}

function choice(
  label: string,
  any: string,
  findings: readonly FindingData[],
  key: 'rule' | 'severity' | 'priority',
): HTMLSelectElement {
  const options = [...groupBy(findings, (finding) => finding[key])].map(([value, { length }]) =>
    html('option', { value }, `${value} (${length})`),
  );
  return html('select', { 'aria-label': label }, html('option', { value: '' }, any), ...options);
}

function diagnostics(store: Store, className: string, title: string, rows: readonly (Problem | Notice)[]): Child {
  if (rows.length === 0) return undefined;

  return html('details', { class: `diagnostics ${className}` }, html('summary', {}, title), placeList(store, rows, 10));
}
