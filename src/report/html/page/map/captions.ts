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
  risk?: Risk;
}

/** As in styles/map.css. */
const FONTS = { file: '13px', folder: '600 13px', small: '11px' } as const;
export const PADDING = 10;
export const CHEVRON_WIDTH = 15;
const MAX_TITLE_LENGTH = 44;

export class Captions {
  private readonly ruler = document.createElement('canvas').getContext('2d')!;
  private readonly family = getComputedStyle(document.body).fontFamily;

  constructor(private readonly store: Store) {}

  of(item: Item, isOpen: boolean, commonFolder: string): Caption {
    const { findings, hasErrors, risk, riskAfterCuts } = this.store.model.tally(item);
    const title = shorten(item.packageName ?? (isOpen ? item.path : item.name));
    const detail = isOpen ? '' : this.detailOf(item, commonFolder);
    const badge = findings > 0 && !isOpen ? String(findings) : '';
    const badgeWidth = badge ? Math.max(16, this.measure(badge, FONTS.small) + 9) : 0;
    const titleWidth = this.measure(title, isFolder(item) ? FONTS.folder : FONTS.file) + (badge ? badgeWidth + 6 : 0);
    const textWidth = Math.max(titleWidth, this.measure(detail, FONTS.small));
    return {
      title,
      detail,
      badge,
      badgeWidth,
      hasErrors,
      risk: this.store.state.isAfterCuts ? riskAfterCuts : risk,
      width: Math.ceil(textWidth + 2 * PADDING + (isFolder(item) ? CHEVRON_WIDTH : 0)),
      height: detail ? 42 : 28,
    };
  }

  private detailOf(item: Item, commonFolder: string): string {
    const { group, isAfterCuts } = this.store.state;
    if (!isFolder(item)) return group ? shorten(item.path.slice(commonFolder.length, -item.name.length - 1 || 0)) : '';
    const { filesInCycles } = this.store.model.tally(item);
    const files = count(item.files.length, 'file');
    return filesInCycles === 0 || isAfterCuts ? files : `${files}, ${filesInCycles} in cycles`;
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
