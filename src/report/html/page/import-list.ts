import { button, html, pagedList, type Child } from './dom.js';
import { placeLink } from './links.js';
import type { Import } from './model.js';
import type { Store } from './store.js';
import type { Item } from './tree.js';
import { SCISSORS } from './words.js';

const VERBS: Readonly<Record<Import['syntax'], string>> = {
  import: 'imports',
  're-export': 're-exports',
  require: 'requires',
  dynamic: 'imports',
  'type-query': 'imports',
};
const KIND_TAGS: Readonly<Record<Import['kind'], string>> = { load: '', lazy: 'lazy', type: 'types only' };
const FIRST_ROWS = 25;

interface ListOptions {
  /** A file that the rows need not name. */
  known?: Item;
  /** For a narrow place: one row at first, and paths from their last folder on. */
  isBrief?: boolean;
}

/** Those that should go come first. */
export function importList(store: Store, imports: readonly Import[], options: ListOptions = {}): HTMLElement {
  const stays = ({ cut, direction }: Import): number => Number(!cut && direction !== 'against');
  const sorted = imports.toSorted((a, b) => stays(a) - stays(b));
  return pagedList('imports', sorted, (each) => row(store, each, options), options.isBrief ? 1 : FIRST_ROWS);
}

function row(
  store: Store,
  { from, to, line, kind, syntax, specifier, names, cycle, cut, direction, replaces }: Import,
  { known, isBrief }: ListOptions,
): Child[] {
  const link = ({ path }: Item, at?: number): HTMLElement =>
    placeLink(store, path, at, isBrief ? path.split('/').slice(-2).join('/') : path);
  const carried = names.map((name) => html('code', { class: 'name' }, name === '*' ? '* (everything)' : name));
  return [
    html(
      'div',
      { class: 'ends' },
      from === known
        ? !from.isNew && html('span', { class: 'place muted' }, `line ${line}`)
        : link(from, from.isNew ? undefined : line),
      to !== known && html('span', { class: 'muted' }, '→'),
      to !== known && link(to),
      kind !== 'load' && html('span', { class: 'tag' }, KIND_TAGS[kind]),
      cut &&
        !isBrief &&
        button(
          { class: 'tag cut', title: cut.suggestion.title },
          () => store.showCycle(cycle, cut),
          `${SCISSORS} step ${cut.rank}`,
        ),
      direction === 'against' && html('span', { class: 'tag against' }, 'against the main direction'),
      replaces && html('span', { class: 'tag new' }, 'new'),
    ),
    html(
      'div',
      { class: 'carried' },
      html('span', { class: 'muted' }, VERBS[syntax]),
      ...carried,
      !replaces && names.length > 0 && html('span', { class: 'muted' }, 'from'),
      replaces
        ? html(
            'span',
            { class: 'muted' },
            from.isNew ? `in place of ${replaces.from.name}` : `directly, not from ${replaces.to.path}`,
          )
        : html('code', {}, `'${specifier}'`),
    ),
  ];
}
