import { AnalysedGraph } from '../analysis/analysed-graph.js';
import type { GroupVerdict } from '../analysis/load-order/judge-group.js';
import { analyseLoadOrder } from '../analysis/load-order/rounds.js';
import { compareText } from '../base/collections.js';
import type { Recipes } from '../cache/recipes.js';
import { link } from '../graph/link.js';
import type { Problem } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { openProject, type Project } from '../project/project.js';
import type { Job } from './job.js';
import { FactReader, type Progress } from './read-facts.js';

export interface Analysis {
  project: Project;
  graph: AnalysedGraph;
  /** Sorted by place. */
  problems: Problem[];
  recipes: Recipes;
}

/** files -> facts -> linked graph, for the version of the project that `source` holds. */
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
  const linked = link(project, parsed, job.config.settings, problems);
  const loadOrder = await analyseLoadOrder(linked, (modules) => reader.programs(modules.map(({ file }) => file)));
  const graph = new AnalysedGraph(linked, loadOrder);
  problems.push(...graph.loadOrder.flatMap(boundedWork));
  return { project, graph, problems: tidy([...project.problems, ...problems]), recipes: reader.recipes };
}

function boundedWork({ modules, unchecked }: GroupVerdict): Problem[] {
  if (unchecked.length === 0) return [];
  const message = `The load order of this file's cycle was simulated from ${modules.length - unchecked.length} of its ${modules.length} files only, those that entries load first before the others.`;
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
