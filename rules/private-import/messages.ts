import { listOf } from '../../src/base/wording.js';
import type { Messages } from '../rule.js';
import type { PublicImport } from './public-imports.js';

export const MESSAGES = {
  relativePath: (specifier: string, unit: string) =>
    `The import of ${specifier} reaches into the package ${unit} by a relative path.`,
  pastExports: (specifier: string, unit: string) => `The import of ${specifier} reaches past the "exports" of ${unit}.`,
  pastIndex: (specifier: string, unit: string) => `The import of ${specifier} reaches past the index of ${unit}.`,
  intoProject: (specifier: string, unit: string) =>
    `The import of ${specifier} reaches into the Nx project ${unit} by a relative path.`,
  useAlias: (file: string) => `Import ${file} by the name that "paths" in the tsconfig gives its project.`,
  entry: (unit: string) => `is what ${unit} offers`,
  importNames: (names: [string, string][], source: string) =>
    `Import ${listOf(names.map(publicName))} from ${source} instead.`,
  importModule: (source: string) => `Import ${source} instead.`,
  closesCycle: (entry: string, file: string) =>
    `That would close a cycle, since ${entry} loads ${file}: remove that dependency first.`,
  addDependency: (user: string, unit: string) => `For that, ${user} has to depend on ${unit}.`,
  mayLoadBuild: (unit: string) => `That may load a build of ${unit}, and not this source.`,
  noEntry: (unit: string, names: string[]) =>
    `${unit} offers nothing to import. Move ${listOf(names) || 'what is needed'} into a package that both import.`,
  exportNames: (unit: string, names: string[], entry?: PublicImport) =>
    `Export ${listOf(names)} from ${fileOf(unit, entry)} and import it from ${specifierOf(entry)}, or move the code that needs it into ${unit}.`,
  exportNeeded: (unit: string, entry?: PublicImport) =>
    `See that ${fileOf(unit, entry)} exports what is needed, and import it from ${specifierOf(entry)}.`,
} satisfies Messages;

const publicName = ([old, name]: [string, string]): string =>
  old === name || old === 'default' ? name : `${old}, which is called ${name} there,`;
const fileOf = (unit: string, entry?: PublicImport): string => entry?.module.file ?? `an entry of ${unit}`;
const specifierOf = (entry?: PublicImport): string =>
  entry?.specifier === undefined ? 'there' : `"${entry.specifier}"`;
