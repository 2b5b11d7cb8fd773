import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { nearMiss } from '../base/wording.js';
import { prepareJob } from '../engine/job.js';
import { EDGE_KINDS, type EdgeKind } from '../model/edge-kinds.js';
import { splitSpecifier } from '../project/packages.js';
import { chainAsJson, chainAsText, explainDependency, leadsTo } from '../report/why/chain.js';
import { deliver } from './terminal.js';
import { analyseForView, type ProjectFlags } from './view-input.js';

export interface WhyFlags extends ProjectFlags {
  format: 'text' | 'json';
  kinds?: EdgeKind[];
}

export async function runWhy(from: string, to: string, flags: WhyFlags): Promise<void> {
  const isPackage = !fs.existsSync(to) && mayNamePackage(to);
  const given = isPackage ? [from] : [from, to];
  const job = await prepareJob({ paths: given, config: flags.config, cache: flags.cache });
  const { graph, project } = await analyseForView(job, given);
  const ends = { from: job.scope[0]!, to: job.scope[1] ?? to, isPackage };
  const known = project.packages.dependencies();
  const isImported = (): boolean => graph.modules.some(({ imports }) => imports.some(leadsTo(ends)));
  if (isPackage && !isBuiltin(to) && to !== 'node:*' && !known.has(splitSpecifier(to)[0]) && !isImported())
    throw new ArchlintError(
      `Cannot open ${to}: no such file or folder, and no package of the project.${nearMiss(to, [...known])}`,
    );
  const answer = explainDependency(graph, ends, flags.kinds ?? EDGE_KINDS);
  const cwd = fs.realpathSync.native('.');
  const shown = (file: string): string => relativeToRoot(cwd, path.join(job.root, file)) || '.';
  deliver(flags.format === 'json' ? chainAsJson(answer) : chainAsText(answer, shown));
  process.exitCode = answer.chain.length > 0 ? 0 : 1;
}

/** A path into a folder that is there is meant as a path. */
function mayNamePackage(name: string): boolean {
  return !/^[./\\]/.test(name) && !path.isAbsolute(name) && !fs.existsSync(name.split(/[/\\]/)[0]!);
}
