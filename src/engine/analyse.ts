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

/** files + toolchain -> facts -> linked graph, for the version of the project that `source` holds. */
export async function analyse(job: Job, source: FileSource, onProgress?: Progress): Promise<Analysis> {
  const project = await openProject(source, job.config.settings);
  return job.cache.withFacts((store) =>
    analyseProject(job, project, new FactReader(project, store, job.cache.ids), onProgress),
  );
}

async function analyseProject(
  job: Job,
  project: Project,
  reader: FactReader,
  onProgress?: Progress,
): Promise<Analysis> {
  const parsed = (await reader.facts(onProgress)).filter(({ facts }) => !facts.isMinified);
  const problems = parsed.flatMap(({ file, facts: { problem } }): Problem[] =>
    problem ? [{ kind: problem.kind, file, line: problem.line, message: problem.message }] : [],
  );
  const toolchain = await recogniseToolchain(project, (files) => reader.configModules(files));
  const { graphs: linked, resolver } = link(project, toolchain, parsed, job.config.settings, problems);
  const programs = new Programs((files) => reader.programs(files));
  const graphs: AnalysedGraph[] = [];
  for (const one of linked) {
    graphs.push(
      new AnalysedGraph(
        one,
        await analyseLoadOrder(
          one,
          programs,
          graphs.flatMap(({ loadOrder }) => loadOrder),
        ),
      ),
    );
  }
  const [graph, ...otherBuilds] = graphs as [AnalysedGraph, ...AnalysedGraph[]];
  const bases = judgeAbsentBases(project.tsconfigs, graph);
  problems.push(...graphs.flatMap(({ loadOrder }) => loadOrder.flatMap(boundedWork)), ...bases.problems);
  return {
    project,
    graph,
    otherBuilds,
    resolver,
    toolchain,
    problems: tidy([...project.problems, ...problems]),
    notices: bases.notices,
    recipes: reader.recipes,
  };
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
