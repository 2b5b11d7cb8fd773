import { CommanderError } from 'commander';
import { ArchlintError, causeOf } from '../base/errors.js';
import { createProgram } from './program.js';
import { printError } from './terminal.js';

// A reader such as `head` may close the pipe early. The exit code still tells the result.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 2;
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  const isHandled = error instanceof CommanderError;
  if (error instanceof ArchlintError) printError(error.message);
  else if (process.env.ARCHLINT_DEBUG && !isHandled) console.error(error);
  else if (!isHandled)
    printError(`Internal error: ${causeOf(error)}\nSet ARCHLINT_DEBUG=1 to see where, and please report it.`);
  process.exitCode = isHandled && error.exitCode === 0 ? 0 : 2;
}
