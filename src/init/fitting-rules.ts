// The rules that are off by default, and have something to guard in this project.
import { optionalDependenciesOf } from '../../rules/eager-optional-dependency/rule.js';
import { compareText, groupBy, unique } from '../base/collections.js';
import { escapeGlob } from '../base/globs.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import type { RuleSettings } from '../model/user-config.js';

/** A folder whose subfolders are meant to stand apart, and one of those. */
const FEATURE = /^((?:[^/]+\/)*?(?:features|domains))\/([^/]+)\//;

export function fittingRules({ modules, audience }: AnalysedGraph): RuleSettings {
  const shipped = modules.filter((module) => audience.ships(module));
  const homes = unique(shipped.flatMap(({ home }) => home ?? []));
  const features = shipped.flatMap(({ file }) => {
    const [, parent, name] = FEATURE.exec(file) ?? [];
    return parent === undefined ? [] : { parent, name };
  });
  const folders = [...groupBy(features, ({ parent }) => parent)]
    .filter(([, inside]) => unique(inside.map(({ name }) => name)).length > 1)
    .map(([parent]) => `${escapeGlob(parent)}/*`)
    .sort(compareText);
  const hasPackages = modules.some(({ home }) => home?.isMember) && homes.length > 1;
  const setting: RuleSettings[string] = folders.length > 0 ? ['warn', { folders }] : 'warn';
  return {
    ...((hasPackages || folders.length > 0) && { 'package-cycle': setting, 'private-import': setting }),
    ...(homes.some((home) => optionalDependenciesOf(home).size > 0) && { 'eager-optional-dependency': 'warn' }),
    'magic-discovery': 'warn',
  };
}
