import { classes, svg } from '../dom.js';
import { isFolder } from '../tree.js';
import { CHEVRON_WIDTH, PADDING } from './captions.js';
import type { Box } from './scene.js';
import { drawCutMark, sizeOfMark } from './cut-marks.js';

const HEADER_HEIGHT = 30;

/** The background of an open folder, which lies under the arrows in it. */
export function drawFrame({ x, y, width, height, item }: Box): SVGElement {
  return svg('rect', { class: classes('frame', item.trail.length % 2 === 0 && 'even'), x, y, width, height, rx: 10 });
}

/** A file, a closed folder, or the header of an open one. */
export function drawBox({ x, y, width, height, item, caption, isOpen, hiddenSteps }: Box): SVGGElement {
  const { title, detail, badge, badgeWidth, hasErrors, risk, opens } = caption;
  const left = PADDING + (opens ? CHEVRON_WIDTH : 0);
  const line = detail ? 15 : isOpen ? 16 : 14;
  const description = [
    isFolder(item) ? `Folder ${item.path}` : item.path,
    isFolder(item) && detail,
    risk && `cycle risk: ${risk}`,
    badge && `findings: ${badge}`,
  ]
    .filter(Boolean)
    .join(', ');
  const badgeLeft = width - PADDING + 3 - badgeWidth;
  return svg(
    'g',
    {
      class: classes('box', isFolder(item) ? 'folder' : 'file', isOpen ? 'open' : risk, item.isNew && 'new'),
      transform: `translate(${Math.round(x)} ${Math.round(y)})`,
      role: 'button',
      tabindex: -1,
      'aria-expanded': opens && String(isOpen),
      'data-path': item.path,
    },
    svg('title', {}, description),
    svg('rect', { class: 'body', width, height: isOpen ? HEADER_HEIGHT : height, rx: isOpen ? 10 : 6 }),
    opens && svg('path', { class: 'chevron', d: isOpen ? `M10 ${line - 2}l4 4 4-4` : `M12 ${line - 4}l4 4-4 4` }),
    svg('text', { class: 'title', x: left, y: line + 4.5 }, title),
    detail !== '' && svg('text', { class: 'detail', x: left, y: 33 }, detail),
    hiddenSteps.length > 0 && drawCutMark({ x: -8, y: -11, ...sizeOfMark(hiddenSteps) }, hiddenSteps),
    badge !== '' &&
      svg(
        'g',
        { class: classes('badge', hasErrors && 'error') },
        svg('rect', { x: badgeLeft, y: line - 8, width: badgeWidth, height: 16, rx: 8 }),
        svg('text', { x: badgeLeft + badgeWidth / 2, y: line + 4 }, badge),
      ),
  );
}
