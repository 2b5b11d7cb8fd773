// A first configuration, from what the project looks like.
import path from 'node:path';
import { compareText, unique } from '../base/collections.js';
import { escapeGlob } from '../base/globs.js';
import { folderOf, foldersUpFrom, isWithin, relativeToRoot } from '../base/paths.js';
import { count, listOf } from '../base/wording.js';
import { Config } from '../config/config.js';
import { analyse, type Analysis } from '../engine/analyse.js';
import type { Job } from '../engine/job.js';
import type { Graph } from '../graph/graph.js';
import { hasHint } from '../libraries/path-hints.js';
import type { ArchlintConfig, LayerConfig } from '../model/user-config.js';
import { CONFIG_FILE_NAMES } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { kindAt } from '../project/file-source.js';
import { fittingRules } from './fitting-rules.js';
import { manifestIn, type Outcome, type Checkout } from './checkout.js';

/** What is commonly declared, in configurations that archlint could not read. */
const USUAL_ALIASES = { names: ['@', '~'], folders: ['src', 'app', '.'] };

/** The file that holds the project's configuration, if it has one. */
export function existingConfiguration(checkout: Checkout): string | undefined {
  const name =
    CONFIG_FILE_NAMES.find((each) => kindAt(diskSource(checkout.root), each)) ??
    ('archlint' in manifestIn(checkout.root) ? 'package.json' : undefined);
  return name && checkout.label(path.join(checkout.root, name));
}

export async function writeConfiguration(
  checkout: Checkout,
  job: Job,
  { graph, problems }: Analysis,
  layers: LayerConfig[] | undefined,
): Promise<Outcome> {
  const exclude = foldersToExclude(graph);
  const alias = problems.some(({ kind }) => kind === 'unresolved-import') ? await guessAliases(job, graph) : {};
  const schema = checkout.findUp('node_modules/archlint/dist/schema.json');
  const levels = job.config.rules.filter(({ defaultLevel }) => defaultLevel !== 'off');
  const fitting = fittingRules(graph);
  const settings: ArchlintConfig = {
    $schema: schema && relativeToRoot(checkout.root, schema).replace(/^(?!\.\.)/, './'),
    exclude: exclude.length > 0 ? exclude.map(escapeGlob) : undefined,
    alias: Object.keys(alias).length > 0 ? alias : undefined,
    minPriority: 'normal',
    rules: { ...Object.fromEntries(levels.map(({ name, defaultLevel }) => [name, defaultLevel])), ...fitting },
    layers,
  };
  const file = path.join(checkout.root, 'archlint.config.json');
  checkout.write(file, `${JSON.stringify(settings, null, 2)}\n`);

  const sentences = [
    `Wrote ${checkout.label(file)} for ${count(graph.modules.length, 'source file')}.`,
    `Beside the default rules, it turns on ${listOf(Object.keys(fitting), 4)}.`,
    exclude.length > 0 && `It excludes ${listOf(exclude)}, which no other code imports.`,
    ...Object.entries(alias).map(([name, folder]) => `It takes "${name}/" for ${folder}/.`),
  ];
  return { done: sentences.filter(Boolean).join(' ') };
}

/** Code that is not the project's own, or is wrong on purpose. */
function foldersToExclude(graph: Graph): string[] {
  const isForeign = (folder: string): boolean => hasHint(`${folder}/`, 'vendored', 'fixture');
  const folders = unique(graph.modules.flatMap(({ file }) => foldersUpFrom(folderOf(file)).findLast(isForeign) ?? []));
  const edges = graph.edges(['load', 'lazy', 'type']);
  const isUsed = (folder: string): boolean =>
    edges.some(({ from, to }) => isWithin(folder, to.file) && !isWithin(folder, from.file));
  // Among the sources, `vendor` may be a feature of the product.
  return folders
    .filter((folder) => !/(^|\/)(src|app|pages)\/(.*\/)?(vendor|fixtures)$/.test(folder) && !isUsed(folder))
    .sort(compareText);
}

/** An alias is taken only if it resolves every import that uses it. */
async function guessAliases(job: Job, graph: Graph): Promise<Record<string, string>> {
  const source = diskSource(job.root);
  const alias: Record<string, string> = {};
  for (const name of USUAL_ALIASES.names) {
    const uses = ({ modules }: Graph): Graph['modules'][number]['imports'] =>
      modules.flatMap(({ imports }) => imports).filter(({ fact }) => fact.specifier.startsWith(`${name}/`));
    if (uses(graph).length === 0 || uses(graph).some(({ to }) => to)) continue;
    for (const folder of USUAL_ALIASES.folders.filter((at) => at === '.' || kindAt(source, at) === 'folder')) {
      const config = new Config([
        { scope: { folder: '', alias: { [name]: folder } }, label: '', rules: [] },
        ...job.config.parts.slice(1),
      ]);
      const trial = await analyse({ ...job, config }, source);
      const hasMiss = trial.problems.some(({ message }) => message.includes(`"${name}/`));
      if (hasMiss || !uses(trial.graph).some(({ to }) => to)) continue;
      alias[name] = folder;
      break;
    }
  }
  return alias;
}
