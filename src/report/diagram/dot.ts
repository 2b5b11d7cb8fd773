import type { EdgeKind } from '../../model/edge-kinds.js';
import { edgeColour, edgeLabel, isBold, nodeLabel, PLAIN_COLOURS, RISK_COLOURS } from './appearance.js';
import type { Diagram } from './diagram.js';

const LINE_STYLES: Readonly<Record<EdgeKind, string | undefined>> = { load: undefined, lazy: 'dashed', type: 'dotted' };

export function toDot(diagram: Diagram): string {
  const names = graphvizNames(diagram);
  const { line, fill, text } = PLAIN_COLOURS;
  const font = { fontname: 'Helvetica', fontcolor: text };
  const statements = [
    'rankdir=LR',
    `node${attributes({ shape: 'box', style: 'rounded,filled', height: '0.3', color: line, fillcolor: fill, ...font, fontsize: '11' })}`,
    `edge${attributes({ color: line, arrowsize: '0.7', ...font, fontsize: '9' })}`,
    ...diagram.nodes.map(({ id, risk }) => {
      const colours = risk && RISK_COLOURS[risk];
      return `"${names.get(id)}"${attributes({ color: colours?.line, fillcolor: colours?.fill })}`;
    }),
    ...diagram.edges.map(
      (edge) =>
        `"${names.get(edge.from)}" -> "${names.get(edge.to)}"${attributes({
          label: edgeLabel(edge),
          style: LINE_STYLES[edge.kind],
          color: edgeColour(edge),
          penwidth: isBold(edge) ? '2' : undefined,
        })}`,
    ),
  ];
  return `digraph imports {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

/** For each node a distinct name that may stand between quotes, and that Graphviz draws as the node's label. */
export function graphvizNames({ nodes }: Diagram): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    nodes.map((node) => {
      // Graphviz decodes entities in labels, then backslash escapes. It keeps names that start with % for itself.
      let name = nodeLabel(node)
        .replaceAll('\\', '\\\\')
        .replace(/["&<>]|^%/g, (character) => `&#${character.codePointAt(0)};`);
      // Files that differ only in control characters have the same label.
      while (taken.has(name)) name += ' ';
      taken.add(name);
      return [node.id, name];
    }),
  );
}

function attributes(values: Record<string, string | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value);
  return given.length > 0 ? ` [${given.map(([name, value]) => `${name}="${value}"`).join(', ')}]` : '';
}
