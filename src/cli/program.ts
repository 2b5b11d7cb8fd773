import { Command, InvalidArgumentError, Option } from 'commander';
import { packageVersion } from '../base/installation.js';
import { PRIORITIES } from '../model/priority.js';
import { FORMATS } from '../report/formats/index.js';
import { declareAdoption } from './declare/adoption.js';
import { declareFix } from './declare/fix.js';
import { declareViews } from './declare/views.js';
import type { FixFlags } from './fix.js';
import type { LintFlags } from './lint.js';
import { formatForOutput } from './output-format.js';

/** Declares the commands. Each one's code is loaded when it runs. */
export function createProgram(): Command {
  const program = new Command('archlint').version(packageVersion()).exitOverride().enablePositionalOptions();

  program
    .description('Finds import cycles and hidden coupling in a TypeScript or JavaScript project.')
    .argument('[paths...]', 'report on these files and folders only; the whole project is analysed')
    .addOption(new Option('--format <format>', 'report format').choices(Object.keys(FORMATS)).default('text'))
    .option('--output <file>', 'write the report to a file; .html, .json and .sarif set the format')
    .option('--only <rules>', 'run just these rules, separated by commas', parseRuleNames)
    .option('--config <file>', 'use this configuration file')
    .addOption(
      new Option('--min-priority <priority>', 'leave out the findings below it, also from the exit code').choices(
        PRIORITIES,
      ),
    )
    .option('--max-warnings <n>', 'fail if there are more warnings than this', parseCount)
    .option('--strict', 'fail if the analysis is incomplete')
    .option('--no-cache', 'neither read nor write the cache')
    .option('--quiet', 'report errors only')
    .option('--verbose', 'show every finding in full')
    .addOption(
      new Option('--watch', 'report again whenever a file changes').conflicts(['staged', 'since', 'fix', 'fixDryRun']),
    )
    .addHelpText('after', '\nExit codes: 0 no errors, 1 errors or too many warnings, 2 the job could not be done.')
    .action(async (paths: string[], flags: LintFlags & FixFlags) => {
      if (flags.output !== undefined && !flags.fixDryRun && program.getOptionValueSource('format') === 'default')
        flags.format = formatForOutput(flags.output);
      if (flags.fix || flags.fixDryRun || flags.unsafe || flags.step)
        return (await import('./fix.js')).runFix(paths, flags);
      if (flags.watch) return (await import('./watch.js')).runWatch(paths, flags);
      return (await import('./lint.js')).runLint(paths, flags);
    });
  declareFix(program);
  declareAdoption(program);
  declareViews(program);

  program
    .command('explain')
    .description('list the rules, or describe one')
    .argument('[rule]')
    .action(async (rule?: string) => (await import('./explain.js')).runExplain(rule));

  program
    .command('lsp')
    .description('run the language server, for an editor')
    .option('--stdio', 'talk over standard input and output, which is the default')
    // VS Code's client adds it, and the server's library reads it.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async () => (await import('./lsp.js')).runLanguageServer());

  return program;
}

function parseRuleNames(value: string, earlier: string[] = []): string[] {
  const names = value.split(/[\s,]+/).filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError('Name at least one rule.');
  return [...earlier, ...names];
}

function parseCount(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(value);
}
