import { baseName, folderOf } from '../../../base/paths.js';
import { hasSourceExtension } from '../../../project/file-kinds.js';
import { objectOr, stringOr, stringsOf, type JsonObject } from '../../../project/json.js';
import { folderAliases, prefixAlias, type Alias, type Anchor } from '../../aliases.js';
import { bundler, TYPE_STRIPPING, type Build } from '../../behaviour.js';
import { operandsOf, preloadsOf } from '../../commands.js';
import { scriptStart, startsAt } from '../../setup.js';
import type { Site } from '../../site.js';
import type { Tool } from '../../tool.js';

const DENO_BUILD: Build = { name: 'deno', conditions: ['deno', 'node'], suffixes: [''] };
const VALUED_OPTIONS = ['--config', '-c', '--import-map', '--location'];

export const deno: Tool = {
  name: 'Deno',
  read(site) {
    const file = site.first('deno.json', 'deno.jsonc');
    const runs = site.runs('deno');
    if (file === undefined && runs.length === 0) return [];
    const config = site.json(file);
    const mapFile = [...site.paths(config.importMap), ...runs.flatMap((run) => preloadsOf(run, '--import-map'))].find(
      (path) => site.exists(path),
    );
    const map = config.imports === undefined && mapFile !== undefined ? site.json(mapFile) : config;
    const base = map === config ? site.folder : folderOf(mapFile!);
    const options = objectOr(config.compilerOptions);
    const programs = runs.filter(
      ({ args }) => !/^(test|check|lint|fmt|doc|cache|install|task|bench)$/.test(args[0] ?? ''),
    );
    const common = { config: file, loader: bundler('Deno') };
    return [
      {
        ...common,
        aliases: [...importMap(site, map.imports, base), ...members(site, config)],
        builds: [DENO_BUILD],
        compiler: options.verbatimModuleSyntax === true ? TYPE_STRIPPING : { keeps: 'used', emitsMetadata: true },
        starts: [
          ...startsAt(site.paths(Object.values(exportsOf(config))), `exported by ${file}`).map((start) => ({
            ...start,
            isExport: true,
          })),
          ...programs.flatMap((run) => scriptStart(run, operandsOf(run, VALUED_OPTIONS).find(hasSourceExtension), [])),
        ],
      },
      ...Object.entries(objectOr(map.scopes)).map(([scope, imports]) => ({
        config: file,
        scope: site.path(scope, base),
        aliases: importMap(site, imports, base),
      })),
      ...(site.dependsOn('jest', 'vitest', 'mocha')
        ? []
        : [{ ...common, tests: { includes: site.matcher(['**/{*_,*.,}test.*']), setUp: [] } }]),
    ];
  },
};

function exportsOf({ exports }: JsonObject): JsonObject {
  return typeof exports === 'string' ? { '.': exports } : objectOr(exports);
}

/** A name that ends in a slash is a prefix. So is any name of a registry's package. */
function importMap(site: Site, imports: unknown, base: string): Alias[] {
  const anchor: Anchor = (target) => (/^\w+:/.test(target) ? { specifier: target } : site.anchor(base)(target));
  const entries = Object.entries(objectOr(imports)).map(([name, target]) => {
    const isPrefix = name.endsWith('/') || /^(npm|jsr):/.test(stringOr(target) ?? '');
    return [isPrefix ? name : `${name}$`, target] as const;
  });
  return folderAliases(Object.fromEntries(entries), anchor);
}

/** The members of a workspace import each other by name. */
function members(site: Site, { workspace }: JsonObject): Alias[] {
  const isMember = site.matcher(stringsOf(objectOr(workspace).members ?? workspace));
  return site.project.projectFiles
    .filter((file) => baseName(file).startsWith('deno.') && isMember(folderOf(file)))
    .flatMap((file) => {
      const member = site.json(file);
      const name = stringOr(member.name);
      return Object.entries(name === undefined ? {} : exportsOf(member)).map(([subpath, target]) =>
        prefixAlias(`${name}${subpath.slice(1)}$`, target, site.anchor(folderOf(file))),
      );
    });
}
