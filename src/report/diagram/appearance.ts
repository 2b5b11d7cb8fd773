// The words and colours that Mermaid, DOT and images have in common.
import { unique } from '../../base/collections.js';
import { count } from '../../base/wording.js';
import type { Risk } from '../../model/risk.js';
import { printable } from '../printable.js';
import type { DiagramEdge, DiagramNode } from './diagram.js';

export const RISK_COLOURS: Readonly<Record<Risk, { line: string; fill: string }>> = {
  breaks: { line: '#cf222e', fill: '#ffe3e0' },
  fragile: { line: '#b26a00', fill: '#fff0cc' },
  deferred: { line: '#2563c9', fill: '#deebff' },
};
export const PLAIN_COLOURS = { line: '#768191', fill: '#f6f8fa', text: '#1c2330' } as const;
const CUT_COLOUR = '#b0189b';
const UNIT_CYCLE_COLOUR = '#6f42c1';

export function nodeLabel({ id, files }: DiagramNode): string {
  return printable(id.endsWith('/') ? `${id} (${count(files, 'file')})` : id);
}

/** It holds an import that should go. */
export function isBold({ imports }: DiagramEdge): boolean {
  return imports.some(({ step, direction }) => step !== undefined || direction === 'against');
}

/** Empty for a plain import of one file by another. */
export function edgeLabel({ from, to, kind, imports }: DiagramEdge): string {
  const steps = unique(imports.flatMap(({ step }) => step ?? [])).sort((a, b) => a - b);
  const against = imports.filter(({ direction }) => direction === 'against').length;
  const isBundle = from.endsWith('/') || to.endsWith('/');
  const words = [
    isBundle ? String(imports.length) : '',
    kind === 'load' ? '' : kind,
    steps.length === 0 ? '' : `step ${steps.join('/')}`,
    against === 0 ? '' : isBundle ? `against ${against}` : 'against',
  ];
  return words.filter(Boolean).join(', ');
}

/** Nothing where the default will do. */
export function edgeColour({ imports, risk }: DiagramEdge): string | undefined {
  if (imports.some(({ step }) => step !== undefined)) return CUT_COLOUR;
  if (risk) return RISK_COLOURS[risk].line;
  return imports.some(({ direction }) => direction) ? UNIT_CYCLE_COLOUR : undefined;
}
