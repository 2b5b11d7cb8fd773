// A selection as boxes and arrows: what every format of `archlint graph` writes.
import { compareText, getOrCreate, groupBy } from '../../base/collections.js';
import type { EntryReason } from '../../graph/types.js';
import { byStrength, type EdgeKind } from '../../model/edge-kinds.js';
import { graver, type Direction, type Risk } from '../../model/risk.js';
import { directionsIn, keyOfEdge, keyOfImport, type CycleData, type UnitCycleData } from '../../model/cycle-data.js';
import { importRecord, type ImportRecord } from '../../graph/import-record.js';
import type { Cycles } from './marked-groups.js';
import type { Selection } from './select.js';

export interface DiagramNode {
  /** A root-relative file, or a folder with a slash at the end. */
  id: string;
  files: number;
  entry?: EntryReason;
  /** Of the riskiest cycle that one of its files is in. */
  risk?: Risk;
}

/** All the imports from one node to another. */
export interface DiagramEdge {
  from: string;
  to: string;
  /** The strongest among the imports. */
  kind: EdgeKind;
  /** Of the riskiest cycle that one of the imports lies on. */
  risk?: Risk;
  /** `cut` if it is one of the fewest to cut. `step` is the rank of the step of the plan that removes it. */
  imports: (ImportRecord & { cut: boolean; step?: number; direction?: Direction })[];
}

export interface Diagram {
  nodes: DiagramNode[];
  edges: DiagramEdge[];
  /** The groups that have a file in the diagram, each whole. */
  cycles: Pick<CycleData, 'files' | 'risk'>[];
  /** Absent where there is none. */
  packageCycles?: Pick<UnitCycleData, 'units'>[];
}

/** Files that lie in a folder `depth` levels down, or deeper, become one node for that folder. */
export function diagramOf(
  { modules, edges }: Selection,
  { ofFiles: cycles, ofUnits }: Cycles,
  depth = Infinity,
): Diagram {
  const idOf = (file: string): string => {
    const parts = file.split('/');
    return parts.length > depth ? `${parts.slice(0, depth).join('/')}/` : file;
  };
  const riskOfFile = new Map(cycles.flatMap(({ files, risk }) => files.map((file) => [file, risk])));
  const riskOfImport = new Map(cycles.flatMap(({ imports, risk }) => imports.map((key) => [keyOfImport(key), risk])));
  const cuts = new Set(cycles.flatMap((cycle) => cycle.cuts.map(keyOfImport)));
  const ranks = new Map(
    cycles.flatMap(({ steps }) =>
      steps.flatMap(({ imports }, index) => imports.map((key) => [keyOfImport(key), index + 1])),
    ),
  );
  const directions = directionsIn(ofUnits);

  const nodes = new Map<string, DiagramNode>();
  for (const { file, entry } of modules) {
    const id = idOf(file);
    const node = getOrCreate(nodes, id, (): DiagramNode => ({ id, files: 0, entry: id === file ? entry : undefined }));
    node.files++;
    node.risk = graver(node.risk, riskOfFile.get(file));
  }

  const drawn = edges.filter(({ from, to }) => idOf(from.file) !== idOf(to.file) || idOf(from.file) === from.file);
  const bundles = groupBy(drawn, ({ from, to }) => `${idOf(from.file)}\0${idOf(to.file)}`);
  const arrows = [...bundles.values()].map((bundle): DiagramEdge => ({
    from: idOf(bundle[0]!.from.file),
    to: idOf(bundle[0]!.to.file),
    kind: bundle.toSorted(byStrength)[0]!.kind,
    risk: bundle.map((edge) => riskOfImport.get(keyOfEdge(edge))).reduce(graver),
    imports: bundle.map((edge) => ({
      ...importRecord(edge),
      cut: cuts.has(keyOfEdge(edge)),
      step: ranks.get(keyOfEdge(edge)),
      direction: directions.get(keyOfEdge(edge)),
    })),
  }));

  const shown = new Set(modules.map(({ file }) => file));
  const packageCycles = ofUnits
    .filter(({ imports }) => imports.some(({ from }) => shown.has(from)))
    .map(({ units }) => ({ units }));
  return {
    nodes: [...nodes.values()],
    edges: arrows.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to)),
    cycles: cycles
      .filter(({ files }) => files.some((file) => shown.has(file)))
      .map(({ files, risk }) => ({ files, risk })),
    ...(packageCycles.length > 0 && { packageCycles }),
  };
}
