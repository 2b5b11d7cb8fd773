// A group as it would be after many automatic cuts at once. One cut alone often frees nothing.
import type { Edge, Module } from '../../graph/types.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { componentsOf, type Group } from '../cycles/groups.js';
import { declaringModules, EFFORT, isAutomatic, loadOf, remedyFor, type Load, type Remedy } from './remedies.js';

export interface Rewire {
  edge: Edge;
  remedy: Remedy;
}

interface Option extends Rewire {
  /** What the file would import instead. */
  targets: Module[];
  /** For a move: what goes into the new file, and that file's number. */
  load?: Load;
  node?: number;
}

/** More than this is a split of the file, which its authors should design. */
const MAX_DECLARATIONS_MOVED = 12;

export class Rewiring {
  private readonly numbers: ReadonlyMap<Module, number>;
  private readonly taken = new Map<Edge, Option>();
  private size: number;

  /** Takes every cut that `--fix` can make, except moves whose new file would be on a cycle itself. */
  constructor(
    graph: AnalysedGraph,
    private readonly group: Group,
    mayCut: (edge: Edge) => boolean = () => true,
  ) {
    this.numbers = new Map(group.modules.map((module, index) => [module, index]));
    this.size = group.modules.length;
    for (const edge of group.edges.filter(mayCut)) {
      const remedy = remedyFor(graph, edge, this.numbers.size, () => true);
      if (!isAutomatic(graph, edge, remedy, () => true)) continue;
      const load = remedy === 'move-declarations' ? loadOf(graph, edge)! : undefined;
      if (load && load.declarations > MAX_DECLARATIONS_MOVED) continue;
      const targets = load?.passedOn ?? (remedy === 'bypass-barrel' ? declaringModules(graph, edge)! : []);
      this.taken.set(edge, { edge, remedy, targets, load, node: load && this.size++ });
    }
    for (let before = Infinity; this.taken.size < before;) {
      before = this.taken.size;
      const { isCyclic } = this.measure();
      for (const { edge, node } of this.taken.values())
        if (node !== undefined && isCyclic(node)) this.taken.delete(edge);
    }
  }

  /** The imports that are cut, and lie on no cycle afterwards. */
  ended(): Set<Edge> {
    const { component } = this.measure();
    const componentOf = (module: Module): number | undefined => component[this.numbers.get(module)!];
    return new Set([...this.taken.keys()].filter(({ from, to }) => componentOf(from) !== componentOf(to)));
  }

  /** Without the cuts that free no file. The most expensive are given up first, and `preferred` ones last. */
  needed(preferred: (edge: Edge) => boolean): Rewire[] {
    const cost = ({ edge, remedy, load, targets }: Option): number =>
      EFFORT[remedy] * 100 + (load?.declarations ?? 0) + targets.length - (preferred(edge) ? 150 : 0);
    let least = this.measure().cyclic;
    for (const option of [...this.taken.values()].sort((a, b) => cost(b) - cost(a))) {
      this.taken.delete(option.edge);
      const { cyclic } = this.measure();
      if (cyclic > least) this.taken.set(option.edge, option);
      else least = cyclic;
    }
    return this.group.edges.flatMap((edge) => this.taken.get(edge) ?? []);
  }

  private measure(): { component: Int32Array; cyclic: number; isCyclic: (node: number) => boolean } {
    const successors = Array.from({ length: this.size }, (): number[] => []);
    const connect = (node: number, edge: Edge): void => {
      const option = this.taken.get(edge);
      for (const target of option?.targets ?? [edge.to]) {
        const number = this.numbers.get(target);
        if (number !== undefined) successors[node]!.push(number);
      }
      if (option?.node !== undefined) successors[node]!.push(option.node);
    };
    for (const edge of this.group.edges) connect(this.numbers.get(edge.from)!, edge);
    for (const { edge, load, node } of this.taken.values()) {
      if (!load) continue;
      successors[this.numbers.get(edge.to)!]!.push(node!);
      for (const link of load.imports) connect(node!, link);
    }
    const component = componentsOf(successors);
    const sizes = new Int32Array(this.size);
    for (const number of component) sizes[number]!++;
    const isCyclic = (node: number): boolean => sizes[component[node]!]! > 1 || successors[node]!.includes(node);
    return { component, isCyclic, cyclic: successors.filter((_, node) => isCyclic(node)).length };
  }
}
