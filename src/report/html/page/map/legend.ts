import { RISKS } from '../../../../model/risk.js';
import { html, type Child } from '../dom.js';
import type { State } from '../store.js';
import { count, RISK_MEANINGS, SCISSORS } from '../words.js';
import type { Scene } from './scene.js';

/** Explains only what is on the map. */
export function drawLegend({ boxes, arrows, stacks, implied }: Scene, { isAfterCuts }: State): Child[] {
  const entry = (sample: string, text: string, title?: string): HTMLElement =>
    html('span', { title }, html('i', { class: `sample ${sample}` }), text);
  const has = (feature: string): boolean =>
    arrows.some(({ style }) => style.role === feature || style.kind === feature);
  return [
    isAfterCuts && html('strong', {}, 'After the cuts: the imports that the plans remove are gone.'),
    entry('line', 'imports'),
    has('lazy') && entry('line lazy', 'lazily'),
    has('type') && entry('line type', 'types only'),
    (has('cut') || boxes.some(({ hidesCut }) => hidesCut)) &&
      entry('line cut', `${SCISSORS} step`, 'The step of the plan with this number removes the import.'),
    has('along') && entry('line along', 'package cycle', 'These packages or folders import each other.'),
    has('against') &&
      entry('line against', 'against the main direction', 'Moving these imports dissolves the package cycle.'),
    has('new') && entry('line new', 'new direct import', 'Takes the place of an import through a barrel.'),
    ...RISKS.map(
      (risk) => boxes.some(({ caption }) => caption.risk === risk) && entry(risk, `${risk} cycle`, RISK_MEANINGS[risk]),
    ),
    stacks.length > 0 && entry('stack', 'same arrows', 'An arrow at a stack holds for each box in it.'),
    boxes.some(({ caption }) => caption.badge) && html('span', {}, html('i', { class: 'count' }, 'n'), 'findings'),
    implied > 0 &&
      html(
        'span',
        { class: 'aside', title: 'a → c is left out where a → b → c is drawn. “All arrows” shows it.' },
        `${count(implied, 'implied arrow')} hidden`,
      ),
  ];
}
