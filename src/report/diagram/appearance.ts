// The words and colours that Mermaid, DOT and images have in common.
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
export const CUT_COLOUR = '#b0189b';

export function nodeLabel({ id, files }: DiagramNode): string {
  return printable(id.endsWith('/') ? `${id} (${count(files, 'file')})` : id);
}

export function hasCut({ imports }: DiagramEdge): boolean {
  return imports.some(({ cut }) => cut);
}

/** Empty for a plain import of one file by another. */
export function edgeLabel({ from, to, kind, imports }: DiagramEdge): string {
  const cuts = imports.filter(({ cut }) => cut).length;
  const isBundle = from.endsWith('/') || to.endsWith('/');
  const words = [
    isBundle ? String(imports.length) : '',
    kind === 'load' ? '' : kind,
    cuts === 0 ? '' : isBundle ? `cut ${cuts}` : 'cut',
  ];
  return words.filter(Boolean).join(', ');
}

/** Nothing where the default will do. */
export function edgeColour(edge: DiagramEdge): string | undefined {
  return hasCut(edge) ? CUT_COLOUR : edge.risk && RISK_COLOURS[edge.risk].line;
}
