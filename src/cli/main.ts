import { CommanderError } from 'commander';
import { ArchlintError, causeOf } from '../base/errors.js';
import { hintFor } from './hints.js';
import { createProgram } from './program.js';
import { printError } from './terminal.js';

const EXIT_DELAY_MS = 100;

// A reader such as `head` may close the pipe early. The exit code still tells the result.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) printError(`Cannot write to standard output: ${causeOf(error)}.`);
    process.exitCode = 2;
  });
}

const program = createProgram();
program
  .parseAsync()
  .catch((error: unknown) => {
    const isHandled = error instanceof CommanderError;
    const hint = error instanceof Error ? hintFor(error, program) : '';
    if (error instanceof ArchlintError) printError(error.message + hint);
    else if (isHandled && hint) printError(`"${program.args[0]}" was taken for a path.${hint}`);
    else if (process.env.ARCHLINT_DEBUG && !isHandled) console.error(error);
    else if (!isHandled)
      printError(`Internal error: ${causeOf(error)}\nSet ARCHLINT_DEBUG=1 to see where, and please report it.`);
    process.exitCode = isHandled && error.exitCode === 0 ? 0 : 2;
  })
  .finally(() => {
    // A configuration or plugin may have left a timer or a connection open. Otherwise the process ends before this runs.
    setInterval(() => {
      if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
    }, EXIT_DELAY_MS).unref();
  });
