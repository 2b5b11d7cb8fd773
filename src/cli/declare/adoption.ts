import { Option, type Command } from 'commander';
import type { BaselineFlags } from '../baseline.js';
import type { InitFlags } from '../init.js';

/** These change files on the disk, or wait for them to change. */
const NOT_FOR_A_CHANGE = ['fix', 'fixDryRun', 'unsafe', 'watch'];

export function declareAdoption(program: Command): void {
  program
    .addOption(new Option('--staged', "report what the changes in git's index introduce").conflicts(NOT_FOR_A_CHANGE))
    .addOption(
      new Option('--since <ref>', 'report what is new since the merge base with a git ref').conflicts(NOT_FOR_A_CHANGE),
    )
    .addOption(
      new Option(
        '--fail-on-new-problems',
        'with --staged or --since, fail on a new problem, such as a broken import',
      ).conflicts(NOT_FOR_A_CHANGE),
    )
    .option('--no-baseline', 'report the findings of the baseline too');

  const baseline = program
    .command('baseline')
    .description("accept today's findings, so that only new ones are reported")
    .argument('[paths...]', 'update the entries of these files and folders only')
    .option('--prune', 'only drop the entries that are repaired');
  for (const option of program.options) {
    if (['only', 'config', 'cache'].includes(option.attributeName())) baseline.addOption(option);
  }
  baseline.action(async (paths: string[], flags: BaselineFlags) => {
    // The options may also stand before the command's name.
    const merged = { ...program.opts(), ...flags, cache: flags.cache && program.opts().cache !== false };
    return (await import('../baseline.js')).runBaseline(paths, merged);
  });

  program
    .command('init')
    .description('write a configuration, and offer a baseline, a pre-commit hook and a CI job')
    .option('-y, --yes', 'accept every offer but that of layers without asking')
    .option('--layers', 'propose layers from the order in which the top folders depend on each other')
    .option('--no-layers', 'propose no layers')
    .option('--baseline', "accept today's findings in a baseline")
    .option('--no-baseline', 'write no baseline')
    .option('--hook', 'add archlint to the pre-commit hook')
    .option('--no-hook', 'leave the hooks alone')
    .addOption(new Option('--ci [service]', 'add a CI job').choices(['github', 'gitlab']))
    .option('--no-ci', 'add no CI job')
    .action(async (flags: InitFlags) => (await import('../init.js')).runInit(flags));
}
