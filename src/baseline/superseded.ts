// One piece of code gets one finding, from the most specific rule that is on. Under --only, a more general rule may
// report code that the baseline has accepted under another rule's name.
import { Config } from '../config/config.js';
import { checkProject } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import { withFindings } from '../engine/report.js';
import type { Finding, Report } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import type { Baseline } from './format.js';
import { newFindings } from './new-findings.js';

/** Also accepts the findings that a run of all rules would not make, in files where that run finds nothing new. */
export async function acceptSuperseded(
  report: Report,
  baseline: Baseline,
  job: Job,
  source: FileSource,
): Promise<Report> {
  const { parts, only } = job.config;
  const filesOfOtherRules = new Set(
    [...baseline.findings].flatMap(({ rule, file }) => (only?.includes(rule) ? [] : file)),
  );
  if (!report.findings.some(({ file }) => filesOfOtherRules.has(file))) return report;

  const config = new Config(parts);
  const { findings: ofAllRules } = await checkProject({ ...job, config }, source);
  const keyOf = ({ rule, file, line, column }: Finding): string => `${rule} ${line} ${column} ${file}`;
  const made = new Set(ofAllRules.map(keyOf));
  const filesWithNews = new Set(newFindings(ofAllRules, baseline.findings).map(({ file }) => file));
  const isSuperseded = (finding: Finding): boolean =>
    filesOfOtherRules.has(finding.file) &&
    !filesWithNews.has(finding.file) &&
    !made.has(keyOf(finding)) &&
    config.runs(finding.rule, finding.file);

  const findings = report.findings.filter((finding) => !isSuperseded(finding));
  const accepted = report.baseline!.accepted + report.findings.length - findings.length;
  return { ...withFindings(report, findings), baseline: { ...report.baseline!, accepted } };
}
