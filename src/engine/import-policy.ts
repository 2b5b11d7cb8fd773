import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import type { ImportPolicy } from '../analysis/plans/options.js';
import { memoize } from '../base/collections.js';
import { Config } from '../config/config.js';

/** What the project's rules allow. `--only` changes what is reported, and not what is advised. */
export function importPolicyOf({ parts }: Config, graph: AnalysedGraph): ImportPolicy {
  const config = new Config(parts);
  const checks = config.rules.flatMap((rule) => {
    if (!rule.importPolicy || !config.mayRun(rule)) return [];
    const policyWith = memoize((options: unknown) => rule.importPolicy!({ graph, options, scopes: config.scopes }));
    return memoize((file: string) => {
      const { level, options } = config.settingFor(rule, file);
      return level === 'off' ? undefined : policyWith(options);
    });
  });
  return (from, to) => checks.every((policyFor) => policyFor(from.file)?.(from, to) ?? true);
}
