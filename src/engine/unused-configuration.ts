// Nothing that the user wrote for archlint is silently ignored.
import { idleBans } from '../../rules/forbidden-import/idle-patterns.js';
import { globIndex } from '../base/glob-index.js';
import { globsFrom } from '../base/globs.js';
import { baseName, folderOf, isWithin, join } from '../base/paths.js';
import type { Config } from '../config/config.js';
import type { Graph } from '../graph/graph.js';
import { hasHint } from '../libraries/path-hints.js';
import type { Notice } from '../model/report.js';
import type { Scope } from '../model/settings.js';
import { BASELINE_FILE, isConfigName } from '../project/config-files.js';
import { readText, type FileSource } from '../project/file-source.js';
import type { Project } from '../project/project.js';
import type { Job } from './job.js';

export function unusedConfiguration(job: Job, project: Project, graph: Graph): Notice[] {
  const { config } = job;
  return [
    ...unreadFiles(job, project),
    ...config.scopes.flatMap((scope) => [
      ...idlePatterns(config, scope, project),
      ...idleLayers(scope, project),
      ...idleEntries(scope, project, graph),
    ]),
  ];
}

function unreadFiles(
  { config: { scopes }, configName }: Job,
  { configFiles, packages, sourceFiles }: Project,
): Notice[] {
  const keyed = packages.all.flatMap(({ folder, manifest }) =>
    'archlint' in manifest ? join(folder, 'package.json') : [],
  );
  return [...configFiles, ...keyed].flatMap((file) => {
    const folder = folderOf(file);
    const used = scopes.find((scope) => scope.folder === folder)?.file;
    const isKnownName = isConfigName(baseName(file));
    // A file that --config names stands in for the usual one on purpose.
    const isReplaced = configName !== undefined && folder === '';
    const governsFiles = sourceFiles.some((source) => source !== file && isWithin(folder, source));
    if (used === file || isReplaced || !governsFiles || hasHint(file, 'fixture')) return [];
    if (baseName(file) === BASELINE_FILE) {
      const message = `This baseline is not read. Keep it in the root, or beside the configuration of a workspace package.`;
      return scopes.some((scope) => scope.folder === folder) ? [] : notice(file, 1, message);
    }
    const what = baseName(file) === 'package.json' ? 'The key "archlint"' : 'This file';
    const message = !isKnownName
      ? 'archlint does not read a file of this name. Call it archlint.config.json, or .js or .ts if it is code.'
      : used !== undefined
        ? `${what} is not read, because ${baseName(used)} comes first. Keep one configuration.`
        : `${what} is not read here, because ${folder} is taken for a separate project. Run archlint in that folder and exclude it here, or move the settings to "overrides".`;
    return notice(file, 1, message);
  });
}

function idlePatterns({ rules }: Config, scope: Scope, { source, sourceFiles, isMatched }: Project): Notice[] {
  const { folder, file, include = [], exclude = [], entries = [], overrides = [] } = scope;
  const inOptions = [scope, ...overrides].flatMap(({ rules: table = {} }) =>
    rules.flatMap(({ name, globOptions = [] }) => {
      const options = Array.isArray(table[name]) ? table[name][1] : undefined;
      return globOptions.map((key): [string, string[]] => [key, (options?.[key] ?? []) as string[]]);
    }),
  );
  const lists: [key: string, patterns: string[]][] = [
    ['include', include],
    ['exclude', exclude],
    // An entry that is missing is a problem.
    ['entries', entries.filter((pattern) => pattern.startsWith('!'))],
    ['overrides', overrides.flatMap(({ files }) => files)],
    ...inOptions,
  ];
  const written = lists.flatMap(([key, patterns]) =>
    patterns.map((pattern) => ({ key, pattern, globs: globsFrom(folder, [pattern.replace(/^!/, '')]) })),
  );
  const matched = new Set(written.length > 0 ? sourceFiles.flatMap(globIndex(written.map(({ globs }) => globs))) : []);
  return written.flatMap(({ key, pattern, globs }, position) => {
    if (matched.has(position) || (key === 'exclude' && isMatched(globs[0]!))) return [];
    const hint =
      /^!?[^/]*\*/.test(pattern) && !pattern.includes('**') ? ` For all folders, write "**/${pattern}".` : '';
    const message = `"${pattern}" in "${key}" matches no ${key === 'exclude' ? '' : 'source '}file. Patterns start at the folder of the configuration.${hint}`;
    return notice(file!, lineOf(pattern, source, file!), message);
  });
}

function idleEntries(scope: Scope, project: Project, graph: Graph): Notice[] {
  return idleBans(scope, project, graph).map(([pattern, nearMiss]) => {
    const message = `"${pattern}" in "forbidden" matches no file or package.${nearMiss || ' Patterns start at the folder of the configuration.'}`;
    return notice(scope.file!, lineOf(pattern, project.source, scope.file!), message);
  });
}

/** A layer that matches no file at all is the rule's to refuse. */
function idleLayers({ folder, file, layers = [] }: Scope, { source, sourceFiles }: Project): Notice[] {
  if (layers.length < 2) return [];
  const matches = sourceFiles.map(globIndex(layers.map(({ files }) => globsFrom(folder, [files].flat()))));
  const inUse = new Set(matches.map(([first]) => first));
  return layers.flatMap(({ name, files }, position) => {
    const taker = inUse.has(position) ? undefined : matches.find((found) => found.includes(position))?.[0];
    if (taker === undefined) return [];
    const message = `The layer "${name}" checks nothing: its files all belong to earlier layers, such as "${layers[taker]!.name}". Put it before them.`;
    return notice(file!, lineOf([files].flat()[0]!, source, file!), message);
  });
}

function lineOf(pattern: string, source: FileSource, file: string): number {
  const written = JSON.stringify(pattern).slice(1, -1);
  return (
    Math.max(
      0,
      (readText(source, file) ?? '').split('\n').findIndex((text) => text.includes(written)),
    ) + 1
  );
}

function notice(file: string, line: number, message: string): Notice {
  return { kind: 'configuration', file, line, message };
}
