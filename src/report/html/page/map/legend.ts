import { RISKS } from '../../../../model/risk.js';
import { html, type Child } from '../dom.js';
import type { State } from '../state.js';
import { isNarrowed } from '../view.js';
import { count, RISK_MEANINGS, SCISSORS } from '../words.js';
import type { Picture } from './picture.js';

type Entry = readonly [selector: string, sample: string, text: string, title?: string];

/** As in styles/map.css, where these keep their colour at a selected box. */
const OTHER = ':not(.cut, .against, .new)';

const ENTRIES: readonly Entry[] = [
  ['.arrow.plain', 'sample line', 'imports'],
  ['.arrow.lazy', 'sample line lazy', 'lazily'],
  ['.arrow.type', 'sample line type', 'types only'],
  [`.arrow.outgoing${OTHER}`, 'sample line outgoing', 'from the selection'],
  [`.arrow.incoming${OTHER}`, 'sample line incoming', 'to the selection'],
  [
    '.cut-mark',
    'sample line cut',
    `${SCISSORS} removed by that step`,
    'The number is its rank in the plan of its cycle.',
  ],
  ['.other-step', 'sample line cut other-step', 'by another step'],
  ['.arrow.along', 'sample line along', 'package cycle', 'These packages or folders import each other.'],
  [
    '.arrow.against',
    'sample line against',
    'against the main direction',
    'Moving these imports dissolves the package cycle.',
  ],
  ['.arrow.new', 'sample line new', 'new import', 'Takes the place of one that a step removes.'],
  ['.box.new', 'sample new', 'new file', 'Its other imports are not drawn.'],
  ...RISKS.map((risk): Entry => [`.${risk}`, `sample ${risk}`, `${risk} cycle`, RISK_MEANINGS[risk]]),
  ['.stack', 'sample stack', 'same arrows', 'An arrow at a stack holds for each box in it.'],
  ['.badge:not(.error)', 'count', 'findings'],
  ['.badge.error', 'count error', 'findings, with an error'],
];

/** Explains what is on the map, and only that. */
export function drawLegend({ element, scene }: Picture, state: State): Child[] {
  const { isAfter, step } = state;
  const made = !step ? 'all steps' : step.rank === 1 ? 'step 1' : `steps 1 to ${step.rank}`;
  return [
    isAfter && html('strong', {}, `With ${made} made`),
    ...ENTRIES.map(
      ([selector, sample, text, title]) =>
        element.querySelector(selector) !== null && html('span', { title }, html('i', { class: sample }), text),
    ),
    isNarrowed(state) && html('span', { class: 'aside' }, 'Only this step, and one way round the cycle'),
    scene.implied > 0 &&
      html(
        'span',
        { class: 'aside', title: 'a → c is left out where a → b → c is drawn. “All arrows” shows it.' },
        `${count(scene.implied, 'implied arrow')} hidden`,
      ),
  ];
}
