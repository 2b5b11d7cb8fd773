import { AnalysedGraph } from '../analysis/analysed-graph.js';
import type { GroupVerdict } from '../analysis/load-order/judge-group.js';
import { analyseLoadOrder, Programs } from '../analysis/load-order/rounds.js';
import { compareText } from '../base/collections.js';
import type { Recipes } from '../cache/recipes.js';
import { link } from '../graph/link.js';
import type { Resolver } from '../graph/resolve/resolver.js';
import type { Notice, Problem } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { openProject, type Project } from '../project/project.js';
import { recogniseToolchain } from '../toolchain/recognise.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import { judgeAbsentBases } from './absent-bases.js';
import type { Job } from './job.js';
import { FactReader, type Progress } from './read-facts.js';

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
  recipes: Recipes;
}

/** files + toolchain -> facts -> linked graph -> load order, for the version of the project that `source` holds. */
export async function analyse(job: Job, source: FileSource, onProgress?: Progress): Promise<Analysis> {
  const project = await projectOf(job, source);
  return withReader(job, project, async (reader) => simulated(await linked(job, project, reader, onProgress), reader));
}

/** Stops short of the load order, which `withLoadOrder` adds. */
export async function analyseImports(job: Job, source: FileSource): Promise<Analysis> {
  const project = await projectOf(job, source);
  return withReader(job, project, (reader) => linked(job, project, reader));
}

export function withLoadOrder(job: Job, analysis: Analysis): Promise<Analysis> {
  return withReader(job, analysis.project, (reader) => simulated(analysis, reader));
}

function projectOf({ config, tracked }: Job, source: FileSource): Promise<Project> {
  return openProject(source, { scopes: config.scopes, tracked: tracked.files });
}

function withReader(
  { cache }: Job,
  project: Project,
  use: (reader: FactReader) => Promise<Analysis>,
): Promise<Analysis> {
  return cache.withFacts((store) => use(new FactReader(project, store, cache.ids)));
}

async function linked(job: Job, project: Project, reader: FactReader, onProgress?: Progress): Promise<Analysis> {
  const parsed = (await reader.facts(onProgress)).filter(({ facts }) => !facts.isMinified);
  const problems = parsed.flatMap(({ file, facts: { problem } }): Problem[] =>
    problem ? [{ kind: problem.kind, file, line: problem.line, message: problem.message }] : [],
  );
  const toolchain = await recogniseToolchain(project, (files) => reader.configModules(files));
  const { graphs, resolver } = link(project, toolchain, parsed, job.config.scopes, problems);
  const [graph, ...otherBuilds] = graphs.map((one) => new AnalysedGraph(one, []));
  const bases = judgeAbsentBases(project.tsconfigs, graph!);
  return {
    project,
    graph: graph!,
    otherBuilds,
    resolver,
    toolchain,
    problems: tidy([...project.problems, ...problems, ...bases.problems]),
    notices: bases.notices,
    recipes: reader.recipes,
  };
}

async function simulated(analysis: Analysis, reader: FactReader): Promise<Analysis> {
  const programs = new Programs((files) => reader.programs(files));
  const graphs: AnalysedGraph[] = [];
  const verdicts = (): GroupVerdict[] => graphs.flatMap(({ loadOrder }) => loadOrder);
  for (const one of [analysis.graph, ...analysis.otherBuilds])
    graphs.push(new AnalysedGraph(one, await analyseLoadOrder(one, programs, verdicts())));
  const [graph, ...otherBuilds] = graphs;
  const problems = tidy([...analysis.problems, ...verdicts().flatMap(boundedWork)]);
  return { ...analysis, graph: graph!, otherBuilds, problems };
}

function boundedWork({ modules, unchecked, isBounded }: GroupVerdict): Problem[] {
  if (unchecked.length === 0 && !isBounded) return [];
  const extent = isBounded
    ? 'some of the starts that reach it'
    : `${modules.length - unchecked.length} of its ${modules.length} files`;
  const message = `The load order of this file's cycle was simulated from ${extent} only, to bound the work.`;
  return [{ kind: 'limit', file: modules[0]!.file, line: 1, message }];
}

function tidy(problems: Problem[]): Problem[] {
  const distinct = new Map(
    problems.map((problem) => [`${problem.file}\n${problem.line}\n${problem.message}`, problem]),
  );
  return [...distinct.values()].sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || compareText(a.message, b.message),
  );
}
