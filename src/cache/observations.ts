// Notes everything that an analysis asks of its FileSource. While the answers stay the same, so does the report.
import { memoize, weakMemo } from '../base/collections.js';
import { causeOf } from '../base/errors.js';
import type { EntryKind, FileSource, FileStatus, Listing } from '../project/file-source.js';
import type { ContentIds } from './content-ids.js';

type Part = 'setUp' | 'code';
type Question = 'listing' | 'entry' | 'content' | 'size' | 'realPath';

/** An entry's path is its folder and its name, joined by a zero byte. */
export type Observation = [question: Question, path: string, answer: string];

/** By question, then by path. */
type Answers = Record<Question, Map<string, string>>;

function noAnswers(): Answers {
  return { content: new Map(), size: new Map(), listing: new Map(), entry: new Map(), realPath: new Map() };
}

/** Whether the source still gives the same answers. */
export function holds(observations: readonly Observation[], source: FileSource, ids: ContentIds): boolean {
  return observations.every(([question, path, answer]) => answerTo(question, path, source, ids) === answer);
}

const listingText = weakMemo((listing: Listing) =>
  Array.from(listing, ([name, kind]) => `${name}/${kind}`)
    .sort()
    .join('/'),
);

function answerTo(question: Question, path: string, source: FileSource, ids: ContentIds): string {
  try {
    switch (question) {
      case 'listing':
        return listingText(source.list(path));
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
  private readonly noted = { setUp: noAnswers(), code: noAnswers() };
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
    const all: Observation[] = [];
    for (const noted of parts.map((part) => this.noted[part])) {
      for (const question of Object.keys(noted) as Question[]) {
        noted[question].forEach((answer, path) => {
          const isImplied =
            (question === 'size' && noted.content.has(path)) ||
            (question === 'entry' && noted.listing.has(path.slice(0, path.lastIndexOf('\0'))));
          if (!isImplied) all.push([question, path, answer]);
        });
      }
    }
    return all;
  }

  readonly list = memoize((folder: string): Listing => {
    const entries = this.ask('listing', folder, 'setUp', () => this.base.list(folder));
    return new ObservedListing(entries, (name) => {
      if (name === undefined) this.note('listing', folder);
      else if (!this.noted.setUp.listing.has(folder)) this.note('entry', `${folder}\0${name}`);
    });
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
        (setUp[question].get(path) ?? answerTo(question, path, this.base, this.ids)) === answer,
    );
    for (const [question, path, answer] of isSame ? observations : []) setUp[question].set(path, answer);
    return isSame;
  }

  private note(question: Question, path: string, part: Part = 'setUp', answer?: string): void {
    const answers = this.noted[part][question];
    const known = answers.get(path);
    if (known === undefined) answers.set(path, answer ?? answerTo(question, path, this.base, this.ids));
    else this.isSteady &&= answer === undefined || answer === known;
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
