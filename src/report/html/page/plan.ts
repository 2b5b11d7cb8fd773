// The panel that says what to do about the cycle on the map.
import { button, fill, html, type Child } from './dom.js';
import { importList } from './import-list.js';
import type { Cycle, Step } from './model.js';
import { nameOf } from './names.js';
import type { Store } from './store.js';
import { commandOf, detailsOf } from './suggestion.js';
import { count, RISK_MEANINGS, SCISSORS } from './words.js';

const EFFORTS = { safe: 'safe fix', unsafe: 'unsafe fix', manual: 'by hand' } as const;

export function createPlan(store: Store): HTMLElement {
  const panel = html('aside', { class: 'plan', 'aria-label': 'Plan' });
  store.subscribe((changed) => {
    const { cycle } = store.state;
    panel.hidden = !cycle;
    if (!changed('cycle', 'step')) return;
    const hadFocus = panel.contains(document.activeElement);
    fill(panel, cycle ? drawPlan(store, cycle) : []);
    if (changed('cycle')) panel.scrollTop = 0;
    const current = panel.querySelector<HTMLElement>('[aria-current]');
    // As much of the step as fits, and at least its head.
    for (const part of [current?.parentElement, current]) part?.scrollIntoView({ block: 'nearest' });
    if (hadFocus) current?.focus({ preventScroll: true });
  });
  return panel;
}

function drawPlan(store: Store, cycle: Cycle): Child[] {
  const { risk, finding, steps, members, imports } = cycle;
  const rest = finding.suggestions.filter(({ step }) => step === undefined);
  const against = risk ? [] : imports.filter(({ direction }) => direction === 'against');
  const left = members.length - steps.flatMap(({ freed }) => freed).length;
  const outcome = `${count(steps.length, 'step')}, after which ${left === 0 ? 'no cycle is' : `${count(left, 'file')} ${left === 1 ? 'is' : 'are'}`} left.`;
  return [
    html(
      'header',
      {},
      html('h2', {}, nameOf(cycle)),
      risk
        ? html('p', {}, html('span', { class: `tag ${risk}` }, risk), ` ${RISK_MEANINGS[risk]}`)
        : html('p', {}, finding.message),
    ),
    steps.length > 0 &&
      html(
        'ol',
        {},
        ...steps.map((step) => html('li', { class: 'step' }, ...drawStep(store, step))),
        html('li', {}, stepButton(store, undefined, html('strong', {}, 'The whole plan'), html('span', {}, outcome))),
      ),
    ...rest.map((one) => html('section', {}, one.title, ...detailsOf(one))),
    against.length > 0 &&
      html('section', {}, html('h3', {}, `Imports to remove (${against.length})`), importList(store, against)),
  ];
}

function drawStep(store: Store, step: Step): Child[] {
  const { rank, suggestion, cuts } = step;
  const head = stepButton(
    store,
    step,
    html(
      'span',
      { class: 'kind' },
      html('strong', { class: 'tag cut' }, `${SCISSORS} Step ${rank}`),
      html('span', { class: 'muted' }, `${count(cuts.length, 'import')} · ${EFFORTS[suggestion.fix]}`),
    ),
    html('span', {}, suggestion.title),
  );
  if (store.state.step !== step) return [head];
  const list = importList(store, cuts, { isBrief: true });
  return [
    head,
    html(
      'div',
      { class: 'body' },
      commandOf(suggestion),
      ...detailsOf(suggestion),
      html('h3', {}, 'Imports that go away'),
      list,
    ),
  ];
}

function stepButton(store: Store, step: Step | undefined, ...children: Child[]): HTMLElement {
  const choose = (): void => store.update({ step, selected: undefined, arrow: undefined });
  return button({ 'aria-current': store.state.step === step && 'step' }, choose, ...children);
}
