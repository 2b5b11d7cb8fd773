// What `graph` and `why` both start with: the analysed project, and the paths that the user named in it.
import { ArchlintError } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { count } from '../base/wording.js';
import { analyse, type Analysis } from '../engine/analyse.js';
import { requireSourceFiles } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import type { Graph } from '../graph/graph.js';
import type { Problem } from '../model/report.js';
import { diskSource } from '../project/disk.js';
import { byCause } from '../report/causes.js';
import { printNote, problemLines, withProgress } from './terminal.js';

export interface ProjectFlags {
  config?: string;
  cache: boolean;
}

/** `given` holds the paths of `job.scope` as they were typed. Each must have a file of the graph. */
export async function analyseForView(job: Job, given: readonly string[]): Promise<Analysis> {
  const analysis = await withProgress((onProgress) => analyse(job, diskSource(job.root), onProgress));
  job.cache.save();
  requireSourceFiles(job, analysis.graph.modules.length, analysis.problems);
  job.scope.forEach((path, index) => requireInGraph(analysis.graph, path, given[index]!));
  printProblems(analysis.problems);
  return analysis;
}

export function requireInGraph(graph: Graph, path: string, given: string): void {
  if (graph.files().some((file) => isWithin(path, file))) return;
  throw new ArchlintError(
    `${given} is not in the graph, which holds source files and what they import. Build output, and what .gitignore or "exclude" names, are left out.`,
  );
}

function printProblems(problems: readonly Problem[]): void {
  if (problems.length === 0) return;
  printNote(`The analysis is incomplete: ${count(problems.length, 'problem')}.`);
  problemLines(byCause(problems), ' (archlint --verbose shows them all)').forEach(printNote);
}
