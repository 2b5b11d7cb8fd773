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
  private marks = new Uint8Array(64);

  constructor(starts: readonly Module[], direction: 'imports' | 'importers', follows: (link: Import) => boolean) {
    for (const start of starts) this.add(start);
    for (const { [direction]: links } of this.modules) {
      for (let index = 0; index < links.length; index++) {
        const link = links[index]!;
        const module = direction === 'imports' ? link.to : link.from;
        if (module && !this.marks[module.id] && follows(link)) this.add(module);
      }
    }
  }

  has(module: Module): boolean {
    return this.marks[module.id] === 1;
  }

  private add(module: Module): void {
    if (this.has(module)) return;
    if (module.id >= this.marks.length) {
      const grown = new Uint8Array(module.id * 2);
      grown.set(this.marks);
      this.marks = grown;
    }
    this.marks[module.id] = 1;
    this.modules.push(module);
  }
}
