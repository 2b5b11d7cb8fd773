// `archlint lsp`: the language server. It ends the process when the client says so, or goes away.
import {
  CodeActionKind,
  createConnection,
  DidChangeWorkspaceFoldersNotification,
  ErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { packageVersion } from '../../base/installation.js';
import { Actions } from './actions.js';
import { Workspace } from './workspace.js';

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const workspace = new Workspace(connection);
  connection.onInitialize(({ capabilities: client, workspaceFolders, rootUri }) => {
    workspace.documents.changeFolders(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []));
    const actions = new Actions(connection, workspace, client);
    connection.onCodeAction((request) => actions.list(request));
    connection.onCodeActionResolve((action) => actions.resolve(action));
    return {
      serverInfo: { name: 'archlint', version: packageVersion() },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.onInitialized(() => {
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) => {
      workspace.documents.changeFolders(
        added.map(({ uri }) => uri),
        removed.map(({ uri }) => uri),
      );
      void workspace.syncProjects();
    });
    void workspace.syncProjects();
  });
  connection.onDidChangeWatchedFiles(() => workspace.rereadDisk());
  connection.onShutdown(() => {
    const refuse = (): ResponseError => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    connection.onCodeAction(refuse);
    connection.onCodeActionResolve(refuse);
    connection.onRequest(refuse);
    return workspace.close();
  });
  connection.listen();
}
