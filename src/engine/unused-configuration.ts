// Nothing that the user wrote for archlint is silently ignored.
import { idleBans } from '../../rules/forbidden-import/idle-patterns.js';
import { globMatcher, globsFrom } from '../base/globs.js';
import { baseName, folderOf, isWithin, join } from '../base/paths.js';
import type { Config } from '../config/config.js';
import type { Graph } from '../graph/graph.js';
import { hasHint } from '../libraries/path-hints.js';
import type { Notice } from '../model/report.js';
import type { Scope } from '../model/settings.js';
import { BASELINE_FILE, isConfigName } from '../project/config-files.js';
import { readText } from '../project/file-source.js';
import type { Project } from '../project/project.js';
import type { Job } from './job.js';

export function unusedConfiguration(job: Job, project: Project, graph: Graph): Notice[] {
  const { config } = job;
  return [
    ...unreadFiles(job, project),
    ...config.scopes.flatMap((scope) => idlePatterns(config, scope, project, graph)),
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

function idlePatterns({ rules }: Config, scope: Scope, project: Project, graph: Graph): Notice[] {
  const { source, sourceFiles, isMatched } = project;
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
  const report = (key: string, pattern: string, what: string, nearMiss = ''): Notice => {
    const written = JSON.stringify(pattern).slice(1, -1);
    const line = (readText(source, file!) ?? '').split('\n').findIndex((text) => text.includes(written));
    const isForTop = /^!?[^/:]*\*/.test(pattern) && !pattern.includes('**');
    const hint = isForTop ? ` For all folders, write "**/${pattern}".` : '';
    const message = `"${pattern}" in "${key}" matches no ${what}.${nearMiss || ` Patterns start at the folder of the configuration.${hint}`}`;
    return notice(file!, Math.max(line, 0) + 1, message);
  };
  return [
    ...lists.flatMap(([key, patterns]) =>
      patterns.flatMap((pattern) => {
        const [glob] = globsFrom(folder, [pattern.replace(/^!/, '')]);
        if (sourceFiles.some(globMatcher([glob!])) || (key === 'exclude' && isMatched(glob!))) return [];
        return report(key, pattern, key === 'exclude' ? 'file' : 'source file');
      }),
    ),
    ...idleBans(scope, project, graph).map(([pattern, hint]) => report('forbidden', pattern, 'file or package', hint)),
  ];
}

function notice(file: string, line: number, message: string): Notice {
  return { kind: 'configuration', file, line, message };
}
