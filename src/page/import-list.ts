import { html, pagedList, type Child } from './dom.js';
import { placeLink } from './links.js';
import type { Import } from './model.js';
import type { Store } from './store.js';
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

/** Cuts come first. */
export function importList(store: Store, imports: readonly Import[]): HTMLElement {
  const sorted = imports.toSorted((a, b) => Number(!a.cut) - Number(!b.cut));
  return pagedList('imports', sorted, (each) => row(store, each), FIRST_ROWS);
}

function row(store: Store, { from, to, line, kind, syntax, specifier, names, cut, replaces }: Import): Child[] {
  const carried = names.map((name) => html('code', { class: 'name' }, name === '*' ? '* (everything)' : name));
  return [
    html(
      'div',
      { class: 'ends' },
      placeLink(store, from.path, line),
      html('span', { class: 'muted' }, '→'),
      placeLink(store, to.path),
      kind !== 'load' && html('span', { class: 'tag' }, KIND_TAGS[kind]),
      cut && html('span', { class: 'tag cut' }, `${SCISSORS} cut`),
      replaces && html('span', { class: 'tag new' }, 'new'),
    ),
    html(
      'div',
      { class: 'carried' },
      html('span', { class: 'muted' }, VERBS[syntax]),
      ...carried,
      !replaces && names.length > 0 && html('span', { class: 'muted' }, 'from'),
      replaces
        ? html('span', { class: 'muted' }, `directly, not through ${replaces.to.path}`)
        : html('code', {}, `'${specifier}'`),
    ),
    cut && cut.advice !== '' && html('p', { class: 'advice' }, cut.advice),
  ];
}
