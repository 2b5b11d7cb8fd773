import { AnalysedGraph } from '../analysis/analysed-graph.js';
import { findGroups } from '../analysis/cycles/groups.js';
import { findChunkBreakages } from '../analysis/load-order/chunks.js';
import { findEarlySingletons } from '../analysis/load-order/early-singletons.js';
import type { GroupVerdict } from '../analysis/load-order/judge-group.js';
import { withLaterUses } from '../analysis/load-order/later-uses.js';
import { ProgramStore } from '../analysis/load-order/program-store.js';
import { compareText } from '../base/collections.js';
import { ObservedSource } from '../cache/observations.js';
import { link } from '../graph/link.js';
import type { Resolver } from '../graph/resolve/resolver.js';
import type { AddedImport } from '../model/facts.js';
import type { Notice, Problem } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { openProject, type Project } from '../project/project.js';
import { recogniseToolchain } from '../toolchain/recognise.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import { checkAbsentBases } from './absent-bases.js';
import { withAutoImports } from './auto-imports.js';
import { readImportedOutput } from './imported-output.js';
import type { Job } from './job.js';
import { FactReader, type Progress } from './read-facts.js';
import { judgeLoadOrder } from './steps/load-order.js';
import { ResolutionStep } from './steps/resolutions.js';

export interface Analysis {
  project: Project;
  /** Of the usual build. */
  graph: AnalysedGraph;
  /** Of the builds in which some import leads elsewhere. */
  otherBuilds: AnalysedGraph[];
  resolver: Resolver;
  toolchain: Toolchain;
  notices: Notice[];
  /** Sorted by place. */
  problems: Problem[];
  reading: Reading;
}

/** Where the code is read from, and in which versions it was found. */
interface Reading {
  code: FileSource;
  versions: Map<string, string>;
  added: Map<string, AddedImport[]>;
}

/** files + toolchain -> facts -> linked graph -> load order, for the version of the project that `source` holds. */
export async function analyse(job: Job, source: FileSource, onProgress?: Progress): Promise<Analysis> {
  return withLoadOrder(job, await analyseImports(job, source, onProgress));
}

/** Stops short of the load order, which `withLoadOrder` adds. */
export async function analyseImports(job: Job, given: FileSource, onProgress?: Progress): Promise<Analysis> {
  const { config, tracked, cache } = job;
  const observed = cache.steps && ObservedSource.around(given, cache.ids);
  const project = await openProject(observed ?? given, { scopes: config.scopes, tracked: tracked.files });
  const reading: Reading = { code: observed?.code ?? given, versions: new Map(), added: new Map() };
  const { parsed, toolchain } = await withReader(job, project, reading, async (reader) => {
    const written = await reader.facts(project.sourceFiles, onProgress);
    const toolchain = await recogniseToolchain(project, (files) => reader.configModules(files));
    const sources = await withAutoImports(written, toolchain, reader);
    const imported = await readImportedOutput(sources, project, toolchain, config.scopes, reader);
    return { parsed: [...sources, ...imported].sort((a, b) => compareText(a.file, b.file)), toolchain };
  });
  const problems = parsed.flatMap(({ file, facts: { problem } }): Problem[] =>
    problem ? [{ kind: problem.kind, file, line: problem.line, message: problem.message }] : [],
  );
  const settings = [config.scopes, tracked.place, tracked.files, parsed.map(({ file }) => file)];
  const known = observed && new ResolutionStep(cache.steps!, observed, project, settings, reading.versions);
  const { graphs, resolver, notices } = link(project, toolchain, parsed, config.scopes, problems, known);
  known?.finish();
  const programs = new ProgramStore();
  const [graph, ...otherBuilds] = graphs.map((one) => new AnalysedGraph(one, [], programs));
  const bases = checkAbsentBases(project.tsconfigs, graph!);
  return {
    project,
    graph: graph!,
    otherBuilds,
    resolver,
    toolchain,
    problems: uniqueAndSorted([...project.problems, ...problems, ...bases.problems]),
    notices: [...bases.notices, ...notices],
    reading,
  };
}

export async function withLoadOrder(job: Job, analysis: Analysis): Promise<Analysis> {
  const { steps } = job.cache;
  const { programs } = analysis.graph;
  const linked = [analysis.graph, ...analysis.otherBuilds];
  const [graph, ...otherBuilds] = await withReader(job, analysis.project, analysis.reading, async (reader) => {
    const verdicts = await judgeLoadOrder(linked, programs, reader, steps);
    await programs.loadNeeds(reader, filesOnCycles(job, linked));
    const graphs = linked.map(
      (one, index) =>
        new AnalysedGraph(
          one,
          verdicts[index]!.map((verdict) => withLaterUses(one, verdict)),
          programs,
          steps?.recall,
        ),
    );
    for (const one of graphs) {
      const simulator = { graph: one, programs, reader };
      one.otherBreakages.push(...(await findEarlySingletons(simulator)), ...(await findChunkBreakages(simulator)));
    }
    return graphs;
  });
  const bounded = [graph!, ...otherBuilds].flatMap(({ loadOrder }) => loadOrder.flatMap(boundedWork));
  const problems = uniqueAndSorted([...analysis.problems, ...bounded]);
  return { ...analysis, graph: graph!, otherBuilds, problems };
}

/** Otherwise only those of the files on cycles are made. */
export async function loadAllPrograms(job: Job, { project, reading, graph }: Analysis): Promise<void> {
  await withReader(job, project, reading, (reader) => graph.programs.load(reader, graph.byFile.keys()));
}

function filesOnCycles({ config }: Job, graphs: readonly AnalysedGraph[]): Set<string> {
  const kinds = config.rules.flatMap((rule) =>
    rule.cycleKinds
      ? config.settingsFor(rule, graphs[0]!.modules).flatMap(({ options }) => rule.cycleKinds!(options))
      : [],
  );
  const groups = graphs.flatMap((graph) => findGroups(graph.modules, graph.edges(kinds)));
  return new Set(groups.flatMap(({ modules }) => modules.map(({ file }) => file)));
}

function withReader<Result>(
  { cache }: Job,
  project: Project,
  { code, versions, added }: Reading,
  use: (reader: FactReader) => Promise<Result>,
): Promise<Result> {
  return cache.withFacts(versions, (store) => use(new FactReader(project, store, cache.ids, code, versions, added)));
}

function boundedWork({ modules, unchecked, isBounded }: GroupVerdict): Problem[] {
  if (unchecked.length === 0 && !isBounded) return [];
  const extent = isBounded
    ? 'some of the starts that reach it'
    : `${modules.length - unchecked.length} of its ${modules.length} files`;
  const message = `The load order of this file's cycle was simulated from ${extent} only, to bound the work.`;
  return [{ kind: 'limit', file: modules[0]!.file, line: 1, message }];
}

function uniqueAndSorted(problems: Problem[]): Problem[] {
  const distinct = new Map(
    problems.map((problem) => [`${problem.file}\n${problem.line}\n${problem.message}`, problem]),
  );
  return [...distinct.values()].sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || compareText(a.message, b.message),
  );
}
