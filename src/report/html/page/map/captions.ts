// What a box says, and how much room that takes.
import type { Risk } from '../../../../model/risk.js';
import { printable } from '../../../printable.js';
import type { Size } from '../layout/geometry.js';
import type { Store } from '../store.js';
import { isFolder, type Item } from '../tree.js';
import { count } from '../words.js';

export interface Caption extends Size {
  title: string;
  /** A second line, in small print. */
  detail: string;
  /** The number of findings; empty for none. */
  badge: string;
  badgeWidth: number;
  hasErrors: boolean;
  opens: boolean;
  risk?: Risk;
}

/** As in styles/map.css. */
const FONTS = { file: '13px', folder: '600 13px', small: '11px' } as const;
export const PADDING = 10;
export const CHEVRON_WIDTH = 15;
const MAX_TITLE_LENGTH = 80;

export class Captions {
  private readonly ruler = document.createElement('canvas').getContext('2d')!;
  private readonly family = getComputedStyle(document.body).fontFamily;

  constructor(private readonly store: Store) {}

  of(item: Item, isOpen: boolean, commonFolder: string): Caption {
    const { findings, hasErrors } = this.store.model.tally(item);
    const title = shorten(
      item.packageName ?? (isOpen || (isFolder(item) && this.store.state.cycle) ? item.path : item.name),
    );
    const detail = isOpen ? '' : this.detailOf(item, commonFolder);
    const badge = findings > 0 && !isOpen ? String(findings) : '';
    const badgeWidth = badge ? Math.max(16, this.measure(badge, FONTS.small) + 9) : 0;
    const titleWidth = this.measure(title, isFolder(item) ? FONTS.folder : FONTS.file) + (badge ? badgeWidth + 6 : 0);
    const textWidth = Math.max(titleWidth, this.measure(detail, FONTS.small));
    const opens = this.store.opens(item);
    return {
      opens,
      title,
      detail,
      badge,
      badgeWidth,
      hasErrors,
      risk: this.store.view.inCycles.get(item)?.risk,
      width: Math.ceil(textWidth + 2 * PADDING + (opens ? CHEVRON_WIDTH : 0)),
      height: detail ? 42 : 28,
    };
  }

  private detailOf(item: Item, commonFolder: string): string {
    const { state, view } = this.store;
    if (!isFolder(item)) {
      const folder = item.path.slice(0, -item.name.length - 1);
      return state.cycle
        ? shorten(`${folder}/`.startsWith(commonFolder) ? folder.slice(commonFolder.length) : folder)
        : '';
    }
    const inCycles = view.inCycles.get(item);
    return count(item.files.length, 'file') + (inCycles ? `, ${inCycles.files} in cycles` : '');
  }

  private measure(text: string, font: string): number {
    this.ruler.font = `${font} ${this.family}`;
    return this.ruler.measureText(printable(text)).width;
  }
}

function shorten(text: string): string {
  const characters = [...text];
  if (characters.length <= MAX_TITLE_LENGTH) return text;
  return `${characters.slice(0, MAX_TITLE_LENGTH / 2 - 1).join('')}…${characters.slice(-MAX_TITLE_LENGTH / 2).join('')}`;
}
