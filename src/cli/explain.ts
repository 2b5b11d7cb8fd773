import { rulePage } from '../base/installation.js';
import { findRule } from '../config/config.js';
import { prepareJob } from '../engine/job.js';
import { printable } from '../report/printable.js';
import { deliver } from './terminal.js';

export async function runExplain(name: string | undefined): Promise<void> {
  // The project's configuration may bring rules of its own.
  const { rules } = (await prepareJob({ cache: false })).config;
  if (name !== undefined) {
    const rule = findRule(rules, name);
    deliver(rulePage(rule.name) ?? `${printable(`${rule.name}: ${rule.description}`)}\n`);
    return;
  }
  const width = Math.max(...rules.map((rule) => rule.name.length));
  const rows = rules.map((rule) => `${rule.name.padEnd(width)}  ${rule.defaultLevel.padEnd(5)}  ${rule.description}`);
  deliver(`${rows.map(printable).join('\n')}\n\nMore on one rule: archlint explain <rule>\n`);
}
