// A file whose path looks like build output is source after all, if its own package imports it and it stands for no other.
import { folderOf } from '../base/paths.js';
import { fileOf, pathIn, type ParsedFile } from '../graph/builds.js';
import { Resolver } from '../graph/resolve/resolver.js';
import { roleByPath } from '../graph/roles.js';
import type { Scopes } from '../model/settings.js';
import { objectOr } from '../project/json.js';
import type { Project } from '../project/project.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import type { FactReader } from './read-facts.js';

type Parsed = Omit<ParsedFile, 'format'>;

const BUILD_SCRIPT = /^(build|bundle|compile|prepare|prepack|prepublish)/;

export async function readImportedOutput(
  sources: readonly Parsed[],
  project: Project,
  toolchain: Toolchain,
  scopes: Scopes,
  reader: FactReader,
): Promise<Parsed[]> {
  // A launcher or a server imports what its package builds.
  const mayBeBuilt = (file: string): boolean =>
    /\.[cm]?js$/.test(file) &&
    Object.keys(objectOr(project.packages.around(folderOf(file))[0]?.manifest.scripts)).some((name) =>
      BUILD_SCRIPT.test(name),
    );
  const unread = new Set(project.likelyOutput.filter((file) => !mayBeBuilt(file)));
  if (unread.size === 0) return [];
  const withOutput = new Resolver(project, toolchain, [...project.sourceFiles, ...unread].sort(), scopes);
  const without = new Resolver(project, toolchain, project.sourceFiles, scopes);
  const packageOf = (file: string): string => toolchain.packageFolderOf(folderOf(file));
  const importedBy = ({ file, facts }: Parsed): string[] =>
    facts.imports.flatMap(({ specifier, syntax, isInert }) => {
      const importer = { file, syntax: syntax === 'require' ? syntax : 'import' } as const;
      const target = isInert ? undefined : fileOf(withOutput.resolve(pathIn(specifier), importer));
      if (target === undefined || !unread.has(target) || packageOf(target) !== packageOf(file)) return [];
      return without.resolve(pathIn(specifier), importer).kind !== 'module' && unread.delete(target) ? target : [];
    });
  const packages = new Set(project.likelyOutput.map(packageOf));
  const found: Parsed[] = [];
  let importers = sources.filter(({ file }) => packages.has(packageOf(file)) && roleByPath(file) === undefined);
  while (importers.length > 0) {
    importers = await reader.facts(importers.flatMap(importedBy));
    found.push(...importers);
  }
  return found;
}
