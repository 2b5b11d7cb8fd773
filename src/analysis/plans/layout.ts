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
  /** As how many files it counts while it is on a cycle. */
  urgency?: number;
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
  /** For each option, the numbers of the links that depend on it. */
  private readonly dependents: number[][];
  /** For each option, when it was taken. Of two moves of one declaration, the earlier has it. */
  private readonly ranks: Int32Array;
  /** For each move, the one whose new file it shares. */
  private readonly leaders: Int32Array;
  /** The moves, whose new files are the nodes after the group's files. */
  private readonly moves: number[];
  private readonly nodeOf: Int32Array;
  /** For each link, the nodes that it joins now. Its head is -1 if it is not there. */
  private readonly tails: Int32Array;
  private readonly heads: Int32Array;
  /** The links that may be on a cycle. */
  private open: Int32Array;
  private readonly urgent: number[];
  private readonly isCyclic: Uint8Array;
  private readonly graph: Components;

  constructor(
    private readonly files: number,
    isMove: readonly boolean[],
    private readonly links: readonly Link[],
  ) {
    this.dependents = isMove.map((): number[] => []);
    this.ranks = new Int32Array(isMove.length).fill(NOT_TAKEN);
    this.leaders = Int32Array.from(isMove.keys());
    this.moves = [...isMove.keys()].filter((option) => isMove[option]);
    this.nodeOf = new Int32Array(isMove.length);
    for (const [index, move] of this.moves.entries()) this.nodeOf[move] = files + index;
    [this.tails, this.heads] = [new Int32Array(links.length), new Int32Array(links.length)];
    this.open = Int32Array.from(links.keys());
    this.urgent = [...links.keys()].filter((link) => links[link]!.urgency);
    this.isCyclic = new Uint8Array(files + this.moves.length);
    this.graph = new Components(this.isCyclic.length, links.length);
    for (const [index, { carriedBy, followedBy, endedBy = [], bypass, addedBy }] of links.entries()) {
      for (const option of [...carriedBy, ...followedBy, ...endedBy, bypass, addedBy])
        if (option !== undefined) this.dependents[option]!.push(index);
      this.place(index);
    }
  }

  linksOf(option: number): Link[] {
    return this.dependents[option]!.map((link) => this.links[link]!);
  }

  take(option: number, rank: number): void {
    this.ranks[option] = rank;
    for (const link of this.dependents[option]!) this.place(link);
  }

  drop(option: number): void {
    this.take(option, NOT_TAKEN);
  }

  has(option: number | undefined): boolean {
    return option !== undefined && this.ranks[option] !== NOT_TAKEN;
  }

  leaderOf(move: number): number {
    return this.leaders[move]!;
  }

  /** Puts what the move takes into the new file of another. */
  join(move: number, leader: number): void {
    this.leaders[move] = leader;
    this.take(move, this.ranks[move]!);
  }

  measure(): Measure {
    const { graph, files, open, tails, heads, isCyclic } = this;
    this.work += open.length;
    graph.clear();
    for (let index = 0; index < open.length; index++) {
      const link = open[index]!;
      if (heads[link]! >= 0) graph.add(tails[link]!, heads[link]!);
    }
    const component = graph.find(isCyclic.length);
    const measure: Measure = { files: 0, urgent: 0, links: 0, entangled: [] };
    for (const link of this.urgent)
      if (component[tails[link]!] === component[heads[link]!]) measure.urgent += this.links[link]!.urgency!;
    isCyclic.fill(0);
    for (let index = 0; index < open.length; index++) {
      const link = open[index]!;
      const head = heads[link]!;
      if (head < 0 || component[tails[link]!] !== component[head]) continue;
      measure.links++;
      if (isCyclic[head]) continue;
      isCyclic[head] = 1;
      measure.files++;
      if (head >= files) measure.entangled.push(this.moves[head - files]!);
    }
    return measure;
  }

  /**
   * The files that are on cycles now. No option puts another one there, so later measures leave the others out. They
   * hold until an option that is taken now is dropped.
   */
  settle(): number[] {
    const { links, isCyclic } = this;
    this.open = Int32Array.from(links.keys());
    this.measure();
    this.open = this.open.filter((link) => isCyclic[links[link]!.from]);
    return [...isCyclic.subarray(0, this.files).keys()].filter((file) => isCyclic[file]);
  }

  /** Whether the link still needs the import that it came through. */
  usesImport(link: Link): boolean {
    const isRedirected = link.source === undefined ? this.firstTaken(link.followedBy) >= 0 : this.has(link.bypass);
    return !this.isAbsent(link) && !isRedirected && this.firstTaken(link.carriedBy) < 0;
  }

  private place(index: number): void {
    const link = this.links[index]!;
    const isDirect = link.source === undefined || this.has(link.bypass);
    const tail = this.nodeFor(link.from, link.carriedBy);
    const head = isDirect ? this.nodeFor(link.source ?? link.to, link.followedBy) : link.to;
    this.tails[index] = tail;
    this.heads[index] = this.isAbsent(link) || (tail === head && link.edge < 0) ? -1 : head;
  }

  private nodeFor(file: number, moves: readonly number[]): number {
    const move = this.firstTaken(moves);
    return move < 0 ? file : this.nodeOf[this.leaders[move]!]!;
  }

  private isAbsent({ addedBy, endedBy }: Link): boolean {
    return (addedBy !== undefined && !this.has(addedBy)) || (endedBy !== undefined && this.firstTaken(endedBy) >= 0);
  }

  private firstTaken(options: readonly number[]): number {
    let first = -1;
    for (let index = 0; index < options.length; index++) {
      const option = options[index]!;
      if (this.ranks[option]! < (first < 0 ? NOT_TAKEN : this.ranks[first]!)) first = option;
    }
    return first;
  }
}
