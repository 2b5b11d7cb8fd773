// A group as numbers, and how many files are on cycles once some of its options are taken. A plan asks that thousands
// of times, so nothing is allocated for an answer.
import { Components } from '../cycles/components.js';

/** One dependency of a file's code. Files and options are numbers; -1 is no option, or a file outside the group. */
export interface Link {
  /** The import that it goes through, or -1 if it lies within a file. */
  edge: number;
  from: number;
  to: number;
  /** The moves that take the code along which needs it, and those that take along what is needed. */
  carriedBy: number[];
  followedBy: number[];
  /** For a name that `to` only passes on: the file that declares it, and the option that leads there. */
  source?: number;
  bypass?: number;
  /** The options that end it, or the one without which it does not exist. */
  endedBy?: number[];
  addedBy?: number;
  /** It is to be taken off its cycle even if that frees no file. */
  isUrgent?: true;
}

export interface Measure {
  /** On cycles. */
  files: number;
  urgent: number;
  links: number;
  /** The moves whose new file is on one. */
  entangled: number[];
}

const NOT_TAKEN = 0x7fffffff;

export class Layout {
  /** Links looked at so far. */
  work = 0;
  /** For each option, when it was taken. Of two moves of one declaration, the earlier has it. */
  private readonly ranks: Int32Array;
  /** For each move, the one whose new file it shares. */
  readonly leaders: Int32Array;
  private readonly nodeOf: Int32Array;
  private readonly moveAt: Int32Array;
  private readonly isCyclic: Uint8Array;
  private readonly graph: Components;

  constructor(
    private readonly files: number,
    options: number,
    readonly links: readonly Link[],
  ) {
    this.ranks = new Int32Array(options).fill(NOT_TAKEN);
    this.leaders = Int32Array.from({ length: options }, (_, option) => option);
    this.nodeOf = new Int32Array(options);
    this.moveAt = new Int32Array(files + options);
    this.isCyclic = new Uint8Array(files + options);
    this.graph = new Components(files + options, links.length);
  }

  take(option: number, rank: number): void {
    this.ranks[option] = rank;
  }

  drop(option: number): void {
    this.ranks[option] = NOT_TAKEN;
  }

  has(option: number | undefined): boolean {
    return option !== undefined && this.ranks[option] !== NOT_TAKEN;
  }

  measure(): Measure {
    const { graph, files, nodeOf, moveAt, isCyclic } = this;
    const urgent: number[] = [];
    this.work += this.links.length;
    nodeOf.fill(0);
    let size = files;
    const nodeFor = (file: number, move: number): number => {
      if (move < 0) return file;
      if (nodeOf[move] === 0) moveAt[(nodeOf[move] = size++)] = move;
      return nodeOf[move]!;
    };
    graph.clear();
    for (const link of this.links) {
      if (this.isAbsent(link)) continue;
      const isDirect = link.source === undefined || this.has(link.bypass);
      const from = nodeFor(link.from, this.firstTaken(link.carriedBy));
      const to = isDirect ? nodeFor(link.source ?? link.to, this.firstTaken(link.followedBy)) : link.to;
      if (to < 0 || (from === to && link.edge < 0)) continue;
      const arc = graph.add(from, to);
      if (link.isUrgent) urgent.push(arc);
    }
    graph.find(size);
    const measure: Measure = {
      files: 0,
      urgent: urgent.filter((arc) => graph.isOnCycle(arc)).length,
      links: 0,
      entangled: [],
    };
    isCyclic.fill(0, 0, size);
    for (let arc = 0; arc < graph.arcs; arc++) {
      if (!graph.isOnCycle(arc)) continue;
      measure.links++;
      isCyclic[graph.targets[arc]!] = 1;
    }
    for (let node = 0; node < size; node++) {
      if (!isCyclic[node]) continue;
      measure.files++;
      if (node >= files) measure.entangled.push(moveAt[node]!);
    }
    return measure;
  }

  /** The files that are on cycles now. */
  cyclicFiles(): number[] {
    this.measure();
    return [...this.isCyclic.subarray(0, this.files).keys()].filter((file) => this.isCyclic[file]);
  }

  /** Whether the link still needs the import that it came through. */
  usesImport(link: Link): boolean {
    const isRedirected = link.source === undefined ? this.firstTaken(link.followedBy) >= 0 : this.has(link.bypass);
    return !this.isAbsent(link) && !isRedirected && this.firstTaken(link.carriedBy) < 0;
  }

  private isAbsent({ addedBy, endedBy }: Link): boolean {
    return (addedBy !== undefined && !this.has(addedBy)) || (endedBy !== undefined && this.firstTaken(endedBy) >= 0);
  }

  private firstTaken(options: readonly number[]): number {
    let first = -1;
    let rank = NOT_TAKEN;
    for (const option of options) {
      if (this.ranks[option]! >= rank) continue;
      first = this.leaders[option]!;
      rank = this.ranks[option]!;
    }
    return first;
  }
}
