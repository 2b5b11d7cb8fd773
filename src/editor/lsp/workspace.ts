// The projects that the workspace folders and the open files belong to.
import path from 'node:path';
import type { Connection } from 'vscode-languageserver/node';
import { causeOf } from '../../base/errors.js';
import { contains, innermost, Roots } from '../roots.js';
import { Documents } from './documents.js';
import { factsOf } from './file-facts.js';
import { ServedProject } from './project.js';

/** A single edit is checked at once. Typing is checked when it pauses, and half-typed code only when it is left so. */
const TYPING_MS = 200;
const HALF_TYPED_MS = 800;

export class Workspace {
  readonly documents: Documents;
  private readonly projects = new Map<string, ServedProject>();
  private rootByFile = new Map<string, string | undefined>();
  private syncing: Promise<void> = Promise.resolve();
  private editedAt = 0;
  private isClosed = false;

  constructor(private readonly connection: Connection) {
    this.documents = new Documents(connection, (file, isEdit) => {
      const delayMs = isEdit ? this.delayAfterEdit(file) : 0;
      for (const project of this.projects.values()) if (contains(project.root, file)) project.update(delayMs);
      if (!isEdit) void this.syncProjects();
    });
  }

  async projectOf(file: string): Promise<ServedProject | undefined> {
    await this.syncing;
    return this.projects.get(this.rootByFile.get(file) ?? '');
  }

  rereadDisk(): void {
    for (const project of this.projects.values()) project.rereadDisk();
  }

  /** Once it has resolved, nothing more is checked or published. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.syncing;
    for (const project of this.projects.values()) project.close();
    this.projects.clear();
  }

  /** Opens the projects that are needed now, and closes the others. */
  syncProjects(): Promise<void> {
    return (this.syncing = this.syncing
      .then(() => this.assignRoots())
      .catch((error: unknown) => this.connection.console.error(causeOf(error))));
  }

  private async assignRoots(): Promise<void> {
    if (this.isClosed) return;
    const { connection, documents, projects } = this;
    const roots = new Roots();
    const rootByFile = new Map<string, string | undefined>();
    for (const file of [...documents.open.keys()]) {
      // A project's configuration may be code, which is run only if the user has opened that project.
      if (documents.isInWorkspace(file))
        rootByFile.set(file, await roots.of(path.dirname(file), documents.folderAround(file)));
    }
    const needed = new Set(rootByFile.values());
    for (const folder of documents.workspaceFolders) needed.add(await roots.of(folder, undefined));

    const moved = [...rootByFile].filter(([file, root]) => this.rootByFile.get(file) !== root).map(([file]) => file);
    this.rootByFile = rootByFile;
    const served = [...needed].filter((root) => root !== undefined);
    // A project that comes or goes takes its files from those around it, or hands them back.
    moved.push(
      ...served.filter((root) => !projects.has(root)),
      ...[...projects.keys()].filter((root) => !needed.has(root)),
    );
    for (const [root, project] of projects) {
      if (needed.has(root)) {
        if (moved.some((file) => contains(root, file))) project.update();
        continue;
      }
      project.close();
      projects.delete(root);
    }
    const rootOf = (file: string): string | undefined => this.rootOf(file);
    for (const root of served) {
      if (!projects.has(root))
        projects.set(root, new ServedProject(root, connection, documents, rootOf, () => void this.syncProjects()));
    }
  }

  /** The project that marks the file: for one that is not open, the innermost. */
  private rootOf(file: string): string | undefined {
    if (this.documents.open.has(file)) return this.rootByFile.get(file);
    if (!this.documents.isInWorkspace(file)) return undefined;
    return innermost([...this.projects.keys()], file);
  }

  private delayAfterEdit(file: string): number {
    const isTyping = Date.now() - this.editedAt < TYPING_MS;
    this.editedAt = Date.now();
    if (factsOf(file, this.documents.open.get(file)!.getText()).problem?.kind === 'syntax') return HALF_TYPED_MS;
    return isTyping ? TYPING_MS : 0;
  }
}
