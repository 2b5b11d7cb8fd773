import { BUILT_IN_RULES } from '../../rules/index.js';
import { findRule } from '../config/config.js';
import { rulePage } from '../installation.js';
import { deliver } from './output.js';

export function runExplain(name: string | undefined): void {
  if (name !== undefined) {
    const rule = findRule(BUILT_IN_RULES, name);
    deliver(rulePage(rule.name) ?? `${rule.description}\n`);
    return;
  }
  const width = Math.max(...BUILT_IN_RULES.map((rule) => rule.name.length));
  const rows = BUILT_IN_RULES.map(
    (rule) => `${rule.name.padEnd(width)}  ${rule.defaultLevel.padEnd(5)}  ${rule.description}`,
  );
  deliver(`${rows.join('\n')}\n\nMore on one rule: archlint explain <rule>\n`);
}
