import { spawn } from 'node:child_process';
import path from 'node:path';
import { ArchlintError, causeOf } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { workTreeAround } from './top.js';

interface Outcome {
  isOk: boolean;
  stdout: Buffer;
  stderr: string;
}

/** What a hook is told of the repository around does not hold for a submodule. */
const OUTSIDE_HOOK = {
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_COMMON_DIR: undefined,
};

/** git refuses to take paths literally while one of the others is on. */
const LITERAL_PATHS = { GIT_LITERAL_PATHSPECS: '1', GIT_GLOB_PATHSPECS: '0', GIT_ICASE_PATHSPECS: '0' };
const READ_BLOBS = ['cat-file', '--batch', '--buffer'];

/** Asks git about the repository that holds a project. Nothing here changes it, not even to refresh the index. */
export class Repository {
  /** The project's folder as git names it; '' at the top. */
  readonly prefix: string;

  private constructor(
    /** Absolute. */
    readonly top: string,
    readonly root: string,
    private readonly isSubmodule = false,
  ) {
    this.prefix = relativeToRoot(top, root);
  }

  static around(root: string): Repository | undefined {
    const top = workTreeAround(root);
    return top === undefined ? undefined : new Repository(top, root);
  }

  /** Undefined unless it is checked out. Its paths are made local to the same root. */
  submodule(folder: string): Repository | undefined {
    const top = path.join(this.top, folder);
    return workTreeAround(top) === top ? new Repository(top, this.root, true) : undefined;
  }

  /** From a path as git prints it to one relative to the project's root. */
  local(file: string): string {
    if (this.prefix === '') return file;
    if (file.startsWith(`${this.prefix}/`)) return file.slice(this.prefix.length + 1);
    return relativeToRoot(this.root, path.join(this.top, file));
  }

  async run(args: readonly string[], input?: string): Promise<Buffer> {
    const { isOk, stdout, stderr } = await this.spawn(args, input);
    if (!isOk) throw new ArchlintError(`git ${args[0]} failed in ${this.top}: ${stderr.trim()}`);
    return stdout;
  }

  /** The short answer to a question, or undefined if git has none. */
  async ask(...args: string[]): Promise<string | undefined> {
    const { isOk, stdout } = await this.spawn(args);
    return isOk ? stdout.toString().replace(/\r?\n$/, '') : undefined;
  }

  /** The fields of a command's `-z` output. */
  async fields(args: readonly string[], input?: string): Promise<string[]> {
    return (await this.run(args, input)).toString().split('\0').slice(0, -1);
  }

  /** The contents of blobs by id, all read by one process. */
  async blobs(ids: ReadonlySet<string>): Promise<Map<string, Buffer>> {
    if (ids.size === 0) return new Map();
    const input = `${[...ids].join('\n')}\n`;
    const atHand = blobsIn((await this.spawn(READ_BLOBS, input, { GIT_NO_LAZY_FETCH: '1' })).stdout);
    if (atHand.size === ids.size) return atHand;
    // In a partial clone, cat-file starts a fetch for each blob that it lacks, and pack-objects one for all.
    await this.spawn(['pack-objects', '--stdout', '--quiet', '--window=0'], input);
    const contents = blobsIn(await this.run(READ_BLOBS, input));
    const missing = [...ids].find((id) => !contents.has(id));
    if (missing) throw new ArchlintError(`git cannot read the object ${missing} in ${this.top}.`);
    return contents;
  }

  /** Those of the project's files that git stores in another form than it checks out, as under git-crypt. */
  async filtered(files: readonly string[]): Promise<Set<string>> {
    const input = files.map((file) => `${this.named(file)}\0`).join('');
    const fields = await this.fields(['check-attr', '-z', '--stdin', 'filter'], input);
    return new Set(files.filter((_, index) => !['unspecified', 'unset'].includes(fields[index * 3 + 2]!)));
  }

  /** A blob as a checkout would write it. One process each, as `--batch` gives the size before the filter. */
  checkedOut(file: string, id: string): Promise<Buffer> {
    return this.run(['cat-file', '--filters', `--path=${this.named(file)}`, id]);
  }

  private named(file: string): string {
    return relativeToRoot(this.top, path.join(this.root, file));
  }

  private spawn(args: readonly string[], input?: string, variables?: NodeJS.ProcessEnv): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      // Always from the top: hooks in linked worktrees get GIT_DIR, with which git takes any folder for the top.
      const child = spawn('git', args, {
        cwd: this.top,
        env: {
          ...process.env,
          ...(this.isSubmodule && OUTSIDE_HOOK),
          GIT_OPTIONAL_LOCKS: '0',
          ...LITERAL_PATHS,
          ...variables,
        },
        windowsHide: true,
      });
      const stdout: Buffer[] = [];
      let stderr = '';
      child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
      child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
      child.on('error', (error) => reject(new ArchlintError(`Cannot run git: ${causeOf(error)}. Is it installed?`)));
      child.on('close', (code) => resolve({ isOk: code === 0, stdout: Buffer.concat(stdout), stderr }));
      // If git stops reading, its exit code says why.
      child.stdin.on('error', () => undefined).end(input);
    });
  }
}

/** Up to the first that is missing or cut off. */
function blobsIn(output: Buffer): Map<string, Buffer> {
  const contents = new Map<string, Buffer>();
  for (let offset = 0, start; (start = output.indexOf('\n', offset) + 1) > 0;) {
    const [id, type, size] = output.toString('latin1', offset, start - 1).split(' ');
    offset = start + Number(size) + 1;
    if (type !== 'blob' || offset > output.length) break;
    contents.set(id!, output.subarray(start, offset - 1));
  }
  return contents;
}
