// The rules that are off by default, and have something to guard in this project.
import { isBuiltin } from 'node:module';
import { optionalDependenciesOf } from '../../rules/eager-optional-dependency/rule.js';
import { passesNamesOn } from '../../rules/heavy-barrel/bypasses.js';
import { MIN_FILES } from '../../rules/heavy-barrel/rule.js';
import { applicationsIn } from '../../rules/server-in-client/client-graph.js';
import { compareText, unique } from '../base/collections.js';
import { escapeGlob } from '../base/globs.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import type { Module } from '../graph/types.js';
import type { RuleSettings } from '../model/user-config.js';

/** A folder whose subfolders are meant to stand apart, and one of those. */
const FEATURE = /^((?:[^/]+\/)*?(?:features|domains))\/([^/]+)\//;
/** The same for the libraries of Nx, which need no package.json. */
const LIBRARY = /^(libs(?:\/[^/]+)*?)\/([^/]+)\/src\/index\./;

export function fittingRules(graph: AnalysedGraph): RuleSettings {
  const { modules, roles } = graph;
  const shipped = modules.filter((module) => roles.ships(module));
  const homes = unique(shipped.flatMap(({ home }) => home ?? []));
  const hasPackages = modules.some(({ home }) => home?.isMember) && homes.length > 1;
  const features = globsOf(FEATURE, shipped);
  const libraries = shipped.filter(({ home }) => !home?.isMember);
  // Where nothing imports a library's index, it is no public entry.
  const faced = libraries.every(({ file, importers }) => !LIBRARY.test(file) || importers.length > 0) ? libraries : [];
  const settingFor = (name: string, folders: string[]): RuleSettings =>
    folders.length > 0
      ? { [name]: ['warn', { folders }] }
      : hasPackages || (name === 'private-import' && modules.some(({ nxProject }) => nxProject))
        ? { [name]: 'warn' }
        : {};
  return {
    ...settingFor('package-cycle', [...features, ...globsOf(LIBRARY, libraries)]),
    ...settingFor('private-import', [...features, ...globsOf(LIBRARY, faced)]),
    ...(homes.some((home) => optionalDependenciesOf(home).size > 0) && { 'eager-optional-dependency': 'warn' }),
    'magic-discovery': 'warn',
    ...(applicationsIn(graph).size > 0 && { 'server-in-client': 'warn' }),
    ...(shipped.some(usesPackages) && { 'undeclared-dependency': 'warn' }),
    ...(modules.length > MIN_FILES && shipped.some(passesNamesOn) && { 'heavy-barrel': 'warn' }),
  };
}

function usesPackages({ manifests, imports }: Module): boolean {
  return (
    manifests.length > 0 && imports.some(({ external, fact }) => external !== undefined && !isBuiltin(fact.specifier))
  );
}

/** None unless there are several such folders. */
function globsOf(shape: RegExp, modules: readonly Module[]): string[] {
  const matches = modules.flatMap(({ file }) => [shape.exec(file) ?? []].filter(({ length }) => length > 0));
  if (unique(matches.map(([, parent, name]) => `${parent}/${name}`)).length < 2) return [];
  return unique(matches.map(([, parent]) => `${escapeGlob(parent!)}/*`)).sort(compareText);
}
