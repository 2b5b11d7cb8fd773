import type { Command } from 'commander';

export function declareAdoption(program: Command): Command {
  return program;
}
