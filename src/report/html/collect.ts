import { filesOf } from '../../../rules/rule.js';
import { unique } from '../../base/collections.js';
import { attempt } from '../../base/errors.js';
import { folderOf, foldersUpFrom, join } from '../../base/paths.js';
import { namesCarried } from '../../graph/edge-wording.js';
import type { Graph } from '../../graph/graph.js';
import { EDGE_KINDS } from '../../model/edge-kinds.js';
import { byPriority } from '../../model/priority.js';
import type { Finding, Report } from '../../model/report.js';
import { objectOr, stringOr } from '../../project/json.js';
import { codeFrame } from '../code-frame.js';
import type { FormatContext } from '../context.js';
import { directionsIn, keyOfEdge, unitCycleDataOf } from '../../model/cycle-data.js';
import { summaryLine } from '../summary.js';
import type { FindingData, ImportRow, PageData } from './data.js';
import { cyclesOf } from './cycles.js';

const LINES_AROUND = 2;
const ID_LENGTH = 10;

/** The map shows the whole graph. The findings, and so the cycles that it colours, are those of the report. */
export function collectPageData(report: Report, graph: Graph, context: FormatContext): PageData {
  const findings = report.findings.toSorted(byPriority);
  const files = graph.modules.map(({ file }) => file);
  const edges = graph.edges(EDGE_KINDS);
  const folders = unique(unique(files.map(folderOf)).flatMap(foldersUpFrom));
  const packages = folders.flatMap((folder): PageData['packages'] => {
    const name = packageName(context, folder);
    return name === undefined ? [] : [[folder, name]];
  });
  const directions = directionsIn(
    findings.flatMap(({ rule, data }) => (rule === 'package-cycle' ? unitCycleDataOf(data) : [])),
  );
  const reported = new Set(report.findings.map(({ rule }) => rule));
  return {
    title: packages.find(([folder]) => folder === '')?.[1] ?? 'Project',
    summary: report.summary,
    onlyNew: report.baseline || report.change ? summaryLine(report) : undefined,
    files,
    packages,
    imports: edges.map((edge): ImportRow => {
      const { from, to, kind, fact } = edge;
      return [from.id, to.id, fact.line, kind, fact.syntax, fact.specifier, namesCarried(edge)];
    }),
    ...cyclesOf(findings, graph, edges),
    directions: edges.flatMap((edge, index): PageData['directions'] => {
      const direction = directions.get(keyOfEdge(edge));
      return direction ? [[index, direction]] : [];
    }),
    findings: findings.map((finding) => findingData(finding, context)),
    rules: context.rules.filter(({ name }) => reported.has(name)).map(({ name, description }) => [name, description]),
    problems: report.problems,
    notices: report.notices,
  };
}

function findingData(finding: Finding, context: FormatContext): FindingData {
  const { rule, severity, priority, file, line, column, symbol, message, related, suggestions } = finding;
  const files = filesOf(finding);
  const frame = codeFrame(context.linesOf(file), finding, LINES_AROUND);
  const others = files.length > 1 ? { files } : {};
  const id = finding.fingerprint.slice(0, ID_LENGTH);
  return { id, rule, severity, priority, file, line, column, symbol, message, related, suggestions, ...others, frame };
}

function packageName({ linesOf }: FormatContext, folder: string): string | undefined {
  // Most folders have none, and a broken one is among the report's problems.
  const manifest = attempt((): unknown => JSON.parse(linesOf(join(folder, 'package.json')).slice().join('\n')));
  return stringOr(objectOr(manifest).name) || undefined;
}
