// What linking made of the files, as far as the simulation can tell. Their own facts are compared one by one.
import { memoize } from '../../../base/collections.js';
import { digest } from '../../../base/digest.js';
import type { Graph } from '../../../graph/graph.js';
import type { Module } from '../../../graph/types.js';
import { sharedChangesIn } from '../shared-changes.js';

export class Shape {
  private readonly json = memoize((value: object | undefined) => JSON.stringify(value));
  private readonly lineOf = memoize((module: Module): string => {
    const { file, facts, format, loader, isNativeEsm, isFreeOfEffects, compilers, imports } = module;
    let line = `${file}\0${format}${isNativeEsm}${isFreeOfEffects}${facts.side}${this.json(loader)}${compilers.map(this.json).join()}`;
    for (const { kind, to, external, isWorker, behind } of imports)
      line += `\0${kind}${isWorker ? '!' : ' '}${to?.file ?? `\0${external}`}${behind?.to.file ?? ''}`;
    const changes = sharedChangesIn(this.graph).get(module);
    return changes ? `${line}\0${JSON.stringify([...changes])}` : line;
  });
  private knownWhole: string | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly buildBefore?: Shape,
  ) {}

  /** Of all files and the starts, in this build and those before it. */
  get whole(): string {
    const filesOf = (modules: Iterable<Module>): string => [...modules].map(({ id }) => id).join();
    const starts = (): string[] =>
      this.graph.starts.map(({ sequence, loader, isTest, hasClientGraph, mocked, partlyMocked }) =>
        [filesOf(sequence), this.json(loader), isTest, hasClientGraph, filesOf(mocked), filesOf(partlyMocked)].join(
          ' ',
        ),
      );
    return (this.knownWhole ??= digest(
      [this.buildBefore?.whole, ...this.graph.modules.map(this.lineOf), ...starts()].join('\n'),
    ));
  }

  /** Of some files and all that they import. */
  of(modules: ReadonlySet<Module>): string {
    return digest([...modules].map(this.lineOf).join('\n'));
  }
}

/** The modules, and all that they import in any way. */
export function withAllBelow(modules: readonly Module[]): Set<Module> {
  const below = new Set(modules);
  for (const { imports } of below) for (const { to } of imports) if (to) below.add(to);
  return below;
}
