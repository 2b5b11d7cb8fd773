// The panel under the map that tells about the selected arrow, file or folder.
import { button, fill, html, type Child } from './dom.js';
import { importList } from './import-list.js';
import type { Import } from './model.js';
import type { Store } from './store.js';
import { contains, isFolder, type Item } from './tree.js';
import { count, RISK_MEANINGS } from './words.js';

interface Content {
  heading: Child[];
  columns: HTMLElement[];
}

/** `onLeave` is called when the panel drops the element that has the focus. */
export function createInspector(store: Store, onLeave: () => void): HTMLElement {
  const panel = html('section', { class: 'inspector', 'aria-label': 'Selection', hidden: true });
  store.subscribe((changed) => {
    if (!changed('selection', 'isAfterCuts', 'showsTypes', 'group')) return;
    const { selection } = store.state;
    if (panel.contains(document.activeElement)) onLeave();
    panel.hidden = !selection;
    if (!selection) return panel.replaceChildren();
    const { heading, columns } = selection.item
      ? aboutItem(store, selection.item)
      : aboutArrow(store, selection.imports);
    const close = button({ class: 'close', 'aria-label': 'Close' }, () => store.update({ selection: undefined }), '×');
    fill(panel, [html('header', {}, ...heading, close), html('div', { class: 'columns' }, ...columns)]);
  });
  return panel;
}

function aboutArrow(store: Store, imports: readonly Import[]): Content {
  const end = (side: 'from' | 'to'): string => {
    const common = imports[0]![side].trail.findLast((item) => imports.every((each) => contains(item, each[side])));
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
  const { model, state } = store;
  const imports = store.imports();
  const column = (title: string, near: 'from' | 'to', far: 'from' | 'to'): HTMLElement => {
    const crosses = (each: Import): boolean =>
      contains(item, each[near]) && (each[far] === item || !contains(item, each[far]));
    const rows = imports.filter(crosses);
    const hidden = state.showsTypes
      ? 0
      : model.imports.filter((each) => each.kind === 'type' && !each.group && !each.direction && crosses(each)).length;
    const aside = hidden > 0 && html('span', {}, ` and ${hidden} of types only`);
    return html('div', {}, html('h3', {}, `${title} (${rows.length})`, aside), importList(store, rows, item));
  };
  const group = model.groups.find(({ files }) => files.includes(item));
  const findings = model.data.findings.filter((finding) => model.concerns(finding, item)).length;
  return {
    heading: [
      html('h2', {}, item.path),
      group &&
        button(
          { class: `tag ${group.risk}`, title: `${RISK_MEANINGS[group.risk]} Click to see the cycle.` },
          () => store.update({ group }, item),
          `in a ${group.risk} cycle of ${count(group.files.length, 'file')}`,
        ),
      group?.unsafeEntries.includes(item) && html('span', { class: 'tag breaks' }, 'fails if loaded first'),
      findings > 0 &&
        button({ class: 'tag' }, () => store.update({ findingsIn: item }), `show ${count(findings, 'finding')}`),
    ],
    columns: [column('Imports', 'from', 'to'), column('Imported by', 'to', 'from')],
  };
}
