// Notes everything that an analysis asks of its FileSource. While the answers stay the same, so does the report.
import { memoize } from '../base/collections.js';
import { causeOf } from '../base/errors.js';
import type { EntryKind, FileSource, FileStatus, Listing } from '../project/file-source.js';
import type { ContentIds } from './content-ids.js';

type Part = 'setUp' | 'code';
type Question = 'listing' | 'entry' | 'content' | 'size' | 'realPath';

/** An entry's path is its folder and its name, joined by a zero byte. */
export type Observation = [question: Question, path: string, answer: string];

/** Whether the source still gives the same answers. */
export function holds(observations: readonly Observation[], source: FileSource, ids: ContentIds): boolean {
  return observations.every(([question, path, answer]) => answerTo(question, path, source, ids) === answer);
}

function answerTo(question: Question, path: string, source: FileSource, ids: ContentIds): string {
  try {
    switch (question) {
      case 'listing':
        return [...source.list(path)]
          .map((entry) => entry.join('/'))
          .sort()
          .join('/');
      case 'entry': {
        const split = path.lastIndexOf('\0');
        return source.list(path.slice(0, split)).get(path.slice(split + 1)) ?? '';
      }
      case 'content': {
        const status = source.status(path);
        return ids.byStatus(path, status) ?? ids.read(source, path, status).id;
      }
      case 'size':
        return String(source.status(path).size);
      case 'realPath':
        return source.realPath(path) ?? '\0';
    }
  } catch (error) {
    return `\0${causeOf(error)}`;
  }
}

export class ObservedSource implements FileSource {
  readonly root: string;
  /** The same files, for reading their facts. What is asked here is no part of the project's set-up. */
  readonly code: FileSource;
  private readonly noted = { setUp: new Map<string, Observation>(), code: new Map<string, Observation>() };
  private isSteady = true;

  static around(source: FileSource, ids: ContentIds): ObservedSource {
    return source instanceof ObservedSource ? source : new ObservedSource(source, ids);
  }

  private constructor(
    private readonly base: FileSource,
    private readonly ids: ContentIds,
  ) {
    this.root = base.root;
    this.code = { ...base, read: (file) => this.read(file, 'code'), status: (file) => this.status(file, 'code') };
  }

  /** Undefined if a file changed while it was being analysed. */
  observations(parts: readonly Part[] = ['code', 'setUp']): Observation[] | undefined {
    if (!this.isSteady) return undefined;
    return parts.flatMap((part) => {
      const noted = this.noted[part];
      const isImplied = ([question, path]: Observation): boolean =>
        (question === 'size' && noted.has(`content ${path}`)) ||
        (question === 'entry' && noted.has(`listing ${path.slice(0, path.lastIndexOf('\0'))}`));
      return [...noted.values()].filter((observation) => !isImplied(observation));
    });
  }

  readonly list = memoize((folder: string): Listing => {
    const entries = this.ask('listing', folder, 'setUp', () => this.base.list(folder));
    return new ObservedListing(entries, (name) =>
      name === undefined ? this.note('listing', folder) : this.note('entry', `${folder}\0${name}`),
    );
  });

  read(file: string, part: Part = 'setUp'): Buffer {
    const bytes = this.ask('content', file, part, () => this.base.read(file));
    this.note('content', file, part, this.ids.ofBytes(bytes));
    return bytes;
  }

  status(file: string, part: Part = 'setUp'): FileStatus {
    const status = this.ask('content', file, part, () => this.base.status(file));
    // With a known stamp the caller goes by the id and never reads the file.
    const id = this.ids.byStatus(file, status);
    if (id === undefined) this.note('size', file, part, String(status.size));
    else this.note('content', file, part, id);
    return status;
  }

  realPath(file: string): string | undefined {
    this.note('realPath', file);
    return this.base.realPath(file);
  }

  /** Whether earlier observations of the set-up hold. If so, they count as made again. */
  confirms(observations: readonly Observation[]): boolean {
    const { setUp } = this.noted;
    const isSame = observations.every(
      ([question, path, answer]) =>
        (setUp.get(`${question} ${path}`)?.[2] ?? answerTo(question, path, this.base, this.ids)) === answer,
    );
    for (const observation of isSame ? observations : []) setUp.set(`${observation[0]} ${observation[1]}`, observation);
    return isSame;
  }

  private note(question: Question, path: string, part: Part = 'setUp', answer?: string): void {
    const key = `${question} ${path}`;
    const known = this.noted[part].get(key);
    if (known) this.isSteady &&= answer === undefined || answer === known[2];
    else this.noted[part].set(key, [question, path, answer ?? answerTo(question, path, this.base, this.ids)]);
  }

  /** If the request fails, the failure is what has to hold. */
  private ask<Result>(question: Question, path: string, part: Part, request: () => Result): Result {
    try {
      return request();
    } catch (error) {
      this.note(question, path, part, `\0${causeOf(error)}`);
      throw error;
    }
  }
}

/** Tells looking up one name from reading the whole folder: the folders above the root change all the time. */
class ObservedListing implements Listing {
  constructor(
    private readonly entries: Listing,
    private readonly onAsked: (name?: string) => void,
  ) {}

  get(name: string): EntryKind | undefined {
    this.onAsked(name);
    return this.entries.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  [Symbol.iterator](): Iterator<[string, EntryKind]> {
    this.onAsked();
    return this.entries[Symbol.iterator]();
  }
}
