import fs from 'node:fs';
import path from 'node:path';
import { relativeToRoot } from '../base/paths.js';
import { prepareJob } from '../engine/job.js';
import { EDGE_KINDS, type EdgeKind } from '../model/edge-kinds.js';
import { chainAsJson, chainAsText, explainDependency } from '../report/why/chain.js';
import { deliver } from './terminal.js';
import { analyseForView, type ProjectFlags } from './view-input.js';

export interface WhyFlags extends ProjectFlags {
  format: 'text' | 'json';
  kinds?: EdgeKind[];
}

export async function runWhy(from: string, to: string, flags: WhyFlags): Promise<void> {
  const job = await prepareJob({ paths: [from, to], config: flags.config, cache: flags.cache });
  const { graph } = await analyseForView(job, [from, to]);
  const answer = explainDependency(graph, { from: job.scope[0]!, to: job.scope[1]! }, flags.kinds ?? EDGE_KINDS);
  const cwd = fs.realpathSync.native('.');
  const shown = (file: string): string => relativeToRoot(cwd, path.join(job.root, file)) || '.';
  deliver(flags.format === 'json' ? chainAsJson(answer) : chainAsText(answer, shown));
  process.exitCode = answer.chain.length > 0 ? 0 : 1;
}
