import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { count } from '../base/wording.js';
import { changedFiles, type Comparison } from '../changes/differences.js';
import { prepareJob } from '../engine/job.js';
import { EDGE_KINDS, type EdgeKind } from '../model/edge-kinds.js';
import type { Problem } from '../model/report.js';
import { diagramOf, type Diagram } from '../report/diagram/diagram.js';
import { toDot } from '../report/diagram/dot.js';
import { rendererFor } from '../report/diagram/image.js';
import { findCycles, findUnitCycles } from '../report/diagram/marked-groups.js';
import { MERMAID_LIMITS, toMermaid } from '../report/diagram/mermaid.js';
import { select, type Query } from '../report/diagram/select.js';
import { printable, printableJson } from '../report/printable.js';
import { deliver, printNote } from './terminal.js';
import { analyseForView, type ProjectFlags } from './view-input.js';

type GraphFormat = 'mermaid' | 'dot' | 'json';

export interface GraphFlags extends ProjectFlags, Comparison {
  format?: GraphFormat;
  output?: string;
  image?: string;
  kinds?: EdgeKind[];
  cycles?: boolean;
  focus?: string;
  distance?: number;
  depth?: number;
  orphans?: boolean;
  leaves?: boolean;
  dependents?: string;
}

const FORMAT_OF_EXTENSION: Readonly<Record<string, GraphFormat>> = {
  '.mmd': 'mermaid',
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
};
const EDGES_THAT_SLOW_GRAPHVIZ = 1500;
const HOW_TO_NARROW = 'Narrow it with a path, --depth, --focus or --cycles.';

export async function runGraph(paths: string[], flags: GraphFlags): Promise<void> {
  checkFlags(flags);
  const render = flags.image === undefined ? undefined : rendererFor(flags.image);
  const centre = flags.focus ?? flags.dependents;
  const given = centre === undefined ? paths : [...paths, centre];
  const job = await prepareJob({ paths: given, config: flags.config, cache: flags.cache });
  const changed = isOfChange(flags) ? await changedFiles(job.root, flags) : undefined;
  const { graph, problems } = await analyseForView(job, given);

  const query: Query = {
    scope: job.scope.slice(0, paths.length),
    kinds: flags.kinds ?? EDGE_KINDS,
    onlyCycles: flags.cycles,
    focus: flags.focus === undefined ? undefined : job.scope.at(-1),
    dependentsOf: flags.dependents === undefined ? undefined : job.scope.at(-1),
    changed,
    distance: flags.distance ?? (centre === undefined ? Infinity : 1),
    onlyOrphans: flags.orphans,
    onlyLeaves: flags.leaves,
  };
  const cycles = {
    ofFiles: findCycles(graph, flags.kinds ?? ['load'], job.config),
    ofUnits: findUnitCycles(graph, job.config),
  };
  const selection = select(graph, cycles, query);
  const format = flags.format ?? FORMAT_OF_EXTENSION[path.extname(flags.output ?? '').toLowerCase()];
  const wantsList = flags.orphans || flags.leaves || flags.dependents !== undefined;

  if (wantsList && !render && (format === undefined || format === 'json')) {
    // A drawing of the dependents has the file that they depend on. A list of them does not.
    const { dependentsOf } = query;
    const modules = selection.modules.filter(({ file }) => dependentsOf === undefined || !isWithin(dependentsOf, file));
    const ids = diagramOf({ modules, edges: [] }, cycles, flags.depth).nodes.map(({ id }) => id);
    deliver(format ? asJson({ files: ids }, problems) : ids.map((id) => `${printable(id)}\n`).join(''), flags.output);
    if (ids.length === 0) printNote('No file matches.');
    if (flags.output !== undefined) printNote(`List written to ${flags.output}.`);
    return;
  }

  const diagram = diagramOf(selection, cycles, flags.depth);
  if (diagram.nodes.length === 0)
    printNote(flags.cycles && cycles.ofFiles.length + cycles.ofUnits.length === 0 ? 'No cycles.' : 'No file matches.');
  if (render && diagram.edges.length > EDGES_THAT_SLOW_GRAPHVIZ) {
    printNote(`Graphviz may take minutes over ${diagram.edges.length} edges. ${HOW_TO_NARROW}`);
  }
  if (render) process.on('unhandledRejection', ignoreBrokenPipe);
  const file = flags.image ?? flags.output;
  deliver(render ? await render(diagram) : write(diagram, format ?? 'mermaid', problems), file);
  if (file !== undefined) {
    printNote(
      `Graph of ${count(diagram.nodes.length, 'node')} and ${count(diagram.edges.length, 'edge')} written to ${file}.`,
    );
  }
}

/** If Graphviz stops before it has read the graph, madge leaves its failed write unhandled, and then reports the cause. */
function ignoreBrokenPipe(error: NodeJS.ErrnoException): void {
  if (!['EPIPE', 'EOF', 'ERR_STREAM_PREMATURE_CLOSE'].includes(error.code ?? '')) throw error;
}

function isOfChange({ staged, since }: Comparison): boolean {
  return !!staged || since !== undefined;
}

function checkFlags(flags: GraphFlags): void {
  const { distance, focus, dependents, cycles, kinds, output } = flags;
  if (distance !== undefined && focus === undefined && dependents === undefined && !isOfChange(flags)) {
    throw new ArchlintError('--distance needs --focus or --dependents, or --since or --staged.');
  }
  if (cycles && kinds && !kinds.includes('load')) {
    throw new ArchlintError(`--cycles always counts load imports. Use --kinds load,${kinds.join(',')}.`);
  }
  if (output !== undefined && /\.(svg|png)$/i.test(output)) {
    throw new ArchlintError(`--output writes text. To draw ${output}, use --image.`);
  }
}

function write(diagram: Diagram, format: GraphFormat, problems: Problem[]): string {
  if (format === 'json') return asJson(diagram, problems);
  if (format === 'dot') return toDot(diagram);
  const text = toMermaid(diagram);
  if (diagram.edges.length > MERMAID_LIMITS.edges || text.length > MERMAID_LIMITS.characters) {
    const limits = `${MERMAID_LIMITS.edges} edges and ${MERMAID_LIMITS.characters} characters`;
    printNote(`This graph is past Mermaid's default limits of ${limits}. ${HOW_TO_NARROW}`);
  }
  return text;
}

function asJson(content: object, problems: Problem[]): string {
  return printableJson({ version: 1, ...content, problems });
}
