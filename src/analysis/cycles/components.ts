/** Tarjan's strongly connected components, with an explicit stack, in arrays that serve one graph after another. */
export class Components {
  arcs = 0;
  readonly targets: Int32Array;
  private readonly sources: Int32Array;
  /** The arcs of a node form a chain that ends in -1. */
  private readonly firstArc: Int32Array;
  private readonly nextArc: Int32Array;
  private readonly component: Int32Array;
  private readonly visitedAt: Int32Array;
  private readonly lowest: Int32Array;
  private readonly path: Int32Array;
  private readonly open: Int32Array;

  constructor(maxNodes: number, maxArcs: number) {
    this.targets = new Int32Array(maxArcs);
    this.sources = new Int32Array(maxArcs);
    this.nextArc = new Int32Array(maxArcs);
    this.firstArc = new Int32Array(maxNodes).fill(-1);
    this.component = new Int32Array(maxNodes);
    this.visitedAt = new Int32Array(maxNodes);
    this.lowest = new Int32Array(maxNodes);
    this.path = new Int32Array(maxNodes);
    this.open = new Int32Array(maxNodes);
  }

  /** `find` has used up the chains. */
  clear(): void {
    this.arcs = 0;
  }

  /** Returns the arc's number. */
  add(from: number, to: number): number {
    this.sources[this.arcs] = from;
    this.targets[this.arcs] = to;
    this.nextArc[this.arcs] = this.firstArc[from]!;
    return (this.firstArc[from] = this.arcs++);
  }

  /** Returns a component number for each of the first `size` nodes. */
  find(size: number): Int32Array {
    const { targets, firstArc, nextArc, component, visitedAt, lowest, path, open } = this;
    component.fill(-1, 0, size);
    visitedAt.fill(0, 0, size);
    let time = 0;
    let count = 0;
    let opened = 0;
    for (let start = 0; start < size; start++) {
      path[0] = start;
      for (let depth = visitedAt[start] ? -1 : 0; depth >= 0;) {
        const node = path[depth]!;
        if (!visitedAt[node]) {
          visitedAt[node] = lowest[node] = ++time;
          open[opened++] = node;
        }
        const arc = firstArc[node]!;
        const next = arc < 0 ? -1 : targets[arc]!;
        if (next >= 0 && !visitedAt[next]) {
          path[++depth] = next;
        } else if (next >= 0) {
          if (component[next] === -1) lowest[node] = Math.min(lowest[node]!, lowest[next]!);
          firstArc[node] = nextArc[arc]!;
        } else {
          depth--;
          if (lowest[node] !== visitedAt[node]) continue;
          while (component[node] === -1) component[open[--opened]!] = count;
          count++;
        }
      }
    }
    return component;
  }

  isOnCycle(arc: number): boolean {
    return this.component[this.sources[arc]!] === this.component[this.targets[arc]!];
  }
}
