import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { BUILT_IN_RULES } from '../../rules/index.js';
import { decode } from '../base/encoding.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { validate } from '../base/validation.js';
import { nearMiss } from '../base/wording.js';
import type { ArchlintConfig, LayerConfig } from '../model/user-config.js';
import { importDefault } from '../plugins/import-default.js';
import { isObject, objectOr, parseJson } from '../project/json.js';
import { Config } from './config.js';
import { settingsSchema } from './schema.js';

export async function loadConfig(
  file: string | undefined,
  { cwd, only }: { cwd: string; only?: readonly string[] },
): Promise<Config> {
  const label = file === undefined ? 'configuration' : relativeToRoot(cwd, file);
  const written = file === undefined ? {} : await readSettings(file, label);
  return configFrom(written, { file, label, only });
}

/** Checks what was read from a configuration file. `label` names the file in messages. */
export async function configFrom(
  written: unknown,
  { file, label, only }: { file?: string; label: string; only?: readonly string[] },
): Promise<Config> {
  if (!isObject(written)) throw new ArchlintError(`${label}: the configuration must be an object.`);
  // Rule settings are checked one by one later, which gives better messages than a union does.
  const settings = validate(settingsSchema(v.record(v.string(), v.unknown())), written, label) as ArchlintConfig;
  checkLayerNames(settings.layers ?? [], label);
  const rules = settings.plugins
    ? await (await import('../plugins/load.js')).withPlugins(BUILT_IN_RULES, settings.plugins, file!)
    : BUILT_IN_RULES;
  return new Config(settings, rules, only, label);
}

async function readSettings(file: string, label: string): Promise<unknown> {
  try {
    if (/\.[cm]?[jt]s$/.test(file)) return await importDefault(file, file);
    const { value = {}, error } = parseJson(decode(fs.readFileSync(file)).text);
    if (error) throw new ArchlintError(`${label}:${error.line}: ${error.message}`);
    return path.basename(file) === 'package.json' ? (objectOr(value).archlint ?? {}) : value;
  } catch (error) {
    throw error instanceof ArchlintError ? error : new ArchlintError(`Cannot load ${label}: ${causeOf(error)}`);
  }
}

function checkLayerNames(layers: readonly LayerConfig[], label: string): void {
  const names = layers.map(({ name }) => name);
  layers.forEach(({ name, imports = [] }, index) => {
    if (names.indexOf(name) < index)
      throw new ArchlintError(`${label}: "layers[${index}].name": there is already a layer "${name}".`);
    const unknown = imports.find((other) => !names.includes(other));
    if (unknown === undefined) return;
    const hint = nearMiss(unknown, names) || ` The layers are: ${names.join(', ')}.`;
    throw new ArchlintError(`${label}: "layers[${index}].imports": there is no layer "${unknown}".${hint}`);
  });
}
