import { createInterface } from 'node:readline/promises';
import { ArchlintError } from '../base/errors.js';

export function canAsk(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY && !process.env.CI;
}

/** Asks until the answer begins one of the choices. An empty answer takes the first. */
export async function choose<Choice extends string>(question: string, choices: readonly Choice[]): Promise<Choice> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<undefined>((resolve) => terminal.once('close', () => resolve(undefined)));
  const shown = choices.map((choice, index) => (index === 0 ? choice.toUpperCase() : choice)).join('/');
  try {
    for (;;) {
      const typed = await Promise.race([terminal.question(`${question} [${shown}] `).catch(() => undefined), closed]);
      if (typed === undefined) throw new ArchlintError('Stopped. Run "archlint init" again to go on.');
      const answer = typed.trim().toLowerCase();
      const matches = choices.filter((choice) => choice.startsWith(answer));
      if (answer === '' || matches.length === 1) return matches[0]!;
    }
  } finally {
    terminal.close();
  }
}
