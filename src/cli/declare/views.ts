import { InvalidArgumentError, Option, type Command } from 'commander';
import { EDGE_KINDS, type EdgeKind } from '../../model/edge-kinds.js';
import type { GraphFlags } from '../graph.js';
import type { ProjectFlags } from '../view-input.js';
import type { WhyFlags } from '../why.js';

const GRAPH_EXAMPLES = `
Examples:
  archlint graph --depth 2                     the folders, as Mermaid
  archlint graph --cycles --image cycles.svg   the cycles, as a picture
  archlint graph --dependents src/db.ts        the files that import one
  archlint graph --since main                  what a branch changes, and all that depends on it`;

export function declareViews(program: Command): void {
  // These two may also stand before the command's name.
  const withShared = <Flags extends ProjectFlags>(flags: Flags): Flags => {
    const { config, cache } = program.opts<ProjectFlags>();
    return { ...flags, config: flags.config ?? config, cache: flags.cache && cache };
  };

  const graph = program
    .command('graph')
    .description('write the import graph, or list files by their place in it')
    .argument('[paths...]', 'show these files and folders only')
    .addOption(new Option('--format <format>', 'graph format; mermaid by default').choices(['mermaid', 'dot', 'json']))
    .option('--output <file>', 'write to a file; .mmd, .dot, .gv and .json set the format')
    .addOption(new Option('--image <file>', 'draw a .svg or .png; needs Graphviz').conflicts(['format', 'output']))
    .option('--cycles', 'show only files that load each other')
    .addOption(new Option('--focus <path>', 'show only a file or folder and its neighbours').conflicts('dependents'))
    .option('--depth <n>', 'merge files into their folders, this many levels down', parsePositive)
    .option('--orphans', 'list the files that no other file imports')
    .option('--leaves', 'list the files that import no other file of the project')
    .option('--dependents <path>', 'list the files that import a file or folder')
    .option('--since <ref>', 'show the files changed since the merge base with a git ref, and all that depends on them')
    .option('--staged', "the same for the changes in git's index")
    .option('--distance <n|all>', 'how many imports away to reach; 1 by default, all for a change', parseDistance)
    .addHelpText('after', GRAPH_EXAMPLES)
    .action(async (paths: string[], flags: GraphFlags) =>
      (await import('../graph.js')).runGraph(paths, withShared(flags)),
    );

  const why = program
    .command('why')
    .description('print the shortest import chain from one file to another, or to a package')
    .argument('<from>', 'a file or folder')
    .argument('<to>', 'a file, folder or package; name the same file twice for its shortest cycle')
    .addOption(new Option('--format <format>', 'output format').choices(['text', 'json']).default('text'))
    .addHelpText('after', '\nExit codes: 0 there is a chain, 1 there is none, 2 the job could not be done.')
    .action(async (from: string, to: string, flags: WhyFlags) =>
      (await import('../why.js')).runWhy(from, to, withShared(flags)),
    );

  for (const command of [graph, why]) {
    command
      .option('--kinds <kinds>', `follow only these imports, separated by commas: ${EDGE_KINDS.join(', ')}`, parseKinds)
      .option('--config <file>', 'use this configuration file')
      .option('--no-cache', 'neither read nor write the cache');
  }
}

function parseKinds(value: string, earlier: EdgeKind[] = []): EdgeKind[] {
  const names = value.split(/[\s,]+/).filter(Boolean);
  if (names.length === 0 || names.some((name) => !EDGE_KINDS.includes(name as EdgeKind))) {
    throw new InvalidArgumentError(`The kinds are ${EDGE_KINDS.join(', ')}.`);
  }
  return EDGE_KINDS.filter((kind) => names.includes(kind) || earlier.includes(kind));
}

function parsePositive(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(value);
}

function parseDistance(value: string): number {
  return value === 'all' ? Infinity : parsePositive(value);
}
