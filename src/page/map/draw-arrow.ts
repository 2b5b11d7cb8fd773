import { classes, svg } from '../dom.js';
import type { Point } from '../layout/geometry.js';
import type { Import } from '../model.js';
import { count, SCISSORS } from '../words.js';
import type { Arrow } from './scene.js';

const HEAD_LENGTH = 7;

export function drawArrow({ imports, look, route, isSideways }: Arrow, extraClass?: string): SVGGElement {
  const [before, tip] = [route.at(-2)!, route.at(-1)!];
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  // The line stops short, or a thick one would blunt the tip.
  const end = { x: tip.x - Math.cos(angle) * (HEAD_LENGTH - 1), y: tip.y - Math.sin(angle) * (HEAD_LENGTH - 1) };
  const d = pathOf([...route.slice(0, -1), end], isSideways);
  const thickness = Math.min(3.6, (look.cuts > 0 ? 1.6 : 1.1) + Math.log10(imports.length) * 1.1);
  const spread = 2.6 + thickness * 0.7;
  const { from, to } = imports[0]!;
  return svg(
    'g',
    { class: classes('arrow', look.role, look.kind, extraClass), 'data-from': from.path, 'data-to': to.path },
    svg('title', {}, describe(imports)),
    svg('path', { class: 'reach', d }),
    svg('path', { class: 'line', d, 'stroke-width': thickness.toFixed(1) }),
    svg('path', {
      class: 'head',
      d: `M0 0L${-HEAD_LENGTH - 1} ${-spread}V${spread}z`,
      transform: `translate(${text(tip)}) rotate(${Math.round((angle * 180) / Math.PI)})`,
    }),
    look.cuts > 0 && drawScissors(route, look.cuts),
  );
}

/** They sit in the middle of the route, which is on the line both for a straight run and for a bend. */
function drawScissors(route: readonly Point[], cuts: number): SVGElement {
  const [a, b] = [route[route.length / 2 - 1]!, route[route.length / 2]!];
  const width = cuts > 1 ? 26 + String(cuts).length * 7 : 18;
  return svg(
    'g',
    { class: 'scissors', transform: `translate(${text({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 })})` },
    svg('rect', { x: -width / 2, y: -9, width, height: 18, rx: 9 }),
    svg('text', { y: 4 }, cuts > 1 ? `${SCISSORS} ${cuts}` : SCISSORS),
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
