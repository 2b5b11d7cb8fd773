// An editor, as far as the language server can tell.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { install } from '../support/install.js';
import { temporaryFolder, writeFiles } from '../support/project.js';

export const MODERN = {
  textDocument: { codeAction: { dataSupport: true, resolveSupport: { properties: ['edit'] } } },
  workspace: { workspaceFolders: true, workspaceEdit: { documentChanges: true, resourceOperations: ['create'] } },
};

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** Files are named from `root`. */
export async function startServer(root: string, capabilities: object = MODERN, folders = ['']) {
  const command = install(temporaryFolder());
  const server = spawn(process.execPath, [command, 'lsp', '--stdio', `--clientProcessId=${process.pid}`]);
  const exit = new Promise((resolve) => server.on('exit', resolve));
  const [notifications, responses, versions] = [[], new Map(), new Map()];
  const uriOf = (file: string) => pathToFileURL(path.join(root, file)).href;
  let unread = Buffer.alloc(0);
  let lastId = 0;

  server.stdout.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString('latin1', 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (unread.length < end) break;
      const message = JSON.parse(unread.toString('utf8', header[0].length, end));
      unread = unread.subarray(end);
      if (message.method) notifications.push(message);
      else responses.get(message.id)(message);
    }
  });
  onTestFinished(() => void server.kill());

  const send = (message: object) => {
    const text = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  };
  const notify = (method: string, params?: object) => send({ method, params });
  const request = async (method: string, params?: object) => {
    send({ id: ++lastId, method, params });
    const { result, error } = await new Promise((resolve) => responses.set(lastId, resolve));
    if (error) throw new Error(error.message);
    return result;
  };
  const received = (method: string) => notifications.filter((one) => one.method === method).map(({ params }) => params);
  const published = (file: string) =>
    received('textDocument/publishDiagnostics').filter(({ uri }) => uri === uriOf(file));
  const folderOf = (name: string) => ({ name, uri: uriOf(name) });

  await request('initialize', { processId: null, capabilities, workspaceFolders: folders.map(folderOf) });
  notify('initialized', {});
  return {
    uriOf,
    request,
    notify,
    received,
    published,
    popUps: () => received('window/showMessage').map(({ message }) => message),
    diagnostics: (file: string) => published(file).at(-1)?.diagnostics,
    /** Waits until the file's diagnostics are these, as `line rule`. */
    shows: (file: string, ...expected: string[]) =>
      eventually(() =>
        expect(
          published(file)
            .at(-1)
            ?.diagnostics.map(({ range, code }) => `${range.start.line + 1} ${code}`),
        ).toEqual(expected),
      ),
    open(file: string, text = fs.readFileSync(path.join(root, file), 'utf8')) {
      versions.set(file, 1);
      notify('textDocument/didOpen', {
        textDocument: { uri: uriOf(file), languageId: 'javascript', version: 1, text },
      });
    },
    type(file: string, text: string) {
      const textDocument = { uri: uriOf(file), version: versions.set(file, versions.get(file) + 1).get(file) };
      notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    },
    close: (file: string) => notify('textDocument/didClose', { textDocument: { uri: uriOf(file) } }),
    changeFolders: (added: string[], removed: string[]) =>
      notify('workspace/didChangeWorkspaceFolders', {
        event: { added: added.map(folderOf), removed: removed.map(folderOf) },
      }),
    actionsAt(file: string, line: number) {
      const place = { line: line - 1, character: 0 };
      const range = { start: place, end: place };
      return request('textDocument/codeAction', {
        textDocument: { uri: uriOf(file) },
        range,
        context: { diagnostics: [] },
      });
    },
    /** Resolves with the exit code, and with what stdout held besides the protocol. */
    async stop() {
      await request('shutdown');
      notify('exit');
      return { code: await exit, stray: unread.toString() };
    },
  };
}

/** Makes a workspace edit on the disk. */
export function applyEdit({ changes = {}, documentChanges }) {
  const steps = documentChanges ?? Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
  for (const { kind, uri, textDocument, edits } of steps) {
    const file = fileURLToPath(uri ?? textDocument.uri);
    const before = kind === 'create' ? undefined : TextDocument.create('', '', 0, fs.readFileSync(file, 'utf8'));
    writeFiles('/', { [file]: before ? TextDocument.applyEdits(before, edits) : '' });
  }
}
