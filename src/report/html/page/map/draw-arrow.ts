import { classes, svg } from '../dom.js';
import type { Point, Rect } from '../layout/geometry.js';
import type { Import } from '../model.js';
import { count } from '../words.js';
import type { Arrow } from './scene.js';
import { drawCutMark } from './cut-marks.js';

const HEAD_LENGTH = 7;

export function drawArrow(
  { imports, style, route, isSideways }: Arrow,
  cutMark?: Rect,
  extraClass?: string,
): SVGGElement {
  const [before, tip] = [route.at(-2)!, route.at(-1)!];
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  // The line stops short, or a thick one would blunt the tip.
  const end = { x: tip.x - Math.cos(angle) * (HEAD_LENGTH - 1), y: tip.y - Math.sin(angle) * (HEAD_LENGTH - 1) };
  const d = pathOf([...route.slice(0, -1), end], isSideways);
  const thickness = Math.min(
    3.6,
    (style.role === 'cut' || style.role === 'against' ? 1.6 : 1.1) + Math.log10(imports.length) * 1.1,
  );
  const spread = 2.6 + thickness * 0.7;
  const { from, to } = imports[0]!;
  return svg(
    'g',
    { class: classes('arrow', style.role, style.kind, extraClass), 'data-from': from.path, 'data-to': to.path },
    svg('title', {}, describe(imports)),
    svg('path', { class: 'reach', d }),
    svg('path', { class: 'line', d, 'stroke-width': thickness.toFixed(1) }),
    svg('path', {
      class: 'head',
      d: `M0 0L${-HEAD_LENGTH - 1} ${-spread}V${spread}z`,
      transform: `translate(${text(tip)}) rotate(${Math.round((angle * 180) / Math.PI)})`,
    }),
    cutMark && drawCutMark(cutMark, style.steps),
  );
}

function pathOf(route: readonly Point[], isSideways: boolean): string {
  const steps = route.map((to, index) => {
    const from = route[index - 1];
    if (!from) return `M${text(to)}`;
    if (index % 2 === 1) return `L${text(to)}`;
    const handles = [from, to].map(({ x, y }) =>
      text(isSideways ? { x: (from.x + to.x) / 2, y } : { x, y: (from.y + to.y) / 2 }),
    );
    return `C${handles.join(' ')} ${text(to)}`;
  });
  return steps.join('');
}

function text({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

function describe(imports: readonly Import[]): string {
  if (imports.length > 1) return `${count(imports.length, 'import')}. Click to list them.`;
  const { from, to, line, names } = imports[0]!;
  return `${from.path}:${line} → ${to.path}${names.length > 0 ? `: ${names.join(', ')}` : ''}`;
}
