import { fill, html } from '../dom.js';
import type { Model } from '../model.js';
import type { Store } from '../store.js';
import type { Item } from '../tree.js';

const MAX_SUGGESTIONS = 15;

export function createFinder(store: Store, focusMap: () => void): HTMLElement {
  const suggestions = html('datalist', { id: 'paths' });
  const input = html('input', {
    id: 'find-file',
    type: 'search',
    list: 'paths',
    placeholder: 'Find a file',
    'aria-label': 'Find a file',
    autocomplete: 'off',
  });
  const go = (): void => {
    const [best] = matches(store.model, input.value);
    if (!best) return;
    input.value = '';
    store.reveal(best);
    focusMap();
  };
  input.addEventListener('input', (event) => {
    const found = matches(store.model, input.value);
    input.ariaInvalid = String(found.length === 0 && input.value.trim() !== '');
    fill(
      suggestions,
      found.map(({ path, packageName }) =>
        html('option', { value: packageName?.includes(input.value) ? packageName : path }),
      ),
    );
    const wasPicked = !(event instanceof InputEvent) || event.inputType === 'insertReplacementText';
    if (wasPicked) go();
  });
  input.addEventListener('keydown', (event) => event.key === 'Enter' && go());
  return html('span', { class: 'finder' }, input, suggestions);
}

/** Takes a path as an import, a stack trace or a report writes it, or a package's name. The best comes first. */
function matches({ items }: Model, text: string): Item[] {
  const written = text
    .trim()
    .toLowerCase()
    .replaceAll('\\', '/')
    .replace(/^(\.*\/)+|(:\d*){1,2}$|\/$/g, '');
  if (written === '') return [];
  // An absolute path ends in the path of a file.
  const whole = [...items.keys()].filter((path) => written.endsWith(`/${path.toLowerCase()}`));
  const isAbsolute = /^\s*(\w+:)?[\\/]/.test(text);
  const query = (isAbsolute && whole.sort((a, b) => b.length - a.length)[0]?.toLowerCase()) || written;
  // An import of a.ts may say a.js, or have no extension.
  const stemOf = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, '');
  const tests: ((name: string) => boolean)[] = [
    (name): boolean => name === `/${query}`,
    (name): boolean => name.endsWith(`/${query}`),
    (name): boolean => stemOf(name).endsWith(`/${stemOf(query)}`),
    (name): boolean => name.includes(`/${query}`),
    (name): boolean => name.includes(query),
  ];
  const rankOf = ({ path, trail }: Item): number => {
    const home = trail.findLast(({ packageName }) => packageName !== undefined);
    const names = [path, home ? home.packageName + path.slice(home.path.length) : path].map(
      (name) => `/${name.toLowerCase()}`,
    );
    return tests.findIndex((test) => names.some(test));
  };
  const ranked = [...items.values()].map((item) => ({ item, rank: item.isNew ? -1 : rankOf(item) }));
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.item.path.length - b.item.path.length)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ item }) => item);
}
