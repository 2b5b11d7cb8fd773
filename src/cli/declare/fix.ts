import type { Command } from 'commander';

export function declareFix(program: Command): Command {
  return program
    .option('--fix', 'make the safe refactors, then report what is left')
    .option('--fix-dry-run', 'print what --fix would change as a diff, and write nothing')
    .option(
      '--unsafe',
      'with --fix or --fix-dry-run: also make factories, change public APIs, and import from built packages',
    )
    .option(
      '--step <id>',
      "with --fix or --fix-dry-run: make only this step of a cycle's plan; may be repeated",
      (id: string, earlier: string[] = []) => [...earlier, id],
    );
}
