// Notes everything that an analysis asks of its FileSource. While the answers stay the same, so does the report.
import { memoize } from '../base/collections.js';
import { causeOf } from '../base/errors.js';
import type { EntryKind, FileSource, Listing } from '../project/file-source.js';
import type { ContentIds } from './content-ids.js';

type Question = 'listing' | 'entry' | 'content' | 'size' | 'realPath';

/** An entry's path is its folder and its name, joined by a zero byte. */
export type Observation = [question: Question, path: string, answer: string];

/** The observations that no longer hold, up to `most` of them. */
export function changesSince(
  observations: readonly Observation[],
  source: FileSource,
  ids: ContentIds,
  most = 1,
): Observation[] {
  const changed: Observation[] = [];
  for (const observation of observations) {
    if (answerTo(observation[0], observation[1], source, ids) !== observation[2]) changed.push(observation);
    if (changed.length === most) break;
  }
  return changed;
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

export interface Observer {
  source: FileSource;
  /** Undefined if a file changed while it was being analysed. */
  observations: () => Observation[] | undefined;
}

export function observe(base: FileSource, ids: ContentIds): Observer {
  const noted = new Map<string, Observation>();
  let isSteady = true;
  const note = (question: Question, path: string, answer?: string): void => {
    const key = `${question} ${path}`;
    const known = noted.get(key);
    if (known) isSteady &&= answer === undefined || answer === known[2];
    else noted.set(key, [question, path, answer ?? answerTo(question, path, base, ids)]);
  };
  /** If the request fails, the failure is what has to hold. */
  const ask = <Result>(question: Question, path: string, request: () => Result): Result => {
    try {
      return request();
    } catch (error) {
      note(question, path, `\0${causeOf(error)}`);
      throw error;
    }
  };

  const source: FileSource = {
    root: base.root,
    list: memoize((folder) => {
      const entries = ask('listing', folder, () => base.list(folder));
      return new ObservedListing(entries, (name) =>
        name === undefined ? note('listing', folder) : note('entry', `${folder}\0${name}`),
      );
    }),
    read(file) {
      const bytes = ask('content', file, () => base.read(file));
      note('content', file, ids.ofBytes(bytes));
      return bytes;
    },
    status(file) {
      const status = ask('content', file, () => base.status(file));
      // With a known stamp the caller goes by the id and never reads the file.
      const id = ids.byStatus(file, status);
      if (id === undefined) note('size', file, String(status.size));
      else note('content', file, id);
      return status;
    },
    realPath(file) {
      note('realPath', file);
      return base.realPath(file);
    },
  };
  const isImplied = ([question, path]: Observation): boolean =>
    (question === 'size' && noted.has(`content ${path}`)) ||
    (question === 'entry' && noted.has(`listing ${path.slice(0, path.lastIndexOf('\0'))}`));
  return {
    source,
    observations: () => (isSteady ? [...noted.values()].filter((observation) => !isImplied(observation)) : undefined),
  };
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
