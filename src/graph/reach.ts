// The modules that imports lead to, or come from.
import type { EdgeKind } from '../model/edge-kinds.js';
import type { Import, Module } from './types.js';

/** With all that they load, at once or later. */
export function loadedFrom(roots: readonly Module[], follows: (link: Import) => boolean = () => true): Reach {
  return new Reach(roots, 'imports', (link) => link.kind !== 'type' && follows(link));
}

/** With all that load them. */
export function upstreamOf(group: readonly Module[], kinds: readonly EdgeKind[] = ['load']): Reach {
  return new Reach(group, 'importers', ({ kind }) => kinds.includes(kind));
}

/** It lists the nearest first, and is several times quicker to fill than a `Set`. */
export class Reach {
  readonly modules: Module[] = [];
  /** The import by which each was reached. */
  private readonly ways: (Import | undefined)[] = [];
  /** By id: one more than the place in `modules`. */
  private marks = new Uint32Array(64);

  constructor(
    starts: readonly Module[],
    private readonly direction: 'imports' | 'importers',
    follows: (link: Import) => boolean,
  ) {
    for (const start of starts) this.add(start);
    const isForward = direction === 'imports';
    for (let next = 0; next < this.modules.length; next++) {
      const links = isForward ? this.modules[next]!.imports : this.modules[next]!.importers;
      for (let index = 0; index < links.length; index++) {
        const link = links[index]!;
        const module = isForward ? link.to : link.from;
        if (module && !this.has(module) && follows(link)) this.add(module, link);
      }
    }
  }

  has(module: Module): boolean {
    // Reading past the end would keep V8 from optimising this.
    return module.id < this.marks.length && this.marks[module.id] !== 0;
  }

  /** The shortest one between a start and the module, in the order in which its files import each other. */
  chainOf(module: Module): Import[] {
    const chain: Import[] = [];
    const isForward = this.direction === 'imports';
    const wayOf = ({ id }: Module): Import | undefined => this.ways[this.marks[id]! - 1];
    for (let way = wayOf(module); way; way = wayOf(isForward ? way.from : way.to!)) chain.push(way);
    return isForward ? chain.reverse() : chain;
  }

  private add(module: Module, way?: Import): void {
    if (this.has(module)) return;
    if (module.id >= this.marks.length) {
      const grown = new Uint32Array(module.id * 2);
      grown.set(this.marks);
      this.marks = grown;
    }
    this.marks[module.id] = this.modules.push(module);
    this.ways.push(way);
  }
}
