// Checks that, from every start, no two statements change places if either could tell.
import { findGroups } from '../../analysis/cycles/groups.js';
import type { Location, Summary } from '../../analysis/summaries/summary.js';
import { firstFound, getOrCreate, uniqueBy } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import type { Draft } from '../draft.js';
import { isInert } from '../effects.js';
import { carriedMocks } from './carried-mocks.js';
import { EventOrder } from './event-order.js';
import { Events, STYLES, type Event } from './events.js';
import type { Failure } from './failure.js';
import { startsAbove } from './starts.js';
import { unseenReads } from './unseen-reads.js';

interface Difference {
  text: string;
  /** Those whose way of loading may have changed. */
  events: Event[];
  /** A value that one needs of the other is not there. */
  isHarmful?: boolean;
}

/** `before` and `after` are untouched views of the versions that `made` lies between. */
export function reorderedEffects(before: Draft, after: Draft, made: Draft): Failure[] {
  const loadsOf = (graph: Graph, file: string): string | undefined =>
    graph.byFile
      .get(file)
      ?.imports.flatMap(({ kind, to, fact }) => (kind === 'load' ? (to?.file ?? fact.specifier) : []))
      .join();
  const rewired = [...made.contents.keys()].filter(
    (file) => before.graph.byFile.has(file) && loadsOf(before.graph, file) !== loadsOf(after.graph, file),
  );
  if (rewired.length === 0) return [];
  const events = new Events(before, after.graph, made);
  const readsOf = unseenReads(before.graph, events);
  const cyclic = new Set(
    findGroups(after.graph.modules, after.graph.edges(['load'])).flatMap(({ modules }) => modules),
  );

  const failuresFrom = (start: Module): Failure[] => {
    const [mockedBefore, mockedAfter] = made.contents.has(start.file)
      ? carriedMocks(before.graph, after.graph, start.file)
      : [];
    const old = new EventOrder(start, events.stepsBefore, mockedBefore);
    const next = new EventOrder(after.graph.byFile.get(start.file)!, events.stepsAfter, mockedAfter);
    const mayRead = (event: Event): Event[] => (cyclic.has(next.timings.get(event)!.module) ? readsOf(event) : []);
    const hasMoved = (event: Event): boolean =>
      event.index !== undefined &&
      next.timings.has(event) &&
      next.timings.get(event)!.module.file !== event.module.file;
    const rerouted = (event: Event): string | undefined =>
      reroutedOnWayTo(event, old, after.graph) ?? reroutedOnWayTo(event, next, before.graph);
    const failureOf = ({ text, events: some, isHarmful }: Difference): Failure => {
      const moved = some.find(hasMoved);
      const file =
        moved?.module.file ??
        // What reads a value too early has come to load by a new import.
        (isHarmful ? reroutedOnWayTo(some.at(-1)!, next, before.graph) : undefined) ??
        firstFound(some, rerouted) ??
        rewired.find((one) => some.some(({ module }) => module.file === one));
      const line = moved && before.graph.programs.needsOf(moved.module)?.[moved.index!]?.line;
      return {
        reason: `starting from ${start.file}, ${text}`,
        files: file === undefined ? [] : [file],
        line,
        isOfOrder: !isHarmful,
      };
    };
    // Naming all the culprits at once saves an attempt for each.
    const all = differencesOf(old, next, mayRead, ({ module, index }) => events.of(module)[index], start.isTest);
    return uniqueBy(all.map(failureOf), ({ files, line, isOfOrder }) => `${files[0]} ${line} ${isOfOrder}`);
  };
  // Of a cycle that no entry leads into, one file must be the real start, and any may be.
  return startsAbove(before.graph, rewired, made.context.untracked).flatMap(([first, ...others]) => {
    const failures = failuresFrom(first!);
    return failures.length > 0 && others.every((start) => failuresFrom(start).length > 0) ? failures : [];
  });
}

function differencesOf(
  { timings: old }: EventOrder,
  { timings: next }: EventOrder,
  mayRead: (event: Event) => Event[],
  eventOf: (summary: Summary) => Event | undefined,
  isTest: boolean,
): Difference[] {
  const differences: Difference[] = [];
  // Styles matter to no test.
  const writesOf = ({ writes }: Event): Location[] => [...writes].filter((one) => !(isTest && one === STYLES));
  const isAhead = (event: Event, other: Event): boolean => next.get(event)!.place < next.get(other)!.place;
  const [lastWriter, readers] = [new Map<Location, Event>(), new Map<Location, Event[]>()];
  for (const [event, { place, waitedFor }] of old) {
    const writes = writesOf(event);
    const differs = (text: string, ...others: Event[]): number =>
      differences.push({ text, events: [...others, event] });
    const harms = (text: string, ...others: Event[]): number =>
      differences.push({ text, events: [...others, event], isHarmful: true });
    if (!next.has(event)) {
      const setsUp = [...event.initialises].some(
        ({ kind, maker }) => kind === 'contents' && maker && next.has(eventOf(maker)!),
      );
      if (writes.length > 0 || setsUp) differs(`the side effect of ${event.label} would no longer run at load`);
      continue;
    }
    if (next.get(event)!.waitedFor !== waitedFor && !isInert(event))
      harms(`${event.label} would not wait for the same top-level await`);
    const follow = (other: Event | undefined): void => {
      if (!other || !isAhead(event, other)) return;
      const [acts, otherActs] = [writes.length > 0, other.writes.size > 0];
      const needsValue = [...other.initialises].some((one) => event.reads.has(one) || event.writes.has(one));
      if (needsValue) harms(`${event.label} would run before ${other.label}, whose value it uses or changes`, other);
      else if (acts && otherActs)
        differs(`the side effect of ${event.label} would run before that of ${other.label}`, other);
      else if (otherActs) differs(`${event.label} would change places with the side effect of ${other.label}`, other);
      else if (acts) differs(`${other.label} would change places with the side effect of ${event.label}`, other);
      else harms(`${event.label} would run before ${other.label}, whose value it uses or changes`, other);
    };
    for (const location of [...event.reads, ...writes, ...event.initialises]) follow(lastWriter.get(location));
    for (const location of writes) readers.get(location)?.forEach(follow);
    // Another module that read a value before it was set up had a fault, which a fix may cure.
    for (const location of event.initialises)
      readers
        .get(location)
        ?.filter(({ module }) => module === event.module)
        .forEach(follow);
    const source = mayRead(event).find(
      (other) => next.has(other) && (old.get(other)?.place ?? place) < place && isAhead(event, other),
    );
    if (source) differs(`${event.label} might read what ${source.label} declares before that has run`, source);

    for (const location of event.reads) getOrCreate(readers, location, () => []).push(event);
    for (const location of [...writes, ...event.initialises]) {
      lastWriter.set(location, event);
      readers.delete(location);
    }
  }
  for (const event of next.keys()) {
    if (!old.has(event) && writesOf(event).length > 0)
      differences.push({ text: `the side effect of ${event.label} would run at load`, events: [event] });
  }
  return differences;
}

/** The last file on the way to the event whose import the other version does not have. */
function reroutedOnWayTo(event: Event, order: EventOrder, other: Graph): string | undefined {
  const module = order.timings.get(event)?.module;
  for (let edge = module && order.loaderOf(module); edge; edge = order.loaderOf(edge.from)) {
    const { from, to } = edge;
    const isKept = other.byFile
      .get(from.file)
      ?.imports.some((link) => link.kind === 'load' && link.to?.file === to.file);
    if (isKept === false) return from.file;
  }
  return undefined;
}
