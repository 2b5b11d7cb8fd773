// Writes the specifier of a new import the way that the importing file writes its others.
import path from 'node:path';
import { PLAIN_PATH } from '../../analysis/plans/redirects.js';
import { baseName, extensionOf, folderOf, isWithin, withoutExtension } from '../../base/paths.js';
import { isEdge, type Edge, type Import, type Module } from '../../graph/types.js';
import { splitSpecifier } from '../../project/packages.js';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';

type Ending = 'none' | 'source' | 'output';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const OUTPUT_EXTENSIONS: Readonly<Record<string, string>> = { ts: 'js', tsx: 'js', mts: 'mjs', cts: 'cjs' };

export function checkPlainPath({ from, fact }: Import): void {
  if (!PLAIN_PATH.test(fact.specifier)) decline(`the import at ${from.file}:${fact.line} is more than a plain path`);
}

/** `model` is the import that the new one takes the place of. The target need not exist yet. */
export function specifierFor(draft: Draft, from: Module, target: string, model?: Edge): string {
  const { project, graph } = draft;
  const packageOf = (file: string): unknown =>
    project.packages.around(folderOf(file)).find(({ manifest }) => manifest.name);
  const resolver = draft.resolver.with(target);
  const importer = {
    file: from.file,
    syntax: from.format === 'commonjs' ? 'require' : 'import',
  } as const;
  const leadsThere = (specifier: string): boolean => {
    const found = resolver.resolve(specifier, importer);
    return PLAIN_PATH.test(specifier) && found.kind === 'module' && found.file === target;
  };

  const isSpelledOut = (edge: Edge): boolean => edge.glob === undefined && PLAIN_PATH.test(edge.fact.specifier);
  const own = from.imports.filter(isEdge).filter(isSpelledOut);
  const known = own.find(({ to }) => to.file === target);
  if (known) return known.fact.specifier;
  const leader =
    model ?? own.find(({ to }) => folderOf(to.file) === folderOf(target)) ?? own.find(isRelative) ?? own[0];
  const aliased = leader && !isRelative(leader) ? [leader, ...own.filter((edge) => !isRelative(edge))] : [];
  for (const edge of aliased) {
    const base = throughAlias(draft, edge, target);
    const found =
      base === undefined ? undefined : spellings(base, target, endingOf([edge, ...aliased], target)).find(leadsThere);
    if (found !== undefined) return found;
  }

  if (
    packageOf(from.file) !== packageOf(target) &&
    !(leader && isRelative(leader) && packageOf(leader.to.file) === packageOf(target))
  )
    decline(`${target} is in another package, which offers no import of it`);
  const near = [...(model ? [model] : []), ...own].filter(isRelative);
  const showsEnding = near.some(({ to }) => SCRIPT.test(to.file) && isCompiled(to.file) === isCompiled(target));
  const models = showsEnding
    ? near
    : [...near, ...graph.edges(['load', 'type']).filter(isSpelledOut).filter(isRelative)];
  const relative = path.posix.relative(`/${folderOf(from.file)}`, `/${withoutExtension(target)}`);
  const base = relative.startsWith('../') ? relative : `./${relative}`;
  return (
    spellings(base, target, endingOf([...models, ...own], target)).find(leadsThere) ??
    decline(`no specifier leads from ${from.file} to ${target}`)
  );
}

function isCompiled(file: string): boolean {
  return extensionOf(file) in OUTPUT_EXTENSIONS;
}

function isRelative({ fact }: Edge): boolean {
  return fact.specifier.startsWith('.');
}

/** If `@/a/b` leads to `src/a/b.ts`, then `@/c` should lead to `src/c.ts`. */
function throughAlias({ project }: Draft, { from, to, fact }: Edge, target: string): string | undefined {
  const owner = project.packages.local(splitSpecifier(fact.specifier)[0], folderOf(from.file));
  // Without `exports`, a path into a package depends on the layout of its build.
  // Within a package, its bare name is mapped to the entry alone.
  if (owner && fact.specifier === owner.manifest.name && from.home === to.home) return undefined;
  if (owner && !owner.manifest.exports && !/\//.test(splitSpecifier(fact.specifier)[1])) return undefined;
  const written = fact.specifier.replace(/\.[cm]?[jt]sx?$/, '').split('/');
  const actual = withoutExtension(to.file).split('/');
  if (actual.at(-1) === 'index' && written.at(-1) !== 'index') actual.pop();
  while (!isWithin(actual.join('/'), folderOf(target))) {
    if (written.length === 0 || written.pop() !== actual.pop()) return undefined;
  }
  return [...written, ...withoutExtension(target).split('/').slice(actual.length)].join('/');
}

/** Imports of JavaScript files do not show how a TypeScript file's extension is written, so its own kind goes first. */
function endingOf(models: readonly Edge[], target: string): Ending {
  const scripts = models.filter(({ to }) => SCRIPT.test(to.file));
  const model = scripts.find(({ to }) => isCompiled(to.file) === isCompiled(target)) ?? scripts[0];
  const written = /\.([cm]?[jt]sx?)$/.exec(model?.fact.specifier ?? '.js')?.[1];
  if (written === undefined) return 'none';
  return written in OUTPUT_EXTENSIONS ? 'source' : 'output';
}

function spellings(base: string, target: string, ending: Ending): string[] {
  const extension = extensionOf(target);
  const full = `${base}.${ending === 'source' ? extension : (OUTPUT_EXTENSIONS[extension] ?? extension)}`;
  if (ending !== 'none' || !/^[jt]sx?$/.test(extension)) return [full];
  const folder = folderOf(base);
  return baseName(base) === 'index' && !/(^|\/)\.{0,2}$/.test(folder) ? [folder, base, full] : [base, full];
}
