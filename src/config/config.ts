import * as v from 'valibot';
import { BUILT_IN_RULES } from '../../rules/index.js';
import { LEVEL, optionsSchemaOf, type Level, type Rule } from '../../rules/rule.js';
import { getOrCreate, memoize, unique } from '../base/collections.js';
import { ArchlintError } from '../base/errors.js';
import { globIndex } from '../base/glob-index.js';
import { globsFrom } from '../base/globs.js';
import { isWithin } from '../base/paths.js';
import { validate } from '../base/validation.js';
import { nearMiss } from '../base/wording.js';
import type { Scope, Scopes } from '../model/settings.js';
import type { RuleSettings } from '../model/user-config.js';

export interface RuleSetting {
  level: Level;
  options: unknown;
}

/** A configuration file that has been read. */
export interface ConfigFile {
  scope: Scope;
  /** The file's name for messages. */
  label: string;
  /** Those of its plugins. */
  rules: readonly Rule[];
}

/** The `rules` of a configuration file, or one of its `overrides`. */
interface RuleTable {
  /** Globs from the root. */
  files: string[];
  settings: Map<Rule, Partial<RuleSetting>>;
  isOverride: boolean;
}

/** A checked configuration. That of a package comes on top of the root's. */
export class Config {
  readonly scopes: Scopes;
  /** Every known rule, on or off. */
  readonly rules: readonly Rule[];
  private readonly tables: RuleTable[];
  /** Positions in `tables`. */
  private readonly tablesFor: (file: string) => number[];
  private readonly merged = new Map<string, RuleSetting>();
  private readonly distinctOptions = new Map<string, unknown>();
  private readonly defaults = memoize((rule: Rule): unknown => v.parse(optionsSchemaOf(rule), {}));

  constructor(
    readonly parts: readonly ConfigFile[],
    readonly only?: readonly string[],
  ) {
    this.scopes = parts.map(({ scope }) => scope);
    this.rules = unique([...BUILT_IN_RULES, ...parts.flatMap(({ rules }) => rules)]);
    for (const name of only ?? []) findRule(this.rules, name, '--only: ');
    this.tables = parts.flatMap((part) => [
      {
        files: globsFrom(part.scope.folder, ['.']),
        settings: this.readTable(part, part.scope.rules ?? {}, 'rules'),
        isOverride: false,
      },
      ...(part.scope.overrides ?? []).map(({ files, rules }, index) => ({
        files: globsFrom(part.scope.folder, [files].flat()),
        settings: this.readTable(part, rules, `overrides[${index}].rules`),
        isOverride: true,
      })),
    ]);
    this.tablesFor = memoize(globIndex(this.tables.map(({ files }) => files)));
  }

  /** The distinct options with which the rule is on for some of the files. */
  activeOptions<Options>(rule: Rule<Options>, modules: readonly { file: string }[]): Options[] {
    const active = this.settingsFor(rule, modules).filter(({ level }) => level !== 'off');
    return unique(active.map(({ options }) => options as Options));
  }

  /** The distinct ones of some files. */
  settingsFor(rule: Rule, modules: readonly { file: string }[]): RuleSetting[] {
    return unique((this.varies(rule) ? modules : modules.slice(0, 1)).map(({ file }) => this.settingFor(rule, file)));
  }

  /** False if the rule is off for any file that there could be. */
  mayRun(rule: Rule): boolean {
    return this.varies(rule) || this.settingFor(rule, '-').level !== 'off';
  }

  /** Whether there is a rule of that name, and it is on for the file. */
  runs(name: string, file: string): boolean {
    return this.rules.some((rule) => rule.name === name && this.settingFor(rule, file).level !== 'off');
  }

  /** Files under the same tables get the same object. */
  settingFor(rule: Rule, file: string): RuleSetting {
    const tables = this.tablesFor(file).filter((position) => this.tables[position]!.settings.has(rule));
    // A package's plugin is for that package.
    const isKnown =
      BUILT_IN_RULES.includes(rule) ||
      this.parts.some(({ rules, scope }) => rules.includes(rule) && isWithin(scope.folder, file));
    const key = `${rule.name} ${isKnown} ${tables.join()}`;
    return getOrCreate(this.merged, key, () => {
      const setting: RuleSetting = { level: rule.defaultLevel, options: this.defaults(rule) };
      const switchOn = (): void => {
        if (this.only && setting.level === 'off')
          setting.level = rule.defaultLevel === 'off' ? 'warn' : rule.defaultLevel;
      };
      switchOn();
      for (const { settings, isOverride } of tables.map((position) => this.tables[position]!)) {
        Object.assign(setting, settings.get(rule));
        if (!isOverride) switchOn();
      }
      if (this.only ? !this.only.includes(rule.name) || !isKnown : !isKnown && tables.length === 0)
        setting.level = 'off';
      return setting;
    });
  }

  private varies(rule: Rule): boolean {
    return this.parts.length > 1 || this.tables.some(({ isOverride, settings }) => isOverride && settings.has(rule));
  }

  private readTable({ label, scope }: ConfigFile, table: RuleSettings, tableKey: string): RuleTable['settings'] {
    const settings: RuleTable['settings'] = new Map();
    for (const [name, value] of Object.entries(table)) {
      const key = `${tableKey}.${name}`;
      const rule = findRule(this.rules, name, `${label}: "${key}": `);
      const [level, options, ...extra] = Array.isArray(value) ? (value as unknown[]) : [value];
      if (extra.length > 0) throw new ArchlintError(`${label}: "${key}" must be a level or [level, options].`);
      const setting: Partial<RuleSetting> = { level: validate(LEVEL, level ?? null, label, key) };
      if (options !== undefined) {
        const checked = validate(optionsSchemaOf(rule), options, label, `${key}[1]`) as Record<string, string[]>;
        for (const option of rule.globOptions ?? []) checked[option] = globsFrom(scope.folder, checked[option]!);
        // A rule runs once for each object. A plugin's options may hold what JSON cannot tell apart.
        setting.options = BUILT_IN_RULES.includes(rule)
          ? getOrCreate(this.distinctOptions, JSON.stringify([name, checked]), () => checked)
          : checked;
      }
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
