import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { nearMiss } from '../base/wording.js';
import { prepareJob } from '../engine/job.js';
import { EDGE_KINDS, type EdgeKind } from '../model/edge-kinds.js';
import { splitSpecifier } from '../project/packages.js';
import { chainAsJson, chainAsText, explainDependency, leadsTo, type Answer, type Ends } from '../report/why/chain.js';
import { deliver } from './terminal.js';
import { analyseForView, requireInGraph, type ProjectFlags } from './view-input.js';

export interface WhyFlags extends ProjectFlags {
  format: 'text' | 'json';
  kinds?: EdgeKind[];
}

export async function runWhy(from: string, to: string, flags: WhyFlags): Promise<void> {
  const mayBePackage = !/^[./\\]/.test(to) && !path.isAbsolute(to);
  const paths = mayBePackage && !fs.existsSync(to) ? [from] : [from, to];
  const job = await prepareJob({ paths, config: flags.config, cache: flags.cache });
  const { graph, project } = await analyseForView({ ...job, scope: job.scope.slice(0, 1) }, [from]);
  const [start, goal] = job.scope as [string, string?];
  const explain = (ends: Ends): Answer => explainDependency(graph, ends, flags.kinds ?? EDGE_KINDS);
  const ofPackage = { from: start, to, isPackage: true };
  const declared = project.packages.dependencies();
  const isPackage =
    mayBePackage &&
    (isBuiltin(to) ||
      declared.has(splitSpecifier(to)[0]) ||
      graph.modules.some(({ imports }) => imports.some(leadsTo(ofPackage))));
  if (!isPackage && goal === undefined)
    throw new ArchlintError(`Cannot open ${to}: no such file, folder or package.${nearMiss(to, [...declared])}`);
  if (!isPackage) requireInGraph(graph, goal!, to);
  const answers = [
    goal === undefined ? [] : explain({ from: start, to: goal }),
    isPackage ? explain(ofPackage) : [],
  ].flat();
  const answer = answers.find(({ chain }) => chain.length > 0) ?? answers[0]!;
  const cwd = fs.realpathSync.native('.');
  const shown = (file: string): string => relativeToRoot(cwd, path.join(job.root, file)) || '.';
  deliver(flags.format === 'json' ? chainAsJson(answer) : chainAsText(answer, shown));
  process.exitCode = answer.chain.length > 0 ? 0 : 1;
}
