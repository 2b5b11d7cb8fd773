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
import { packageCalleeOf } from '../look-up.js';
import { ACTS, ANY_VARIABLE, Effects, INERT, OBSERVES, PLATFORM } from '../purity.js';
import { exportedValueOf, exportSiteOf } from '../syntax/modules.js';
import { unwrap } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { differencesOf, STYLES, type Event } from './effect-difference.js';
import type { Failure } from './failure.js';
import { reroutedOnWayTo, type Loaders } from './rerouting.js';
import { startsAbove } from './starts.js';

type Step = Event | Module;

interface Run {
  events: Event[];
  loaderOf: Loaders;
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
  const failureFrom = ({ file, isTest }: Module): Failure[] => {
    const [old, next] = [
      runFrom(before.graph.byFile.get(file)!, oldSteps),
      runFrom(after.graph.byFile.get(file)!, newSteps),
    ];
    // Styles matter to no test, and a variable to no program that has lost its file.
    const isUnseen = (subject: string): boolean =>
      subject === STYLES
        ? isTest
        : subject !== PLATFORM && !canReach(after.graph.byFile.get(file)!, subject.split('\n')[0]!, made.origins);
    const culpritOf = (event: Event): string | undefined =>
      reroutedOnWayTo(event.file, old.loaderOf, after.graph) ??
      reroutedOnWayTo(event.file, next.loaderOf, before.graph);
    const failure = (text: string, culprit: string | undefined): Failure => ({
      reason: `starting from ${file}, ${text}`,
      files: culprit === undefined ? [] : [culprit],
    });
    return differencesOf(old.events, next.events, isUnseen).flatMap(({ text, events, displaced }) => {
      const first = firstFound(events, (event) => culpritOf(event) ?? rewired.find((one) => one === event.file));
      // Naming all the culprits at once saves an attempt for each.
      const others = [...groupBy(displaced, culpritOf)].flatMap(([culprit, [event]]) =>
        culprit === undefined || culprit === first
          ? []
          : failure(`the side effect of ${event!.label} would not run in its turn`, culprit),
      );
      return [failure(text, first), ...others];
    });
  };
  // Of a cycle that no entry leads into, one file must be the real start, and any may be.
  return startsAbove(before.graph, rewired, made.context.untracked).flatMap(([first, ...others]) => {
    const failures = failureFrom(first!);
    return failures.length > 0 && others.every((start) => failureFrom(start).length > 0) ? failures : [];
  });
}

/** What loading a module does, in order: further modules to load, and its own events. */
function stepsIn(draft: Draft, origins: Draft['origins']): (module: Module) => Step[] {
  const effects = new Effects(draft);
  const asBefore = (variable: string): string => variable.replace(/.*(?=\n)/, (file) => origins.get(file) ?? file);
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
          level: !isComponentFile(file) || facts.problem ? ACTS : OBSERVES,
          changes: /<style/.test(draft.textOf(file)) ? [STYLES] : [],
          reads: [ANY_VARIABLE],
          label: file,
          file,
        },
      ];

    const parsed = draft.open(file);
    const counts = { [INERT]: 0, [OBSERVES]: 0, [ACTS]: 0 };
    const ids = new Set<string>();
    const own = parsed.ast.statements.map((statement) => {
      const { level, reads, assigns, isSeenToWrite } = effects.summaryOf(parsed, statement);
      const mayPatch =
        level === ACTS &&
        (isSeenToWrite || !ts.isVariableStatement(statement) || keepsResultOfPackage(draft, parsed, statement));
      const lineAt = (position: number): number => parsed.ast.getLineAndCharacterOfPosition(position).line + 1;
      const step: Event = {
        id: `${origins.get(file) ?? file} ${level} ${declaredBy(statement) ?? counts[level]++}`,
        level,
        label: `${file}:${lineAt(statement.getStart())}`,
        file,
        reads: [...reads].map(asBefore),
        changes: [...assigns, ...(mayPatch ? [PLATFORM] : [])].map(asBefore),
      };
      // A name can be declared or exported twice.
      while (ids.has(step.id)) step.id += '+';
      ids.add(step.id);
      return { line: lineAt(statement.end), step };
    });
    return [...loads, ...own]
      .sort((a, b) => a.line - b.line)
      .map(({ step }): Step => step)
      .filter((step) => !('level' in step) || step.level !== INERT || step.changes?.length || step.reads?.length);
  });
}

function keepsResultOfPackage(draft: Draft, parsed: Parsed, { declarationList }: ts.VariableStatement): boolean {
  return declarationList.declarations.some(({ initializer }) => {
    const value = initializer && unwrap(ts.isAwaitExpression(initializer) ? initializer.expression : initializer);
    return !!value && ts.isCallOrNewExpression(value) && packageCalleeOf(draft, parsed, value) !== undefined;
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
  const place = { label: `"${fact.specifier}"`, file: from.file };
  if (/\.(css|s[ac]ss|less|styl)$/.test(id)) return { ...place, id, level: INERT, changes: [STYLES] };
  const level = fact.names.length === 0 ? ACTS : isBuiltin(fact.specifier) || id.endsWith('.json') ? INERT : OBSERVES;
  return { ...place, id: `${level} ${id}`, level, changes: level === ACTS ? [PLATFORM] : [] };
}

function runFrom(start: Module, stepsOf: (module: Module) => Step[]): Run {
  const events = new Map<string, Event>();
  const loaded = new Set<Module>();
  const loaderOf = new Map<string, string>();
  const pending: Step[] = [start];
  for (let step = pending.pop(); step; step = pending.pop()) {
    if ('level' in step) {
      if (!events.has(step.id)) events.set(step.id, step);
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

function canReach(start: Module, file: string, origins: Draft['origins']): boolean {
  const reached = new Set([start]);
  for (const module of reached) {
    if (module.file === file || origins.get(module.file) === file) return true;
    for (const { to, kind } of module.imports) if (to && kind !== 'type') reached.add(to);
  }
  return false;
}
