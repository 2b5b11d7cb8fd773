import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { BUILT_IN_RULES } from '../../rules/index.js';
import { ArchlintError, causeOf } from '../errors.js';
import { packageFile } from '../installation.js';
import { decode } from '../project/encoding.js';
import { isObject, objectOr, parseJson } from '../project/json.js';
import { relativeToRoot } from '../project/paths.js';
import { Config } from './config.js';
import { settingsSchema } from './schema.js';
import type { ArchlintConfig } from './types.js';
import { validate } from './validation.js';

export async function loadConfig(
  file: string | undefined,
  { cwd, only }: { cwd: string; only?: readonly string[] },
): Promise<Config> {
  const label = file === undefined ? 'configuration' : relativeToRoot(cwd, file);
  const written = file === undefined ? {} : await readSettings(file, label);
  if (!isObject(written)) throw new ArchlintError(`${label}: the configuration must be an object.`);
  // Rule settings are checked one by one later, which gives better messages than a union does.
  const settings = validate(settingsSchema(v.record(v.string(), v.unknown())), written, label) as ArchlintConfig;
  return new Config(settings, BUILT_IN_RULES, only, label);
}

async function readSettings(file: string, label: string): Promise<unknown> {
  try {
    if (/\.[cm]?[jt]s$/.test(file)) return await importDefault(file);
    const { value = {}, error } = parseJson(decode(fs.readFileSync(file)).text);
    if (error) throw new ArchlintError(`${label}:${error.line}: ${error.message}`);
    return path.basename(file) === 'package.json' ? (objectOr(value).archlint ?? {}) : value;
  } catch (error) {
    throw error instanceof ArchlintError ? error : new ArchlintError(`Cannot load ${label}: ${causeOf(error)}`);
  }
}

async function importDefault(file: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  // The alias lets a configuration import defineConfig under `npx`, where archlint is not installed in the project.
  const jiti = createJiti(file, { moduleCache: false, alias: { archlint: packageFile('dist/index.js') } });
  return jiti.import(file, { default: true });
}
