// Builds elements. Strings only ever become text nodes and attribute values, never markup.
import { printable } from '../../printable.js';

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

export const PAGE_SIZE = 60;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElement(tag), attributes), children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), children);
}

/** Replaces the element's children. */
export function fill<Target extends Element>(element: Target, children: readonly Child[]): Target {
  element.replaceChildren();
  const wraps = element instanceof HTMLElement && !(element instanceof HTMLOptionElement);
  for (const child of children) {
    if (typeof child === 'string') element.append(...(wraps ? breakable(printable(child)) : [printable(child)]));
    else if (child) element.append(child);
  }
  return element;
}

/** Lets a long path wrap after a slash, not in the middle of a name. */
function breakable(text: string): (Node | string)[] {
  return text.split(/(?<=\w\/)/).flatMap((part, index) => (index > 0 ? [document.createElement('wbr'), part] : [part]));
}

function withAttributes<Target extends Element>(element: Target, attributes: Attributes): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  return element;
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', onClick);
  return element;
}

/** A list that draws its first rows, and more on demand, so that thousands cost nothing. */
export function pagedList<Row>(
  className: string,
  rows: readonly Row[],
  draw: (row: Row) => Child[],
  first = PAGE_SIZE,
): HTMLElement {
  const list = html('ul', { class: className });
  const more = button({ class: 'more' }, () =>
    extend(PAGE_SIZE * 2)
      ?.querySelector<HTMLElement>('summary, button')
      ?.focus(),
  );
  const extend = (amount: number): HTMLElement | undefined => {
    const shown = list.childElementCount;
    const added = rows.slice(shown, shown + amount).map((row) => html('li', {}, ...draw(row)));
    list.append(...added);
    const left = rows.length - list.childElementCount;
    if (left === 0) more.remove();
    more.textContent = left > PAGE_SIZE * 2 ? `Show more (${left} left)` : `Show ${left} more`;
    return added[0];
  };
  const element = html('div', {}, list, more);
  extend(rows.length <= first + 2 ? rows.length : first);
  return element;
}
