import * as v from 'valibot';
import { LEVEL, type Level, type Rule } from '../../rules/rule.js';
import { getOrCreate } from '../base/collections.js';
import { ArchlintError } from '../base/errors.js';
import { globMatcher, type PathMatcher } from '../base/globs.js';
import { validate } from '../base/validation.js';
import { nearMiss } from '../base/wording.js';
import type { ArchlintConfig, RuleSettings } from '../model/user-config.js';

export interface RuleSetting {
  level: Level;
  options: unknown;
}

interface Layer {
  applies: PathMatcher;
  settings: Map<Rule, Partial<RuleSetting>>;
}

/** A checked configuration. */
export class Config {
  private readonly layers: Layer[];
  private readonly merged = new Map<string, RuleSetting>();
  private readonly defaults = new Map<Rule, unknown>();

  constructor(
    readonly settings: ArchlintConfig,
    /** Every known rule, on or off. */
    readonly rules: readonly Rule[],
    readonly only: readonly string[] | undefined,
    /** The file's name for messages. */
    private readonly label: string,
  ) {
    for (const name of only ?? []) findRule(rules, name, '--only: ');
    this.layers = [
      { applies: () => true, settings: this.readTable(settings.rules ?? {}, 'rules') },
      ...(settings.overrides ?? []).map(({ files, rules: table }, index) => ({
        applies: globMatcher([files].flat()),
        settings: this.readTable(table, `overrides[${index}].rules`),
      })),
    ];
  }

  /** Files with the same overrides get the same object. */
  settingFor(rule: Rule, file: string): RuleSetting {
    const overrides =
      this.layers.length === 1
        ? []
        : this.layers.filter((layer, index) => index > 0 && layer.settings.has(rule) && layer.applies(file));
    const key =
      overrides.length === 0
        ? rule.name
        : `${rule.name} ${overrides.map((layer) => this.layers.indexOf(layer)).join()}`;
    return getOrCreate(this.merged, key, () => {
      const options = getOrCreate(this.defaults, rule, () => v.parse(rule.options, {}));
      const setting: RuleSetting = { level: rule.defaultLevel, options, ...this.layers[0]!.settings.get(rule) };
      if (this.only && setting.level === 'off')
        setting.level = rule.defaultLevel === 'off' ? 'warn' : rule.defaultLevel;
      for (const layer of overrides) Object.assign(setting, layer.settings.get(rule));
      if (this.only && !this.only.includes(rule.name)) setting.level = 'off';
      return setting;
    });
  }

  private readTable(table: RuleSettings, tableKey: string): Layer['settings'] {
    const settings: Layer['settings'] = new Map();
    for (const [name, value] of Object.entries(table)) {
      const key = `${tableKey}.${name}`;
      const rule = findRule(this.rules, name, `${this.label}: "${key}": `);
      const [level, options, ...extra] = Array.isArray(value) ? (value as unknown[]) : [value];
      if (extra.length > 0) throw new ArchlintError(`${this.label}: "${key}" must be a level or [level, options].`);
      const setting: Partial<RuleSetting> = { level: validate(LEVEL, level ?? null, this.label, key) };
      if (options !== undefined) setting.options = validate(rule.options, options, this.label, `${key}[1]`);
      settings.set(rule, setting);
    }
    return settings;
  }
}

export function findRule(rules: readonly Rule[], name: string, context = ''): Rule {
  const rule = rules.find((candidate) => candidate.name === name);
  if (rule) return rule;
  const names = rules.map((candidate) => candidate.name);
  throw new ArchlintError(
    `${context}There is no rule "${name}".${nearMiss(name, names) || ` The rules are: ${names.join(', ')}.`}`,
  );
}
