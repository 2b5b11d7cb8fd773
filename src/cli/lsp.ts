import { Writable } from 'node:stream';
import { causeOf } from '../base/errors.js';
import { serve } from '../editor/lsp/server.js';
import { printError } from './terminal.js';
import { tuneV8ForManyAnalyses } from './tune-v8.js';

/** Never resolves: the server ends the process. */
export function runLanguageServer(): Promise<never> {
  tuneV8ForManyAnalyses();
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // A configuration or a plugin may print, or fail long after it has loaded.
  stdout.write = stderr.write.bind(stderr);
  process.on('uncaughtException', (error) => printError(causeOf(error)));
  serve(process.stdin, new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, done) }));
  return new Promise(() => undefined);
}
