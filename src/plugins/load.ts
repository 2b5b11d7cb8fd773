import path from 'node:path';
import type { Rule } from '../../rules/rule.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import type { ArchlintConfig } from '../model/user-config.js';
import { adaptRule } from './adapt.js';
import { importDefault } from './import-default.js';

/** The built-in rules, then those of the plugins. A plugin is a rule, a list of rules, or a module that exports one. */
export async function withPlugins(
  builtIn: readonly Rule[],
  plugins: NonNullable<ArchlintConfig['plugins']>,
  configFile: string,
): Promise<Rule[]> {
  const rules = [...builtIn];
  for (const [index, plugin] of plugins.entries()) {
    const origin = typeof plugin === 'string' ? plugin : `at plugins[${index}] in ${path.basename(configFile)}`;
    for (const written of [typeof plugin === 'string' ? await load(plugin, configFile) : plugin].flat()) {
      const rule = adaptRule(written, origin);
      if (rules.some(({ name }) => name === rule.name))
        throw new ArchlintError(`Plugin ${origin}: there is already a rule "${rule.name}".`);
      rules.push(rule);
    }
  }
  return rules;
}

async function load(specifier: string, configFile: string): Promise<unknown> {
  try {
    return await importDefault(specifier, configFile);
  } catch (error) {
    throw new ArchlintError(`Cannot load the plugin ${specifier}: ${causeOf(error)}`);
  }
}
