import path from 'node:path';
import * as v from 'valibot';
import { checkCaptures } from '../../rules/forbidden-import/captures.js';
import type { Rule } from '../../rules/rule.js';
import { decode } from '../base/encoding.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { globMatcher } from '../base/globs.js';
import { baseName, folderOf, relativeToRoot } from '../base/paths.js';
import { validate } from '../base/validation.js';
import { nearMiss } from '../base/wording.js';
import type { ArchlintConfig, LayerConfig } from '../model/user-config.js';
import { importDefault, type LoadedFiles } from '../plugins/import-default.js';
import { configFileIn, isCode, packageConfigFiles } from '../project/config-files.js';
import type { FileSource } from '../project/file-source.js';
import { isObject, objectOr, parseJson } from '../project/json.js';
import { Config, type ConfigFile } from './config.js';
import { settingsSchema } from './schema.js';

export interface ConfigRequest {
  /** Messages name files from here. */
  cwd: string;
  /** The name of the file in the root, if the user chose one. */
  name?: string;
  only?: readonly string[];
  /** Given by a process that will load the configuration again. */
  loaded?: LoadedFiles;
  /** Follows a file's name in messages. */
  labelSuffix?: string;
}

/** Of the version of the project that `source` holds. One that is code is never run from git, but from the disk. */
export async function loadConfig(source: FileSource, request: ConfigRequest): Promise<Config> {
  const own = request.name ?? configFileIn(source, '');
  const parts: ConfigFile[] = own === undefined ? [{ scope: { folder: '' }, label: 'configuration', rules: [] }] : [];
  for (const file of [own ?? [], await packageConfigFiles(source)].flat()) {
    if (file !== own && globMatcher(parts[0]!.scope.exclude ?? [])(folderOf(file))) continue;
    const known = parts.flatMap(({ rules }) => rules);
    parts.push(await readConfigFile(source, file, request, known));
  }
  return new Config(parts, request.only);
}

async function readConfigFile(
  source: FileSource,
  file: string,
  { cwd, loaded, labelSuffix = '' }: ConfigRequest,
  known: readonly Rule[],
): Promise<ConfigFile> {
  const absolute = path.join(source.root, file);
  const label = relativeToRoot(cwd, absolute) + labelSuffix;
  let written: unknown;
  try {
    written = isCode(file) ? await importDefault(absolute, absolute, loaded) : readJson(source, file, label);
  } catch (error) {
    throw error instanceof ArchlintError ? error : new ArchlintError(`Cannot load ${label}: ${causeOf(error)}`);
  }
  if (!isObject(written)) throw new ArchlintError(`${label}: the configuration must be an object.`);
  // Rule settings are checked one by one later, which gives better messages than a union does.
  const settings = validate(settingsSchema(v.record(v.string(), v.unknown())), written, label) as ArchlintConfig;
  checkLayerNames(settings.layers ?? [], label);
  checkCaptures(settings.forbidden ?? [], label);
  const rules = settings.plugins
    ? await (await import('../plugins/load.js')).pluginRules(settings.plugins, absolute, known, loaded)
    : [];
  return { scope: { ...settings, folder: folderOf(file), file }, label, rules };
}

function readJson(source: FileSource, file: string, label: string): unknown {
  const { value = {}, error } = parseJson(decode(source.read(file)).text);
  if (error) throw new ArchlintError(`${label}:${error.line}: ${error.message}`);
  return baseName(file) === 'package.json' ? (objectOr(value).archlint ?? {}) : value;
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
