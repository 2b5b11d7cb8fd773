import path from 'node:path';
import { BUILT_IN_RULES } from '../../rules/index.js';
import type { Rule } from '../../rules/rule.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import type { ArchlintConfig } from '../model/user-config.js';
import { adaptRule } from './adapt.js';
import { importDefault, type LoadedFiles } from './import-default.js';

/** A plugin is a rule, a list of rules, or a module that exports one. `known` are the rules of other configurations. */
export async function pluginRules(
  plugins: NonNullable<ArchlintConfig['plugins']>,
  configFile: string,
  known: readonly Rule[],
  loaded?: LoadedFiles,
): Promise<Rule[]> {
  const rules: Rule[] = [];
  for (const [index, plugin] of plugins.entries()) {
    const origin = typeof plugin === 'string' ? plugin : `at plugins[${index}] in ${path.basename(configFile)}`;
    for (const written of [typeof plugin === 'string' ? await load(plugin, configFile, loaded) : plugin].flat()) {
      const rule = adaptRule(written, origin);
      const namesake = [...BUILT_IN_RULES, ...rules, ...known].find(({ name }) => name === rule.name);
      // Several packages may use one plugin.
      if (namesake && (rules.includes(namesake) || namesake.code !== rule.code))
        throw new ArchlintError(`Plugin ${origin}: there is already a rule "${rule.name}".`);
      rules.push(namesake ?? rule);
    }
  }
  return rules;
}

async function load(specifier: string, configFile: string, loaded?: LoadedFiles): Promise<unknown> {
  try {
    return await importDefault(specifier, configFile, loaded);
  } catch (error) {
    throw new ArchlintError(`Cannot load the plugin ${specifier}: ${causeOf(error)}`);
  }
}
