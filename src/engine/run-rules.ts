import { filesOf, type Level, type Rule, type RuleContext, type RuleFinding } from '../../rules/rule.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { compareText } from '../base/collections.js';
import type { Config, RuleSetting } from '../config/config.js';
import { isStrayBundle } from '../graph/roles.js';
import type { Edge, Module } from '../graph/types.js';
import type { Priority } from '../model/priority.js';
import type { Finding, Location, Notice } from '../model/report.js';
import { acrossBuilds } from './across-builds.js';
import { createFingerprinter } from './fingerprint.js';
import { importPolicyOf } from './import-policy.js';
import type { Job } from './job.js';
import { Suppressions } from './suppressions.js';

export interface Verdict {
  /** In the order of the rules, then by rank and place. */
  findings: Finding[];
  notices: Notice[];
}

/** A finding before suppressions and more specific rules are applied. */
interface Candidate {
  rule: Rule;
  finding: RuleFinding;
  level: Level;
}

export function runRules(
  graph: AnalysedGraph,
  otherBuilds: readonly AnalysedGraph[],
  { config, isBaseVersion = false, skipsPlans = false }: Job,
): Verdict {
  const suppressions = new Suppressions(graph);
  const mayImport = importPolicyOf(config, graph);
  const byRule = config.rules.map((rule) => {
    const isExempt = ({ from, fact }: Edge): boolean =>
      suppressions.silences(rule.name, from.file, [fact.line, fact.statementLine]);
    return {
      rule,
      candidates: candidatesOf(rule, config, rule.judgesEachBuild ? [graph, ...otherBuilds] : [graph], {
        scopes: config.scopes,
        isBaseVersion,
        skipsPlans,
        isExempt,
        mayImport,
      }),
    };
  });

  const keyOf = (rule: string, { file, line, column }: Location): string => `${rule} ${line} ${column} ${file}`;
  const levels = new Map(
    byRule
      .flatMap(({ candidates }) => candidates)
      .map(({ rule, finding, level }) => [keyOf(rule.name, finding), level]),
  );
  // An error never yields to a warning, which would let the run pass.
  const yields = ({ finding, level }: Candidate): boolean =>
    finding.yieldsTo?.some((other) => ['error', level].includes(levels.get(keyOf(other.rule, other)) ?? '')) ?? false;
  const isSilenced = ({ rule, finding }: Candidate): boolean =>
    !rule.exemptsImports && suppressions.silences(rule.name, finding.file, [finding.line, finding.statementLine]);
  const findings = byRule.flatMap(({ rule, candidates }) => {
    const fingerprint = createFingerprinter(rule.name);
    return candidates
      .filter((candidate) => !isSilenced(candidate) && !yields(candidate))
      .map((candidate) => findingOf(candidate, fingerprint(candidate.finding), priorityOf(candidate.finding, graph)));
  });

  return { findings, notices: suppressions.unused(config) };
}

function candidatesOf(
  rule: Rule,
  config: Config,
  graphs: readonly AnalysedGraph[],
  context: Omit<RuleContext<unknown>, 'options' | 'graph'>,
): Candidate[] {
  // Overrides can give files different options. The rule runs once for each set, and each run reports on its own files.
  return config
    .activeOptions(rule, graphs[0]!.modules)
    .flatMap((options) =>
      acrossBuilds(graphs, (graph) => rule.check({ ...context, graph, options })).flatMap((finding) => {
        const modules = filesOf(finding).map((file) => graphs[0]!.byFile.get(file));
        if (modules.length > 0 && modules.every((module) => module && isStrayBundle(module))) return [];
        const setting = strictest(filesOf(finding).map((file) => config.settingFor(rule, file)));
        return setting.level !== 'off' && setting.options === options ? { rule, finding, level: setting.level } : [];
      }),
    )
    .sort((a, b) => compareFindings(a.finding, b.finding));
}

function findingOf({ rule, finding, level }: Candidate, fingerprint: string, priority: Priority): Finding {
  const { file, line, column, symbol = '', message, related, suggestions, topic, data = {} } = finding;
  const severity = level === 'error' ? 'error' : 'warning';
  return {
    rule: rule.name,
    severity,
    priority,
    topic,
    file,
    line,
    column,
    symbol,
    message,
    fingerprint,
    related,
    suggestions,
    data,
  };
}

function priorityOf(finding: RuleFinding, { byFile, roles }: AnalysedGraph): Priority {
  const counts = (module: Module): boolean =>
    roles.ships(module) || (finding.priority === 'high' && module.role === 'product');
  const ships = finding.appliesToNonProduction || filesOf(finding).some((file) => counts(byFile.get(file)!));
  return ships ? (finding.priority ?? 'normal') : 'low';
}

function strictest(settings: RuleSetting[]): RuleSetting {
  return (
    settings.find(({ level }) => level === 'error') ?? settings.find(({ level }) => level === 'warn') ?? settings[0]!
  );
}

function compareFindings(a: RuleFinding, b: RuleFinding): number {
  return (a.rank ?? 0) - (b.rank ?? 0) || compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
