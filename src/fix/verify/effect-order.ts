// Checks that each entry still runs the same side effects at load, in the same order.
import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { isDeclaration } from '../../analysis/load-order/loading.js';
import { firstFound, groupBy, memoize } from '../../base/collections.js';
import { folderOf, join } from '../../base/paths.js';
import type { Graph } from '../../graph/graph.js';
import { isRewritable, type Import, type Module } from '../../graph/types.js';
import { EXPORTS, memberRef } from '../../model/refs.js';
import { isComponentFile } from '../../project/file-kinds.js';
import type { Draft } from '../draft.js';
import { ACTS, Effects, INERT, OBSERVES, type Level } from '../purity.js';
import { exportedValueOf, exportSiteOf } from '../syntax/modules.js';
import type { Failure } from './failure.js';
import { startsAbove } from './starts.js';

interface Event {
  /** The same before and after a fix. */
  id: string;
  level: Level;
  label: string;
  file: string;
}

type Step = Event | Module;

interface Run {
  events: Event[];
  /** For each file, the one whose import made it load. */
  loaderOf: Map<string, string>;
}

/** `before` and `after` are untouched views of the versions that `made` lies between. */
export function reorderedEffects(before: Draft, after: Draft, made: Draft): Failure[] {
  const loadsOf = (graph: Graph, file: string): string =>
    graph.byFile
      .get(file)
      ?.imports.flatMap(({ kind, to, fact }) => (kind === 'load' ? (to?.file ?? fact.specifier) : []))
      .join() ?? '';
  const rewired = [...made.contents.keys()].filter(
    (file) => before.graph.byFile.has(file) && loadsOf(before.graph, file) !== loadsOf(after.graph, file),
  );
  const [oldSteps, newSteps] = [stepsIn(before, made.origins), stepsIn(after, made.origins)];
  const failureFrom = ({ file }: Module): Failure[] => {
    const [old, next] = [
      runFrom(before.graph.byFile.get(file)!, oldSteps),
      runFrom(after.graph.byFile.get(file)!, newSteps),
    ];
    const difference = differenceOf(old.events, next.events);
    if (!difference) return [];
    // To blame is an import that led to one of the events and is gone, or one that is new on the way there.
    const changedStep = ({ loaderOf }: Run, other: Graph, last: string): string | undefined => {
      for (let [to, from] = [last, loaderOf.get(last)]; from !== undefined; [to, from] = [from, loaderOf.get(from)]) {
        const isKept = other.byFile.get(from)?.imports.some((link) => link.kind === 'load' && link.to?.file === to);
        if (!isKept && other.byFile.has(from)) return from;
      }
      return undefined;
    };
    const culpritOf = (event: Event): string | undefined =>
      changedStep(old, after.graph, event.file) ?? changedStep(next, before.graph, event.file);
    const first = firstFound(
      difference.events,
      (event) => culpritOf(event) ?? rewired.find((one) => one === event.file),
    );
    const failure = (text: string, culprit: string | undefined): Failure => ({
      reason: `starting from ${file}, ${text}`,
      files: culprit === undefined ? [] : [culprit],
    });
    // Naming all the culprits at once saves an attempt for each.
    const others = [...groupBy(displacedActions(old.events, next.events), culpritOf)].flatMap(([culprit, [event]]) =>
      culprit === undefined || culprit === first
        ? []
        : failure(`the side effect of ${event!.label} would not run in its turn`, culprit),
    );
    return [failure(difference.text, first), ...others];
  };
  // Of a cycle that no entry leads into, one file must be the real start, and any may be.
  return startsAbove(before.graph, rewired, made.bench.outsiders).flatMap(([first, ...others]) => {
    const failures = failureFrom(first!);
    return failures.length > 0 && others.every((start) => failureFrom(start).length > 0) ? failures : [];
  });
}

