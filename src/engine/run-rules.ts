import { compareText, unique } from '../collections.js';
import type { Config, RuleSetting } from '../config/config.js';
import type { Graph } from '../graph/graph.js';
import { createFingerprinter } from './fingerprint.js';
import { filesOf, type Rule, type RuleFinding } from './rule.js';
import { Suppressions } from './suppressions.js';
import type { Finding, Notice } from './types.js';

export interface Verdict {
  /** In the order of the rules, then by rank and place. */
  findings: Finding[];
  notices: Notice[];
}

export function runRules(graph: Graph, config: Config): Verdict {
  const suppressions = new Suppressions(graph);
  const findings = config.rules.flatMap((rule) => runRule(rule, graph, config, suppressions));
  const rulesByName = new Map(config.rules.map((rule) => [rule.name, rule]));
  const ran = (name: string, file: string): boolean => config.settingFor(rulesByName.get(name)!, file).level !== 'off';
  return { findings, notices: suppressions.unused([...rulesByName.keys()], ran, config.only === undefined) };
}

function runRule(rule: Rule, graph: Graph, config: Config, suppressions: Suppressions): Finding[] {
  const settingOf = (finding: RuleFinding): RuleSetting =>
    strictest(filesOf(finding).map((file) => config.settingFor(rule, file)));
  const settings = unique(graph.modules.map(({ file }) => config.settingFor(rule, file))).filter(
    ({ level }) => level !== 'off',
  );

  // Overrides can give files different options. The rule runs once for each set, and each run speaks for its files.
  const found = unique(settings.map(({ options }) => options)).flatMap((options) =>
    rule
      .check({
        graph,
        options,
        isExempt: ({ from, fact }) => suppressions.silences(rule.name, from.file, [fact.line, fact.statementLine]),
      })
      .map((finding) => ({ finding, setting: settingOf(finding) }))
      .filter(({ setting }) => setting.level !== 'off' && setting.options === options),
  );

  const fingerprint = createFingerprinter(rule.name);
  return found
    .filter(({ finding }) => rule.exemptsImports || !suppressions.silences(rule.name, finding.file, [finding.line]))
    .sort((a, b) => compareFindings(a.finding, b.finding))
    .map(({ finding, setting }) => ({
      rule: rule.name,
      severity: setting.level === 'error' ? 'error' : 'warning',
      file: finding.file,
      line: finding.line,
      column: finding.column,
      symbol: finding.symbol ?? '',
      message: finding.message,
      fingerprint: fingerprint(finding),
      related: finding.related,
      suggestions: finding.suggestions,
      data: finding.data ?? {},
    }));
}

function strictest(settings: RuleSetting[]): RuleSetting {
  return (
    settings.find(({ level }) => level === 'error') ?? settings.find(({ level }) => level === 'warn') ?? settings[0]!
  );
}

function compareFindings(a: RuleFinding, b: RuleFinding): number {
  return (a.rank ?? 0) - (b.rank ?? 0) || compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
