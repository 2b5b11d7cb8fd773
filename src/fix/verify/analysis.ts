// Compares what archlint itself finds before and after a change.
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import { findGroups } from '../../analysis/cycles/groups.js';
import type { Analysis } from '../../engine/analyse.js';
import type { Edge, Module } from '../../graph/types.js';
import type { Finding } from '../../model/report.js';
import type { Failure } from './failure.js';

/** The items of `after` that have no counterpart in `before`. */
export function surplus<Item>(before: readonly Item[], after: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const left = new Map<string, number>();
  for (const key of before.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  return after.filter((item) => {
    const key = keyOf(item);
    return left.set(key, (left.get(key) ?? 0) - 1).get(key)! < 0;
  });
}

export function newProblems(before: Analysis, after: Analysis): Failure[] {
  // Code that moves takes an import along that led nowhere before.
  const known = new Set(before.problems.map(({ message }) => message));
  const others = after.problems.filter(({ kind, message }) => kind !== 'unresolved-import' || !known.has(message));
  const earlier = before.problems.filter(({ kind }) => kind !== 'unresolved-import');
  const problems = surplus(earlier, others, ({ kind, file }) => (kind === 'limit' ? kind : `${kind} ${file}`));
  return problems.map(({ file, line, message }) => ({
    reason: `it would cause a problem at ${file}:${line}: ${message}`,
    files: [file],
  }));
}

/** Groups may shrink or split. They may not take in a file, or join. */
export function newCycles(before: AnalysedGraph, after: AnalysedGraph): Failure[] {
  const groupsOf = (graph: AnalysedGraph): string[][] =>
    findGroups(graph.modules, graph.edges(['load'])).map(({ modules }) => modules.map(({ file }) => file));
  const oldGroup = new Map(groupsOf(before).flatMap((files, index) => files.map((file) => [file, index] as const)));
  return groupsOf(after).flatMap((files) => {
    const stranger =
      files.find((file) => !oldGroup.has(file)) ?? files.find((file) => oldGroup.get(file) !== oldGroup.get(files[0]!));
    return stranger === undefined ? [] : { reason: `${stranger} would become part of a cycle`, files: [stranger] };
  });
}

/** No entry may start to break. Another file may become unsafe to load first only if more become safe. */
export function newEarlyReads(before: AnalysedGraph, after: AnalysedGraph, changed: readonly string[]): Failure[] {
  const wasUnsafe = new Set(before.loadOrder.flatMap(({ unsafe }) => [...unsafe.keys()].map(({ file }) => file)));
  const wasBroken = new Set(
    before.loadOrder.flatMap(({ breakages }) => breakages.flatMap(({ entries }) => entries.map(({ file }) => file))),
  );
  const wasInDoubt = new Set(
    before.loadOrder.flatMap(({ possible }) => (possible ? `${possible.module.file} ${possible.name}` : [])),
  );
  const isSafer = after.loadOrder.reduce((sum, { unsafe }) => sum + unsafe.size, 0) < wasUnsafe.size;
  // A barrel that all importers now go round is no entry.
  const mayBeFirst = ({ file, importers }: Module): boolean =>
    !isSafer || before.byFile.get(file)?.entry !== undefined || importers.some(({ kind }) => kind === 'lazy');
  return after.loadOrder.flatMap(({ modules, breakages, unsafe, unchecked, possible }): Failure[] => {
    const starts = [
      ...breakages.flatMap(({ read, entries }) =>
        entries.filter(({ file }) => !wasBroken.has(file)).map((first) => ({ first, read })),
      ),
      ...[...unsafe]
        .filter(([first]) => !wasUnsafe.has(first.file) && mayBeFirst(first))
        .map(([first, read]) => ({ first, read })),
    ];
    const failures = starts.map(({ first, read }) => ({
      reason: `starting from ${first.file}, ${read.module.file}:${read.place.line} would read ${read.name} before it is initialised`,
      files: [read.module.file, ...read.chain.map(({ from }) => from.file)],
    }));
    const touched = modules.map(({ file }) => file).filter((file) => changed.includes(file));
    if (touched.length === 0) return failures;
    const wasSound = before.loadOrder.some(
      (verdict) =>
        verdict.modules.some(({ file }) => file === touched[0]) && !verdict.possible && verdict.unsafe.size === 0,
    );
    if (possible && wasSound && !wasInDoubt.has(`${possible.module.file} ${possible.name}`))
      failures.push({
        reason: `${possible.module.file}:${possible.place.line} might read ${possible.name} before it is initialised`,
        files: touched,
      });
    if (unchecked.length > 0)
      failures.push({ reason: 'its cycle is too large for the load order to be confirmed', files: touched });
    return failures;
  });
}

/** A new `require` may get an exports object that is replaced afterwards. */
export function newStaleImports(before: AnalysedGraph, after: AnalysedGraph): Failure[] {
  const holdersIn = ({ loadOrder }: AnalysedGraph): Edge[] => loadOrder.flatMap(({ staleImports }) => staleImports);
  return surplus(holdersIn(before), holdersIn(after), ({ from, to }) => `${from.file} ${to.file}`).map(
    ({ from, to }) => ({
      reason: `${from.file} would keep an exports object that ${to.file} replaces`,
      files: [from.file],
    }),
  );
}

/** Cycles and early reads are compared on the graph, since a smaller group is not a new finding. */
export function newErrors(before: readonly Finding[], after: readonly Finding[]): Failure[] {
  const errorsOf = (findings: readonly Finding[]): Finding[] => findings.filter(({ severity }) => severity === 'error');
  const isCycle = ({ rule }: Finding): boolean => rule === 'circular-import';
  const filesOf = ({ data }: Finding): string[] => data.files as string[];
  const oldCycles = errorsOf(before).filter(isCycle).map(filesOf);
  const added = surplus(errorsOf(before), errorsOf(after), ({ rule, symbol }) => `${rule} ${symbol}`).filter(
    (finding) => !isCycle(finding),
  );
  // An erased import of the old file can put a new one in a group that counts such imports.
  const grown = errorsOf(after)
    .filter(isCycle)
    .filter((cycle) => !oldCycles.some((old) => filesOf(cycle).every((file) => old.includes(file))));
  return [...added, ...grown].map(({ rule, file, line, message }) => ({
    reason: `it would cause a new ${rule} error at ${file}:${line}: ${message}`,
    files: [file],
  }));
}