/** What loading a module does, in order: further modules to load, and its own events. */
function stepsIn(draft: Draft, origins: Draft['origins']): (module: Module) => Step[] {
  const effects = new Effects(draft);
  return memoize((module: Module) => {
    const { file, facts, format } = module;
    const loads = module.imports
      .filter(({ kind, fact }) => kind === 'load' || fact.calledAtLoad)
      .map((link) => ({
        line: format === 'esm' && isDeclaration(link) ? 0 : link.fact.line,
        step: link.to ?? foreignEvent(link),
      }));
    if (!isRewritable(module))
      return [
        ...loads.map(({ step }) => step),
        {
          id: file,
          level: !isComponentFile(file) || facts.problem || /<style/.test(draft.textOf(file)) ? ACTS : OBSERVES,
          label: file,
          file,
        },
      ];

    const parsed = draft.open(file);
    const counts = { [INERT]: 0, [OBSERVES]: 0, [ACTS]: 0 };
    const ids = new Set<string>();
    const own = parsed.ast.statements.map((statement) => {
      const level = effects.of(parsed, statement);
      const lineAt = (position: number): number => parsed.ast.getLineAndCharacterOfPosition(position).line + 1;
      const step: Event = {
        id: `${origins.get(file) ?? file} ${level} ${declaredBy(statement) ?? counts[level]++}`,
        level,
        label: `${file}:${lineAt(statement.getStart())}`,
        file,
      };
      // A name can be declared or exported twice.
      while (ids.has(step.id)) step.id += '+';
      ids.add(step.id);
      return { line: lineAt(statement.end), step };
    });
    return [...loads, ...own]
      .sort((a, b) => a.line - b.line)
      .map(({ step }): Step => step)
      .filter((step) => !('level' in step) || step.level !== INERT);
  });
}

/** A declaration may move to another file, so it is known by its name and not by its turn. */
function declaredBy(statement: ts.Statement): string | undefined {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0]!.name.getText();
  const value = exportedValueOf(statement);
  return value
    ? memberRef(EXPORTS, exportSiteOf(value)!.name ?? '')
    : (statement as ts.DeclarationStatement).name?.text;
}

/** What is imported without a name is there for its effect. A package may read its settings as it loads. */
function foreignEvent({ from, fact, external }: Import): Event {
  const id = external ?? join(folderOf(from.file), fact.specifier);
  const isActive = fact.names.length === 0 || /\.(css|s[ac]ss|less|styl)$/.test(id);
  const level = isActive ? ACTS : isBuiltin(fact.specifier) || id.endsWith('.json') ? INERT : OBSERVES;
  return { id: `${level} ${id}`, level, label: `"${fact.specifier}"`, file: from.file };
}

function runFrom(start: Module, stepsOf: (module: Module) => Step[]): Run {
  const events = new Map<string, Event>();
  const loaded = new Set<Module>();
  const loaderOf = new Map<string, string>();
  const pending: Step[] = [start];
  for (let step = pending.pop(); step; step = pending.pop()) {
    if ('level' in step) {
      if (step.level !== INERT && !events.has(step.id)) events.set(step.id, step);
    } else if (!loaded.has(step)) {
      loaded.add(step);
      for (const next of stepsOf(step).toReversed()) {
        if ('level' in next ? events.has(next.id) : loaded.has(next)) continue;
        pending.push(next);
        // The last to ask for it before it loads is the one that loads it.
        if (!('level' in next)) loaderOf.set(next.file, step.file);
      }
    }
  }
  return { events: [...events.values()], loaderOf };
}

function actionsOf(events: readonly Event[]): Event[] {
  return events.filter(({ level }) => level === ACTS);
}

/** Those that are lost, or follow another one than they did. */
function displacedActions(before: readonly Event[], after: readonly Event[]): Event[] {
  const previous = new Map(actionsOf(after).map(({ id }, index, all) => [id, all[index - 1]?.id ?? '']));
  return actionsOf(before).filter(({ id }, index, all) => previous.get(id) !== (all[index - 1]?.id ?? ''));
}

function differenceOf(
  before: readonly Event[],
  after: readonly Event[],
): { text: string; events: Event[] } | undefined {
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
