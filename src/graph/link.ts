// Facts of single files -> the linked graph.
import { globMatcher } from '../base/globs.js';
import { folderOf } from '../base/paths.js';
import type { ImportFact, ModuleFacts } from '../model/facts.js';
import type { Problem } from '../model/report.js';
import { emittedFormat, preservesConstEnums } from '../project/compiler-options.js';
import { isTestFile } from '../project/file-kinds.js';
import type { Project } from '../project/project.js';
import type { TsConfig } from '../project/tsconfig.js';
import { markEntries } from './entries.js';
import { kindOf } from './erasure.js';
import { Graph } from './graph.js';
import { Names } from './names/names.js';
import { Locator } from './resolve/file-lookup.js';
import { Resolver } from './resolve/resolver.js';
import { isEdge, type Import, type Module } from './types.js';

export interface ParsedFile {
  file: string;
  tsconfig: TsConfig | undefined;
  facts: ModuleFacts;
}

export interface LinkOptions {
  alias?: Readonly<Record<string, string | string[]>>;
  entries?: readonly string[];
}

/** Queries with which bundlers hand out a file's text or address, and do not run it. */
const INERT_QUERY = /[?&](raw|url|inline)(&|=|$)/;
const WORKER_QUERY = /[?&](shared)?worker(&|=|$)/;

/** Adds a problem for each import that leads nowhere. */
export function link(
  project: Project,
  parsed: readonly ParsedFile[],
  options: LinkOptions,
  problems: Problem[],
): Graph {
  const modules = parsed.map((file, id) => createModule(file, id, project));
  const byFile = new Map(modules.map((module) => [module.file, module]));
  const locator = new Locator(project, [...byFile.keys()]);
  const resolver = new Resolver(project, locator, options.alias ?? {});

  const resolveImport = (from: Module, fact: ImportFact): Import => {
    const link: Import = { from, fact, kind: 'load', to: undefined, external: undefined };
    if (INERT_QUERY.test(fact.specifier) && !WORKER_QUERY.test(fact.specifier)) return link;
    // webpack puts loaders in front of the path.
    const specifier = /[!?]/.test(fact.specifier) ? fact.specifier.replace(/^.*!(?=\.)|\?.*$/g, '') : fact.specifier;
    const loader =
      fact.syntax === 'require' || (fact.syntax !== 'dynamic' && from.format === 'commonjs') ? 'require' : 'import';
    const resolution = resolver.resolve(specifier, { file: from.file, tsconfig: parsed[from.id]!.tsconfig, loader });
    if (resolution.kind === 'module') link.to = byFile.get(resolution.file);
    else if (resolution.kind === 'external') link.external = specifier.replace(/^node:/, '');
    else if (resolution.kind === 'unresolved' && !fact.optional) {
      const message = `Cannot find "${fact.specifier}".${resolution.hint ? ` ${resolution.hint}` : ''}`;
      problems.push({ kind: 'unresolved-import', file: from.file, line: fact.line, message });
    }
    return link;
  };
  for (const module of modules) module.imports = module.facts.imports.map((fact) => resolveImport(module, fact));

  const names = new Names();
  for (const module of modules) {
    const keepsEnums = preservesConstEnums(parsed[module.id]!.tsconfig?.options ?? {});
    for (const link of module.imports) {
      link.kind = kindOf(link, names, keepsEnums);
      if (link.kind === 'load' && WORKER_QUERY.test(link.fact.specifier)) link.kind = 'lazy';
      if (isEdge(link)) link.to.importers.push(link);
    }
  }
  for (const pattern of options.entries ?? []) {
    if (pattern.startsWith('!') || project.sourceFiles.some(globMatcher([pattern]))) continue;
    problems.push({
      kind: 'unreadable',
      file: pattern,
      line: 1,
      message: 'Named in "entries", but it matches no source file.',
    });
  }
  markEntries(byFile, project.packages.all, locator, options.entries ?? []);
  return new Graph(modules, byFile, names);
}

function createModule({ file, tsconfig, facts }: ParsedFile, id: number, { packages }: Project): Module {
  const packageType = packages.around(folderOf(file))[0]?.manifest.type;
  const mayBeEsm =
    facts.isEsSyntax || (packageType === 'module' && facts.imports.length === 0 && facts.exports.length === 0);
  const format = mayBeEsm ? emittedFormat(file, tsconfig?.options, packageType) : 'commonjs';
  return { id, file, facts, format, isTest: isTestFile(file), entry: undefined, imports: [], importers: [] };
}
