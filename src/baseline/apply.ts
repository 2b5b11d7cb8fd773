import type { Job } from '../engine/job.js';
import { narrow, withFindings } from '../engine/report.js';
import type { Repair, Report } from '../model/report.js';
import { BASELINE_FILE } from '../project/config-files.js';
import type { FileSource } from '../project/file-source.js';
import type { Entry } from './entries.js';
import type { Baseline } from './format.js';
import { newFindings } from './new-findings.js';
import { reviewBaseline } from './repairs.js';

/** From the report on the whole project to what is in the job's scope and not in the baseline. */
export function applyBaseline(whole: Report, baseline: Baseline | undefined, job: Job, source: FileSource): Report {
  const report = narrow(whole, job.scope);
  if (!baseline) return report;
  const findings = newFindings(report.findings, baseline.findings);
  return {
    ...withFindings(report, findings),
    baseline: {
      file: BASELINE_FILE,
      accepted: report.findings.length - findings.length,
      repaired: reviewBaseline(baseline, whole, job, source).repaired.map(repairOf),
    },
  };
}

function repairOf({ rule, file, name, isImport }: Entry): Repair {
  return isImport ? { rule, file, symbol: '', imports: name } : { rule, file, symbol: name };
}
