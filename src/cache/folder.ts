// The cache's files. Every failure here counts as a miss: the cache may speed a run up, never change it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { digest } from '../base/digest.js';
import { attempt } from '../base/errors.js';
import { buildId } from '../base/installation.js';
import { renameWithRetries } from '../base/rename.js';

const DIGEST_LENGTH = 27;
const ABANDONED_AFTER_MS = 30 * 24 * 60 * 60 * 1000;

export class CacheFolder {
  private readonly build = buildId();
  private readonly path: string;
  /** Holds the caches of all projects that have no node_modules. */
  private readonly sharedParent: string | undefined;
  isFrozen = false;

  constructor(root: string) {
    const modules = path.join(root, 'node_modules');
    const { ARCHLINT_CACHE_DIR: chosen } = process.env;
    if (chosen) {
      this.path = path.resolve(chosen, 'archlint');
    } else if (fs.existsSync(modules)) {
      this.path = path.join(modules, '.cache/archlint');
    } else {
      this.sharedParent = path.join(userCacheFolder(), 'archlint');
      this.path = path.join(this.sharedParent, digest(root));
    }
  }

  /** Nothing is written or removed from now on. */
  freeze(): void {
    this.isFrozen = true;
  }

  /** Undefined unless the file is whole and this build of archlint wrote it under this name. */
  read(name: string): Buffer | undefined {
    const data = attempt(() => fs.readFileSync(path.join(this.path, name)));
    const start = data ? data.indexOf('\n') + 1 : 0;
    const content = data?.subarray(start);
    return content && data!.toString('utf8', 0, start) === this.headerOf(name, [content]) ? content : undefined;
  }

  /** Readers see the old file or the new one, never a part. */
  write(name: string, parts: readonly (string | Buffer)[]): void {
    if (this.isFrozen) return;
    const buffers = parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part));
    const content = [Buffer.from(this.headerOf(name, buffers)), ...buffers];
    const draft = path.join(this.path, `${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    try {
      if (fs.mkdirSync(this.path, { recursive: true }) !== undefined) this.onCreated();
      const descriptor = fs.openSync(draft, 'wx');
      attempt(() => fs.writevSync(descriptor, content));
      fs.closeSync(descriptor);
      // A miss costs less than a long wait.
      renameWithRetries(draft, path.join(this.path, name), 3);
    } catch {
      attempt(() => fs.rmSync(draft, { force: true }));
    }
  }

  /** The files whose names start with the prefix, last written or touched first. */
  newest(prefix: string): string[] {
    return (attempt(() => fs.readdirSync(this.path)) ?? [])
      .filter((name) => name.startsWith(prefix))
      .map((name) => ({ name, time: modifiedAt(path.join(this.path, name)) }))
      .sort((a, b) => b.time - a.time)
      .map(({ name }) => name);
  }

  touch(name: string): void {
    attempt(() => fs.utimesSync(path.join(this.path, name), new Date(), new Date()));
  }

  remove(name: string): void {
    if (!this.isFrozen) attempt(() => fs.rmSync(path.join(this.path, name)));
  }

  private headerOf(name: string, parts: readonly Buffer[]): string {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    return `${this.build} ${name} ${length} ${parts.reduce((checksum, part) => crc32(part, checksum), 0)}\n`;
  }

  private onCreated(): void {
    fs.writeFileSync(path.join(this.path, '.gitignore'), '*\n');
    for (const name of this.sharedParent ? fs.readdirSync(this.sharedParent) : []) {
      const folder = path.join(this.sharedParent!, name);
      const isAbandoned = name.length === DIGEST_LENGTH && Date.now() - modifiedAt(folder) > ABANDONED_AFTER_MS;
      if (isAbandoned) attempt(() => fs.rmSync(folder, { recursive: true }));
    }
  }
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return XDG_CACHE_HOME || LOCALAPPDATA || path.join(attempt(os.homedir) || os.tmpdir(), '.cache');
}

function modifiedAt(file: string): number {
  return attempt(() => fs.statSync(file).mtimeMs) ?? Date.now();
}
