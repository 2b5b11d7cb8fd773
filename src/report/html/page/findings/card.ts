import type { FrameLine } from '../../../code-frame.js';
import type { FindingData } from '../../data.js';
import { button, classes, html, pagedList, type Child } from '../dom.js';
import { placeList } from '../links.js';
import type { Store } from '../store.js';
import { commandOf, detailsOf } from '../suggestion.js';

const FIRST_ROWS = 4;

/** Its body is built when it is first opened. */
export function findingCard(store: Store, finding: FindingData, isOpen: boolean): HTMLDetailsElement {
  const { rule, severity, priority, file, line, message } = finding;
  const cycle = store.model.cycles.find((each) => each.finding === finding);
  const summary = html(
    'summary',
    {},
    html(
      'span',
      { class: 'kind' },
      html('span', { class: `severity ${severity}` }, severity),
      html('span', { class: 'rule' }, rule),
      priority !== 'normal' &&
        html('span', { class: classes('tag', priority === 'high' && 'breaks') }, `${priority} priority`),
      cycle?.risk && html('span', { class: `tag ${cycle.risk}` }, cycle.risk),
    ),
    html('span', { class: 'message' }, message),
    html('span', { class: 'place muted' }, `${file}:${line}`),
  );
  const card = html('details', { class: 'finding', open: isOpen }, summary);
  const item = store.model.items.get(file);
  const show = cycle
    ? button({}, () => store.showCycle(cycle), cycle.risk ? 'Show the cycle' : 'Show on the map')
    : item && button({}, () => store.reveal(item), 'Show on the map');
  const complete = (): void => {
    if (card.childElementCount === 1) card.append(html('div', { class: 'body' }, show, ...body(store, finding)));
  };
  if (isOpen) complete();
  card.addEventListener('toggle', complete);
  return card;
}

function body(store: Store, { rule, frame, related, suggestions }: FindingData): Child[] {
  const description = store.model.data.rules.find(([name]) => name === rule)?.[1];
  return [
    frame.length > 0 && html('pre', { class: 'frame' }, html('code', {}, ...frame.map(frameLine))),
    suggestions.length > 0 && html('h3', {}, 'Suggestions'),
    suggestions.length > 0 &&
      pagedList('suggestions', suggestions, (one) => [one.title, commandOf(one), ...detailsOf(one)], FIRST_ROWS),
    related.length > 0 && html('h3', {}, 'Evidence'),
    related.length > 0 && placeList(store, related, FIRST_ROWS),
    description && html('p', { class: 'muted about' }, `${rule}: ${description}`),
  ];
}

function frameLine({ number, text, mark }: FrameLine): HTMLElement {
  const end = mark ? mark.start + mark.length : 0;
  const parts = mark
    ? [text.slice(0, mark.start), html('mark', {}, text.slice(mark.start, end)), text.slice(end)]
    : [text];
  return html('span', { class: classes('line', mark && 'marked'), 'data-line': number }, ...parts);
}
