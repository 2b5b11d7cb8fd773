// The client's folders and open files, by their real paths.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocuments, type Connection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { attempt } from '../../base/errors.js';
import { isSourceFile } from '../../project/file-kinds.js';
import { contains, innermost, realPathOf } from '../roots.js';

export class Documents {
  /** Only source files: a configuration counts once it is saved. */
  readonly open = new Map<string, TextDocument>();
  /** From the real path to the one that the client knows. */
  private readonly folders = new Map<string, string>();
  private readonly fileByUri = new Map<string, string>();

  constructor(connection: Connection, onChange: (file: string, isEdit: boolean) => void) {
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      const known = this.fileByUri.get(document.uri);
      const given = pathOf(document.uri);
      const file = known ?? (given !== undefined && isSourceFile(given) ? realPathOf(given) : undefined);
      if (file === undefined) return;
      this.fileByUri.set(document.uri, file);
      this.open.set(file, document);
      onChange(file, known !== undefined);
    });
    documents.onDidClose(({ document: { uri } }) => {
      const file = this.fileByUri.get(uri);
      if (file === undefined) return;
      this.fileByUri.delete(uri);
      // It may still be open by another path, through a link.
      const other = documents.all().find((one) => this.fileByUri.get(one.uri) === file);
      if (other) this.open.set(file, other);
      else this.open.delete(file);
      onChange(file, false);
    });
    documents.listen(connection);
  }

  get workspaceFolders(): string[] {
    return [...this.folders.keys()];
  }

  changeFolders(added: readonly string[], removed: readonly string[] = []): void {
    const gone = removed.map(pathOf);
    for (const [real, given] of this.folders) if (gone.includes(given)) this.folders.delete(real);
    for (const given of added.map(pathOf)) if (given !== undefined) this.folders.set(realPathOf(given), given);
  }

  /** The innermost workspace folder. */
  folderAround(file: string): string | undefined {
    return innermost(this.workspaceFolders, file);
  }

  /** A client that names no folder shows whatever it opens. */
  isInWorkspace(file: string): boolean {
    return this.folders.size === 0 || this.workspaceFolders.some((folder) => contains(folder, file));
  }

  /** Undefined unless it is open. */
  fileAt(uri: string): string | undefined {
    return this.fileByUri.get(uri);
  }

  /** As the client would write it, which may be through a symbolic link. */
  uriOf(file: string): string {
    const uri = this.open.get(file)?.uri;
    if (uri !== undefined) return uri;
    const folder = this.folderAround(file);
    const given = folder === undefined ? file : path.join(this.folders.get(folder)!, path.relative(folder, file));
    return pathToFileURL(given).href;
  }
}

/** Undefined for what is no file, such as an untitled buffer or a version from git. */
function pathOf(uri: string): string | undefined {
  return attempt(() => path.resolve(fileURLToPath(uri)));
}
