// How two sequences of events at load differ, as far as a program can tell.
import { ACTS, ANY_VARIABLE, INERT, OBSERVES, PLATFORM, type Level } from '../purity.js';

export interface Event {
  /** The same before and after a fix. */
  id: string;
  level: Level;
  label: string;
  file: string;
  /** What it changes and reads in a way that only others who name the same thing can notice. */
  changes?: readonly string[];
  reads?: readonly string[];
}

export interface Difference {
  text: string;
  events: Event[];
  /** Further actions that are lost, or follow another one than they did. */
  displaced: Event[];
}

/** One for each thing that is changed in another order, unless it `isUnseen`. */
export function differencesOf(
  before: readonly Event[],
  after: readonly Event[],
  isUnseen: (subject: string) => boolean,
): Difference[] {
  const subjects = new Set([...before, ...after].flatMap(({ changes }) => changes ?? []));
  const about = (subject: string, events: readonly Event[]): Event[] =>
    events.flatMap((event) => {
      const isVariable = subject !== STYLES && subject !== PLATFORM;
      const reads = event.reads?.some((read) => read === subject || (read === ANY_VARIABLE && isVariable));
      const level = event.changes?.includes(subject) ? ACTS : reads ? OBSERVES : INERT;
      return level === INERT ? [] : { ...event, level };
    });
  const general = (events: readonly Event[]): Event[] => events.filter(({ level }) => level !== INERT);
  const found = [...subjects].flatMap((subject) => {
    const difference = differenceOf(about(subject, before), about(subject, after));
    return difference && !isUnseen(subject) ? difference : [];
  });
  return [differenceOf(general(before), general(after)) ?? [], found].flat();
}

/** Style sheets override each other in the order of their imports. */
export const STYLES = 'styles';

function differenceOf(before: readonly Event[], after: readonly Event[]): Difference | undefined {
  const first = firstDifferenceOf(before, after);
  return first && { ...first, displaced: displacedActions(before, after) };
}

function actionsOf(events: readonly Event[]): Event[] {
  return events.filter(({ level }) => level === ACTS);
}

/** Those that are lost, or follow another one than they did. */
function displacedActions(before: readonly Event[], after: readonly Event[]): Event[] {
  const previous = new Map(actionsOf(after).map(({ id }, index, all) => [id, all[index - 1]?.id ?? '']));
  return actionsOf(before).filter(({ id }, index, all) => previous.get(id) !== (all[index - 1]?.id ?? ''));
}

function firstDifferenceOf(
  before: readonly Event[],
  after: readonly Event[],
): Omit<Difference, 'displaced'> | undefined {
  const [oldActions, newActions] = [actionsOf(before), actionsOf(after)];
  const remaining = new Set(newActions.map(({ id }) => id));
  const lost = oldActions.find(({ id }) => !remaining.has(id));
  if (lost) return { text: `the side effect of ${lost.label} would no longer run at load`, events: [lost] };
  const index = newActions.findIndex(({ id }, at) => id !== oldActions[at]?.id);
  if (index >= 0) {
    const [early, late] = [newActions[index]!, oldActions[index]];
    return {
      text: `the side effect of ${early.label} would run ${late ? `before that of ${late.label}` : 'at load'}`,
      events: late ? [late, early] : [early],
    };
  }

  const turnsOf = (events: readonly Event[]): Map<string, number> => {
    let turn = 0;
    return new Map(events.map(({ id, level }) => [id, level === ACTS ? ++turn : turn]));
  };
  const [oldTurns, newTurns] = [turnsOf(before), turnsOf(after)];
  const moved = before.find(({ id }) => newTurns.has(id) && newTurns.get(id) !== oldTurns.get(id));
  if (!moved) return undefined;
  const passed = oldActions[Math.min(oldTurns.get(moved.id)!, newTurns.get(moved.id)!)]!;
  return {
    text: `${moved.label} would change places with the side effect of ${passed.label}`,
    events: [moved, passed],
  };
}
