import type { Command } from 'commander';

export function declareViews(program: Command): Command {
  return program;
}
