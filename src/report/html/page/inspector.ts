// The panel under the map that tells about the selected arrow, file or folder.
import { button, fill, html, type Child } from './dom.js';
import { importList } from './import-list.js';
import type { Cycle, Import } from './model.js';
import { nameOf } from './names.js';
import type { Store } from './store.js';
import { commonItem, contains, isFolder, type Item } from './tree.js';
import { count } from './words.js';

const MAX_CYCLE_TAGS = 3;

interface Content {
  heading: Child[];
  columns: HTMLElement[];
}

export function createInspector(store: Store): HTMLElement {
  const panel = html('section', { class: 'inspector', 'aria-label': 'Selection' });
  store.subscribe((changed) => {
    if (!changed('selected', 'arrow', 'isAfter', 'showsTypes', 'cycle', 'step', 'isWhole')) return;
    const { selected, arrow } = store.state;
    panel.hidden = !selected && !arrow;
    if (panel.hidden) return panel.replaceChildren();
    const { heading, columns } = selected ? aboutItem(store, selected) : aboutArrow(store, store.view.chosen);
    const close = button({ class: 'close', 'aria-label': 'Close' }, () => store.select(), '×');
    fill(panel, [
      html('header', {}, html('div', {}, ...heading), close),
      html('div', { class: 'columns' }, ...columns),
    ]);
  });
  return panel;
}

function aboutArrow(store: Store, imports: readonly Import[]): Content {
  const end = (side: 'from' | 'to'): string => {
    const common = commonItem(imports.map((each) => each[side]));
    const files = count(new Set(imports.map((each) => each[side])).size, 'file');
    return !common ? files : isFolder(common) ? `${files} in ${common.path}` : common.path;
  };
  return {
    heading: [
      html('h2', {}, `${end('from')} → ${end('to')}`),
      html('span', { class: 'muted' }, count(imports.length, 'import')),
    ],
    columns: [html('div', {}, importList(store, imports))],
  };
}

function aboutItem(store: Store, item: Item): Content {
  const { model, state, view } = store;
  const column = (title: string, near: 'from' | 'to', far: 'from' | 'to'): HTMLElement => {
    const crosses = (each: Import): boolean =>
      contains(item, each[near]) && (each[far] === item || !contains(item, each[far]));
    const rows = view.imports.filter(crosses);
    const hidden = state.showsTypes
      ? 0
      : model.imports.filter((each) => each.kind === 'type' && !each.cycle && !each.direction && crosses(each)).length;
    const aside = hidden > 0 && html('span', {}, ` and ${hidden} of types only`);
    return html(
      'div',
      {},
      html('h3', {}, `${title} (${rows.length})`, aside),
      importList(store, rows, { known: item }),
    );
  };
  const isOn = ({ risk, members }: Cycle): boolean =>
    risk ? members.some((file) => contains(item, file) && !view.freed.has(file)) : members.includes(item);
  const cycles = model.cycles.filter(isOn);
  const tagOf = (cycle: Cycle): HTMLElement => {
    const left = cycle.members.filter((member) => !view.freed.has(member));
    return button(
      { class: `tag ${cycle.risk ?? 'against'}`, title: `Show the cycle: ${nameOf(cycle)}` },
      () => store.showCycle(cycle),
      cycle.risk
        ? `${isFolder(item) ? '' : 'in a '}${cycle.risk} cycle of ${count(left.length, 'file')}`
        : 'in a package cycle',
    );
  };
  // The order of loading is known for today's code only.
  const isUnsafe = !state.isAfter && cycles.some(({ unsafeEntries }) => unsafeEntries.includes(item));
  const freedBy = view.made.find(({ freed }) => freed.includes(item));
  const { findings } = model.tally(item);
  return {
    heading: [
      html('h2', {}, item.path),
      ...cycles.slice(0, MAX_CYCLE_TAGS).map(tagOf),
      cycles.length > MAX_CYCLE_TAGS && html('span', { class: 'muted' }, `and ${cycles.length - MAX_CYCLE_TAGS} more`),
      isUnsafe && html('span', { class: 'tag breaks' }, 'fails if loaded first'),
      freedBy && html('span', { class: 'tag new' }, `freed by step ${freedBy.rank}`),
      item.isNew && html('span', { class: 'tag new' }, 'new file; it may import more'),
      findings > 0 && button({ class: 'tag' }, () => store.showFindings(item), `show ${count(findings, 'finding')}`),
    ],
    columns: [column('Imports', 'from', 'to'), column('Imported by', 'to', 'from')],
  };
}
