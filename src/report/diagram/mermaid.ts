import { groupBy } from '../../base/collections.js';
import { RISKS } from '../../model/risk.js';
import { edgeColour, edgeLabel, isBold, nodeLabel, PLAIN_COLOURS, RISK_COLOURS } from './appearance.js';
import type { Diagram, DiagramEdge } from './diagram.js';

/** Mermaid's default `maxEdges` and `maxTextSize`, past which it refuses to draw. */
export const MERMAID_LIMITS = { edges: 500, characters: 50_000 } as const;

export function toMermaid({ nodes, edges }: Diagram): string {
  const names = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const lines = [
    ...nodes.map((node) => `${names.get(node.id)}["${escape(nodeLabel(node))}"]${node.risk ? `:::${node.risk}` : ''}`),
    ...edges.map((edge) => `${names.get(edge.from)} ${arrow(edge)} ${names.get(edge.to)}`),
    ...RISKS.filter((risk) => nodes.some((node) => node.risk === risk)).map(
      (risk) =>
        `classDef ${risk} fill:${RISK_COLOURS[risk].fill},stroke:${RISK_COLOURS[risk].line},color:${PLAIN_COLOURS.text}`,
    ),
    ...[...groupBy(edges.keys(), (index) => edgeColour(edges[index]!))].flatMap(([colour, indexes]) =>
      colour ? [`linkStyle ${indexes.join(',')} stroke:${colour}`] : [],
    ),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function arrow(edge: DiagramEdge): string {
  const line = isBold(edge) ? '==>' : edge.kind === 'load' ? '-->' : '-.->';
  const label = edgeLabel(edge);
  return label ? `${line}|"${label}"|` : line;
}

/**
 * Quotes are not enough: Mermaid reads HTML, Markdown, formulas, icons and directives inside them. So punctuation
 * becomes entity codes, but for the little that means nothing where it stands.
 */
function escape(label: string): string {
  const special =
    /[^\p{L}\p{N}\p{M}/.@()_ -]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=^\d+)[.)](?= )|^[ -]|(?<=direction) /gu;
  return label.replace(special, (character) => `#${character.codePointAt(0)};`);
}
