// Whether a test that mocks a module would notice that one of its importers goes round it.
import { groupBy, memoize, weakMemo } from '../../base/collections.js';
import { loadedFrom } from '../../graph/reach.js';
import {
  isEdge,
  isRewritable,
  type Edge,
  type Import,
  type Mock,
  type Module,
  type ProgramStart,
} from '../../graph/types.js';
import { importIndexOf, isImportRef, rootOf } from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { declarationsIn, type Declaration } from './declarations.js';
import { namesUsed, passedOnFrom, routeOf } from './names-taken.js';

const mocksIn = weakMemo(({ starts }: AnalysedGraph) =>
  groupBy(
    starts.flatMap((start) => (start.mocks ?? []).map((mock) => ({ start, mock }))),
    ({ mock }) => mock.of,
  ),
);

/** Whether the file's mock of the module is one that a plan reckons with. */
export function isKnownMocker(graph: AnalysedGraph, module: Module, file: string): boolean {
  return (
    mocksIn(graph)
      .get(module)
      ?.some(({ mock }) => mock.by.file === file) ?? false
  );
}

export class Mocks {
  /** Only the declarations of the `followed` files are told apart, as only theirs are always known. */
  constructor(
    private readonly graph: AnalysedGraph,
    private readonly followed: ReadonlySet<Module>,
  ) {}

  isMocked(module: Module): boolean {
    return mocksIn(this.graph).has(module);
  }

  /**
   * The mocks of a barrel that can become mocks of `source` when the import goes there. That changes nothing for a test
   * in which no other code loads either file.
   */
  carriedBy(edge: Edge, source: Module): Mock[] {
    const takesOnlyOfSource = (link: Edge): boolean =>
      namesUsed(link)
        .concat(link.fact.names.flatMap(({ name }) => (name === '*' ? [] : name)))
        .every((name) => {
          const found = passedOnFrom(this.graph, link, name);
          return found?.module === source && found.name === name;
        });
    return (mocksIn(this.graph).get(edge.to) ?? []).flatMap(({ start, mock }) => {
      const { by, role } = mock;
      const isOwn = start.sequence.at(-1) === by && by.importers.length === 0 && isRewritable(by);
      if (role !== 'mock' || !mock.replaces || !isOwn || !takesOnlyOfSource(edge)) return [];
      const loaded = this.loadedBy(start);
      const isAlone =
        start.mocks!.every((other) => other === mock || (other.of !== source && other.of !== edge.to)) &&
        edge.to.importers.every((link) =>
          link.from === by ? takesOnlyOfSource(link) : link === edge || link.kind === 'type' || !loaded.has(link.from),
        );
      return isAlone && loaded.has(edge.from) && !loaded.has(source) && !start.mocked.has(source) ? mock : [];
    });
  }

  /** The mock that the import would miss if it took the name from `source`, a new file beside that, or a package. */
  missedBy(
    edge: Edge,
    name: string,
    source: Module | undefined,
    isMoved: boolean,
    carried: readonly Mock[] = [],
  ): Mock | undefined {
    const mocks = mocksIn(this.graph);
    const ofSource = (isMoved && mocks.get(source!)) || [];
    const onRoute = mocks.size === 0 ? [] : this.onRouteOf(edge.to)(name);
    return (ofSource.length === 0 ? onRoute : [...onRoute, ...ofSource]).find(({ start, mock }) => {
      const isReplaced = replaces(mock, name);
      const loaded = this.loadedBy(start);
      if (carried.includes(mock) || !loaded.has(edge.from)) return false;
      if (!isMoved && source && !loaded.has(source) && (isReplaced || mock.role === 'mock')) return true;
      return (
        isReplaced &&
        (edge.fact.names.some(({ use }) => use !== 'later' && use !== 'type') || this.usedBy(start).has(edge))
      );
    })?.mock;
  }

  /** Those that may matter to an import of the name. */
  private readonly onRouteOf = memoize((barrel: Module) =>
    memoize((name: string) =>
      (name === '*' ? [barrel] : [...routeOf(this.graph, barrel, name).keys()].map(({ from }) => from))
        .flatMap((one) => mocksIn(this.graph).get(one) ?? [])
        .filter(({ mock }) => mock.role === 'mock' || replaces(mock, name)),
    ),
  );

  /** A mock ends the way, unless it loads the original. */
  private readonly loadedBy = memoize(({ sequence, mocked }: ProgramStart) =>
    loadedFrom(sequence, ({ to }) => !mocked.has(to!)),
  );

  /** The imports of the test, and those that the declarations it takes need in their turn. */
  private readonly usedBy = memoize(({ sequence }: ProgramStart): Set<Import> => {
    const used = new Set(sequence.flatMap(({ imports }) => imports));
    const reached = new Set<Declaration>();
    const reach = (start: Declaration): void => {
      for (const pending = [start]; pending.length > 0;) {
        const next = pending.pop()!;
        if (reached.has(next)) continue;
        reached.add(next);
        pending.push(...next.needs);
        for (const [ref] of next.imports) used.add(next.module.imports[importIndexOf(ref)!]!);
      }
    };
    const opened = new Set<Module>();
    for (const link of used) {
      if (!isEdge(link) || link.kind === 'type') continue;
      for (const name of link.fact.names.length > 0 ? namesUsed(link) : ['*']) {
        const { module = link.to, ref = name } = (name !== '*' && this.graph.names.originOf(link.to, name)) || {};
        const isFollowed = this.followed.has(module) && module.facts.isEsSyntax;
        const declaration = isFollowed ? declarationsIn(this.graph)(module).exported(rootOf(ref)) : undefined;
        if (isImportRef(ref)) used.add(module.imports[importIndexOf(ref)!]!);
        else if (declaration) reach(declaration);
        else if (!opened.has(module)) for (const other of opened.add(module) && module.imports) used.add(other);
      }
    }
    return used;
  });
}

function replaces(mock: Mock, name: string): boolean {
  return name === '*' || (mock.replaces?.includes(name) ?? true);
}
