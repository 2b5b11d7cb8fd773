// The plan for a cycle that a change has made or grown starts from the imports that it added.
import { adviceOn, summaryOf } from '../../rules/circular-import/advice.js';
import { plannersFor } from '../../rules/circular-import/planners.js';
import { Config } from '../config/config.js';
import { withLoadOrder } from '../engine/analyse.js';
import { checkAnalysis } from '../engine/check-project.js';
import { importPolicyOf } from '../engine/import-policy.js';
import type { Edge } from '../graph/types.js';
import { cycleDataOf } from '../model/cycle-data.js';
import { EDGE_KINDS } from '../model/edge-kinds.js';
import type { Finding } from '../model/report.js';
import { linkedOf, type EarlierVersion, type Version } from './versions.js';

/** The findings were made without plans. `asNew` words a cycle by what is new in it. */
export async function withPlansForChange(
  findings: readonly Finding[],
  version: Version,
  earlier: EarlierVersion,
  asNew: (cycle: Finding) => Finding[],
): Promise<Finding[]> {
  const { job } = version;
  const analysis = await withLoadOrder(job, await linkedOf(version));
  const { graph } = analysis;
  const config = new Config(job.config.parts, ['circular-import']);
  const cycles = checkAnalysis({ ...job, config }, analysis).findings;
  const planned = new Map(cycles.map((cycle) => [cycle.fingerprint, cycle]));
  const withPlan = (finding: Finding): Finding[] =>
    planned.has(finding.fingerprint) ? asNew(planned.get(finding.fingerprint)!) : [finding];
  const before = (await linkedOf(earlier)).graph;
  const renamed = (file: string): string => earlier.renames.get(file) ?? file;
  const known = new Set(
    before.edges(EDGE_KINDS).map(({ from, to, kind }) => `${kind} ${renamed(from.file)}\0${renamed(to.file)}`),
  );
  const isAdded = ({ from, to, kind }: Edge): boolean => !known.has(`${kind} ${from.file}\0${to.file}`);
  const mayImport = importPolicyOf(job.config, graph);
  return findings.flatMap(withPlan).map((finding) => {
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
