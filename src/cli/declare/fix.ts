import type { Command } from 'commander';

export function declareFix(program: Command): Command {
  return program;
}
