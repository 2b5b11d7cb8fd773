import { digest } from '../base/digest.js';
import type { FileSource, FileStatus } from '../project/file-source.js';
import type { CacheFolder } from './folder.js';

const FILE_NAME = 'stamps';

/** Names a file's content by its hash, and spares reading the file where its stamp is known. */
export class ContentIds {
  private readonly known: Map<string, [stamp: string, id: string]>;
  private readonly asked = new Set<string>();
  private readonly hashes = new WeakMap<Buffer, string>();
  private hasNews = false;

  constructor(private readonly folder: CacheFolder | undefined) {
    const stored = folder?.read(FILE_NAME)?.toString();
    this.known = new Map(stored ? (JSON.parse(stored) as [string, [string, string]][]) : []);
  }

  /** The id, if the file's status is enough to tell it. */
  byStatus(file: string, { stamp }: FileStatus): string | undefined {
    this.asked.add(file);
    const known = this.known.get(file);
    return known && known[0] === stamp ? known[1] : undefined;
  }

  ofBytes(bytes: Buffer): string {
    const id = this.hashes.get(bytes) ?? digest(bytes);
    this.hashes.set(bytes, id);
    return id;
  }

  /** `status` must have been taken before this call, so that an edit in between invalidates the stamp and not the id. */
  read(source: FileSource, file: string, { stamp }: FileStatus): { id: string; bytes: Buffer } {
    const bytes = source.read(file);
    const id = this.ofBytes(bytes);
    if (stamp !== undefined && this.known.get(file)?.[0] !== stamp) {
      this.known.set(file, [stamp, id]);
      this.hasNews = true;
    }
    return { id, bytes };
  }

  save(): void {
    if (!this.hasNews) return;
    this.hasNews = false;
    this.folder?.write(FILE_NAME, [JSON.stringify([...this.known].filter(([file]) => this.asked.has(file)))]);
  }
}
