// Times edits in an editor: from the change of a text to the diagnostics of that version.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { editsOf } from './edits.js';
import { BIN } from './measure.js';

export async function startEditor(project, folder) {
  const server = spawn(process.execPath, [BIN, 'lsp', '--stdio'], {
    env: { ...process.env, ARCHLINT_CACHE_DIR: path.join(folder, 'node_modules/.cache/editor') },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const file = path.join(folder, project.editedFile);
  const uri = pathToFileURL(file).href;
  let version = 1;
  let onAnswer;
  const answer = () => new Promise((resolve) => (onAnswer = resolve));
  connection.onNotification('textDocument/publishDiagnostics', (published) => {
    if (published.uri !== uri || published.version !== version) return;
    if (project.hasCycles && published.diagnostics.length === 0) throw new Error(`No cycle is shown in ${file}.`);
    onAnswer();
  });
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    capabilities: {},
    rootUri: pathToFileURL(folder).href,
  });
  connection.sendNotification('initialized', {});
  const text = fs.readFileSync(file, 'utf8');
  connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, version, languageId: 'typescript', text },
  });
  await answer();

  const edits = editsOf(project, folder, (_, text) =>
    connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: ++version },
      contentChanges: [{ text }],
    }),
  );
  return {
    /** `edit` names one of the edits. */
    async time(edit) {
      const begin = performance.now();
      edits[edit]();
      await answer();
      return { seconds: (performance.now() - begin) / 1000 };
    },
    megabytes: () => Math.round(execFileSync('ps', ['-o', 'rss=', '-p', server.pid], { encoding: 'utf8' }) / 1024),
    stop: () => server.kill(),
  };
}
