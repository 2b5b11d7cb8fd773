// Why an importer may get along with one file of a package or folder, and not with its public entry.
import { isBuiltin } from 'node:module';
import { optionalDependenciesOf } from '../../../rules/eager-optional-dependency/rule.js';
import { isRewritable, type Edge, type Module } from '../../graph/types.js';
import { stringOr } from '../../project/json.js';
import { splitSpecifier } from '../../project/packages.js';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';
import { browserGlobalReadAtLoad } from './browser-globals.js';

const TYPESCRIPT = /\.[cm]?tsx?$/;

export function checkUsable(draft: Draft, { from, to, kind }: Edge, entry: Module, specifier: string): void {
  if (entry !== to && kind !== 'type') {
    if (from.isNativeEsm && !entry.facts.isEsSyntax) decline(`Node may not find the names that ${entry.file} exports`);
    if (entry.format !== to.format) decline(`${entry.file} is another kind of module than ${to.file}`);
  }
  const { home } = entry;
  const options = draft.project.tsconfigs.governing(from.file)?.options;
  const isInUse = entry.importers.some((edge) => edge.from.home === from.home && edge.fact.specifier === specifier);
  if (!home || splitSpecifier(specifier)[0] !== home.name || !options || !TYPESCRIPT.test(from.file) || isInUse) return;

  const byDefault = /^(node1|node2|nodenext|preserve)/i.test(stringOr(options.module) ?? '') ? 'modern' : 'node';
  const ignoresExports = /^(node|node10|classic)$/i.test(stringOr(options.moduleResolution) ?? byDefault);
  if (
    ignoresExports &&
    home.manifest.exports &&
    (specifier !== home.name || !(home.manifest.main ?? home.manifest.types))
  )
    decline(`the moduleResolution of ${from.file} does not read "exports"`);
  const emits = options.outDir !== undefined && options.noEmit !== true && options.emitDeclarationOnly !== true;
  if (emits && kind !== 'type' && TYPESCRIPT.test(entry.file))
    decline(`tsc builds ${from.file}, and would no longer build ${entry.file} with it`);
}

/** Side effects are compared afterwards. This is what fails to load in some places, and harms nothing elsewhere. */
export function checkNewLoads(draft: Draft, { from, to }: Edge, entry: Module): void {
  const known = loadedBy([from, to]);
  const packagesOf = (module: Module): string[] =>
    module.imports.flatMap(({ kind, external, fact }) => (kind === 'load' && !fact.optional ? (external ?? []) : []));
  const knownPackages = new Set([...known].flatMap(packagesOf));
  const isOnNode = [...knownPackages].some((name) => isBuiltin(name));
  for (const module of loadedBy([entry])) {
    if (known.has(module)) continue;
    const optional = optionalDependenciesOf(module.home ?? { manifest: {} });
    const risky = packagesOf(module).find(
      (name) =>
        !knownPackages.has(name) &&
        (optional.has(splitSpecifier(name)[0]) ||
          /^(server|client)-only$/.test(name) ||
          (isBuiltin(name) && !isOnNode)),
    );
    if (risky !== undefined) decline(`${entry.file} would also load ${risky}, through ${module.file}`);
    const global = isRewritable(module) ? browserGlobalReadAtLoad(draft, draft.open(module.file)) : undefined;
    if (global !== undefined) decline(`${entry.file} would also load ${module.file}, which reads ${global}`);
  }
}

function loadedBy(starts: readonly Module[]): Set<Module> {
  const loaded = new Set(starts);
  for (const { imports } of loaded) for (const { to, kind } of imports) if (to && kind === 'load') loaded.add(to);
  return loaded;
}
