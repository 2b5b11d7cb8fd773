// The plan for a cycle that a change has made or grown starts from the imports that it added.
import { adviceOn, summaryOf } from '../../rules/circular-import/advice.js';
import { plannersFor } from '../../rules/circular-import/planners.js';
import { analyse, analyseImports } from '../engine/analyse.js';
import { importPolicyOf } from '../engine/import-policy.js';
import type { Edge } from '../graph/types.js';
import { cycleDataOf } from '../model/cycle-data.js';
import { EDGE_KINDS } from '../model/edge-kinds.js';
import type { Finding } from '../model/report.js';
import type { EarlierVersion, Version } from './versions.js';

export async function withPlansForChange(
  findings: readonly Finding[],
  { job, source }: Version,
  earlier: EarlierVersion,
): Promise<Finding[]> {
  const { graph } = await analyse(job, source);
  const before = (await analyseImports(earlier.job, earlier.source)).graph;
  const renamed = (file: string): string => earlier.renames.get(file) ?? file;
  const known = new Set(
    before.edges(EDGE_KINDS).map(({ from, to, kind }) => `${kind} ${renamed(from.file)}\0${renamed(to.file)}`),
  );
  const isAdded = ({ from, to, kind }: Edge): boolean => !known.has(`${kind} ${from.file}\0${to.file}`);
  const mayImport = importPolicyOf(job.config, graph);
  return findings.map((finding) => {
    const [planner] = finding.rule === 'circular-import' ? plannersFor(graph, finding, mayImport) : [];
    const added = new Set(planner?.group.edges.filter(isAdded));
    // A cycle that is all new is planned as any other.
    if (!planner || added.size === 0 || added.size === planner.group.edges.length) return finding;
    const { risk, steps: old } = cycleDataOf(finding.data);
    const { steps, suggestions, first } = adviceOn(planner, risk, added);
    const { line, column } = first.fact;
    const whole = summaryOf(planner.group.modules.length, old);
    const message = whole === '' ? finding.message : finding.message.replace(` ${whole}`, '');
    return { ...finding, file: first.from.file, line, column, message, suggestions, data: { ...finding.data, steps } };
  });
}
