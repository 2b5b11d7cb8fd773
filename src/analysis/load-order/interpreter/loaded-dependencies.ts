// The modules outside the cycle. They cannot reach back into it, so each loads whole, with all that it imports, and
// only whether that has happened yet needs tracking.
import type { Module } from '../../../graph/types.js';

export class LoadedDependencies {
  /** Imports looked at, for the run's budget. */
  steps = 0;
  private readonly loaded = new Set<Module>();
  /** Loaded modules that have not been marked yet, nor their imports. Most runs never need that. */
  private readonly pending: Module[] = [];
  private readonly unexpanded: Module[] = [];

  constructor(
    private readonly inPlay: ReadonlySet<Module>,
    preloaded: readonly Module[],
  ) {
    for (const module of preloaded) this.load(module);
  }

  load(module: Module): void {
    this.pending.push(module);
  }

  hasLoaded(module: Module): boolean {
    while (!this.loaded.has(module) && this.pending.length > 0) this.mark(this.pending.pop()!);
    while (!this.loaded.has(module) && this.unexpanded.length > 0) {
      const { imports } = this.unexpanded.pop()!;
      this.steps += imports.length;
      for (const { to, kind, fact } of imports) if (to && (kind === 'load' || fact.calledAtLoad)) this.mark(to);
    }
    return this.loaded.has(module);
  }

  private mark(module: Module): void {
    if (this.loaded.has(module) || this.inPlay.has(module)) return;
    this.loaded.add(module);
    this.unexpanded.push(module);
  }
}
