// The order of the modules from their imports alone, with no code interpreted.
import type { Edge, Module } from '../../graph/types.js';
import { Scheduler, Task, type Evaluator } from './scheduler.js';

class Turn extends Task {
  constructor(
    module: Module,
    readonly edges: readonly Edge[],
  ) {
    super(module, true, edges.length);
  }
}

export class ModuleOrder implements Evaluator<Turn> {
  /** In the order in which their statements run. */
  readonly finished: Module[] = [];
  private readonly turns = new Map<Module, Turn>();
  private readonly scheduler = new Scheduler(this);

  /** `follows` is asked about each import of a module that has not begun. */
  constructor(
    private readonly importsOf: (module: Module) => readonly Edge[],
    private readonly follows?: (edge: Edge) => boolean,
  ) {}

  /** Goes on from what has loaded so far. */
  load(module: Module, loadedBy?: Edge): this {
    const turn = this.turnOf(module);
    if (turn.state === 'new') turn.loadedBy = loadedBy;
    this.scheduler.load(turn);
    this.scheduler.settle();
    return this;
  }

  /** The imports by which the module came to load. */
  chainTo(module: Module): Edge[] {
    const chain: Edge[] = [];
    for (let edge = this.turnOf(module).loadedBy; edge; edge = this.turnOf(edge.from).loadedBy) chain.push(edge);
    return chain.reverse();
  }

  hoistedImport({ edges }: Turn, index: number): Turn | undefined {
    const edge = edges[index]!;
    const known = this.turns.get(edge.to);
    if (known && known.state !== 'new') return known;
    if (this.follows?.(edge) === false) return undefined;
    const target = this.turnOf(edge.to);
    target.loadedBy = edge;
    return target;
  }

  run(turn: Turn): 'waits' | 'done' {
    if (turn.module.facts.awaitsAtLoad && this.scheduler.mustWait(turn)) return 'waits';
    this.finished.push(turn.module);
    return 'done';
  }

  private turnOf(module: Module): Turn {
    let turn = this.turns.get(module);
    if (!turn) this.turns.set(module, (turn = new Turn(module, this.importsOf(module))));
    return turn;
  }
}
