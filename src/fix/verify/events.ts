// What loading each module does, in the versions before and after a change, as the same events in both.
import { isBuiltin } from 'node:module';
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import { hoistsImports, inLoadingOrder, isDeclaration } from '../../analysis/load-order/loading.js';
import type { Location } from '../../analysis/summaries/summary.js';
import { getOrCreate, groupBy, memoize } from '../../base/collections.js';
import { folderOf, join } from '../../base/paths.js';
import { isEdge, type Edge, type Import, type Module } from '../../graph/types.js';
import type { Code, Program } from '../../model/program.js';
import type { Draft } from '../draft.js';
import { ACTS, effectsIn, NO_EFFECT, OBSERVES, type Effect } from '../effects.js';

/** A top-level statement of the version before, or the load of something that is not the project's. */
export interface Event extends Effect {
  label: string;
  /** Where it stands before the change. */
  module: Module;
  awaits?: boolean;
}

export interface ModuleSteps {
  /** How many of the steps come before the module's own statements, however it has to wait. */
  hoistedCount: number;
  steps: (Event | Edge)[];
}

/** Style sheets override each other in the order of their imports. */
export const STYLES: Location = { kind: 'outside' };
const SETS_STYLES: Effect = { ...NO_EFFECT, writes: new Set([STYLES]) };

export class Events {
  private readonly foreign = new Map<string, Event>();
  /** The statements that have gone to a new file. */
  private readonly moved = new Set<Event>();

  /** `made` lies between the versions. */
  constructor(
    private readonly before: Draft,
    private readonly after: AnalysedGraph,
    private readonly made: Draft,
  ) {
    for (const file of made.origins.keys())
      for (const event of this.matchesIn(after.byFile.get(file)!)) if (event) this.moved.add(event);
  }

  readonly of = memoize((module: Module): Event[] => {
    const { file } = module;
    const { graph } = this.before;
    const statements = graph.programs.byFile.get(file)?.statements;
    const own = effectsIn(graph)
      .ofModule(module)
      ?.map((effect, index): Event => {
        const { at, awaits } = statements![index]!;
        return { ...effect, label: `${file}:${at.line}`, module, awaits };
      });
    return [
      ...(own ?? [{ ...ACTS, label: file, module }]),
      ...(module.facts.hasStyles ? [{ ...SETS_STYLES, label: file, module }] : []),
    ];
  });

  readonly stepsBefore = memoize((module: Module) =>
    this.withLoads(module, this.before.graph, (index) =>
      index < 0 ? this.of(module).filter((event) => event.index === undefined) : [this.of(module)[index]!],
    ),
  );

  readonly stepsAfter = memoize((module: Module): ModuleSteps => {
    const matches = this.matchesIn(module);
    if (this.made.origins.has(module.file)) return this.withLoads(module, this.after, (index) => matches[index] ?? []);
    // What a fix has rewritten in place runs where it did.
    const old = this.of(this.before.graph.byFile.get(module.file)!).filter((event) => !this.moved.has(event));
    const isMatched = new Set(matches);
    const statements = this.after.programs.byFile.get(module.file)?.statements;
    return this.withLoads(module, this.after, (index) => {
      const match = matches[index];
      if (index < 0 || match) return old.splice(0, match ? old.indexOf(match) + 1 : Infinity);
      const end = old.findIndex((event) => isMatched.has(event));
      return statements![index]!.steps.some(isLoad) ? [] : old.splice(0, end < 0 ? Infinity : end);
    });
  });

  /** For each statement of a file after the change, the one that it was before. */
  private readonly matchesIn = memoize((module: Module): (Event | undefined)[] => {
    const { graph } = this.before;
    const origin = graph.byFile.get(this.made.origins.get(module.file) ?? module.file)!;
    if (!this.made.contents.has(module.file)) return this.of(origin).filter(({ index }) => index !== undefined);
    const oldKeys = keysOf(graph.programs.byFile.get(origin.file));
    const isLeft = (event: Event): boolean => this.made.origins.has(module.file) || !this.moved.has(event);
    const byKey = groupBy(this.of(origin).filter(isLeft), ({ index }) => oldKeys[index ?? -1]);
    return keysOf(this.after.programs.byFile.get(module.file)).map((key) =>
      key === undefined ? key : byKey.get(key)?.shift(),
    );
  });

  /** `eventsAt` gives those of a statement, and for -1 those that come last. */
  private withLoads(
    module: Module,
    { programs }: AnalysedGraph,
    eventsAt: (index: number) => Event | Event[],
  ): ModuleSteps {
    const loads = inLoadingOrder(module, module.loader).filter(
      ({ kind, fact }) => kind === 'load' || fact.calledAtLoad,
    );
    const stepOf = (link: Import): Event | Edge => (isEdge(link) ? link : this.foreignEvent(link));
    const hoistedCount = hoistsImports(module, module.loader) ? loads.filter(isDeclaration).length : 0;
    const steps = loads.splice(0, hoistedCount).map(stepOf);
    const statements = programs.byFile.get(module.file)?.statements ?? [];
    for (const index of statements.keys()) {
      const next = statements[index + 1]?.at ?? { line: Infinity, column: 0 };
      const isWithin = ({ fact }: Import): boolean => (fact.line - next.line || fact.column - next.column) < 0;
      while (loads[0] && isWithin(loads[0])) steps.push(stepOf(loads.shift()!));
      steps.push(...[eventsAt(index)].flat());
    }
    return { hoistedCount, steps: [...steps, ...loads.map(stepOf), ...[eventsAt(-1)].flat()] };
  }

  /** What is imported without a name is there for its effect. A package may read its settings as it loads. */
  private foreignEvent({ from, fact, external }: Import): Event {
    const id = external ?? join(folderOf(from.file), fact.specifier);
    const isBare = fact.names.length === 0;
    const isData = isBuiltin(fact.specifier) || id.endsWith('.json');
    const effect = /\.(css|s[ac]ss|less|styl)$/.test(id) ? SETS_STYLES : isBare ? ACTS : isData ? NO_EFFECT : OBSERVES;
    return getOrCreate(this.foreign, `${isBare} ${id}`, () => ({
      ...effect,
      label: `"${fact.specifier}"`,
      module: from,
    }));
  }
}

function isLoad(step: Code): boolean {
  return (
    step.op === 'load' ||
    ('value' in step && typeof step.value === 'object' && !!step.value && isLoad(step.value)) ||
    (step.op === 'get' && isLoad(step.object))
  );
}

/** What tells a statement from the others of its file, and stays the same if it moves. An import has none. */
function keysOf(program: Program | null | undefined): (string | undefined)[] {
  const pathOf = (code: Code): string => {
    if (code.op === 'get' || code.op === 'set') return `${pathOf(code.object)}.${pathOf(code.key)}`;
    if (code.op === 'call' || code.op === 'new') return `${pathOf(code.callee)}()`;
    if (code.op === 'variable') return program!.variables[code.slot]!.name;
    return code.op === 'import'
      ? code.local
      : code.op === 'global'
        ? code.name
        : code.op === 'literal'
          ? String(code.value)
          : code.op;
  };
  return (program?.statements ?? []).map(({ steps }, index) =>
    steps.length > 0 && steps.every(isLoad)
      ? undefined
      : program!.needs[index]!.declares.join() || steps.map(pathOf).join(),
  );
}
