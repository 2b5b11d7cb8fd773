import { unzipSync } from 'fflate';
import { memoize } from '../base/collections.js';
import { attempt } from '../base/errors.js';
import { baseName, folderOf, join } from '../base/paths.js';
import { readText, type FileSource } from './file-source.js';

const LOCATION = /"packageLocation": *"([^"]+\/node_modules\/((?:@[^/"]+\/)?[^/"]+))\/"/g;
const VIRTUAL_FOLDER = /\/__virtual__\/[^/]+\/(\d+)\//;
const IN_ARCHIVE = /^(.+\.zip)(?:\/(.*))?$/;

/** Reads Yarn's map of packages as text, and shows the JSON files of its archives as if they were unpacked. */
export function plugAndPlay(
  base: FileSource,
  mapFile: string,
): { source: FileSource; locate: (name: string) => string | undefined } {
  const locations = memoize((file: string) => {
    const text = readText(base, file) ?? '';
    const real = (location: string): string =>
      join(
        '',
        location.replace(VIRTUAL_FOLDER, (_, steps: string) => `/${'../'.repeat(Number(steps))}`),
      );
    return new Map([...text.matchAll(LOCATION)].map(([, location, name]) => [name!, real(location!)]));
  });
  // If an archive is broken, the tsconfig that needs it is reported as not found.
  const contentsOf = memoize(
    (archive: string): Record<string, Uint8Array> =>
      attempt(() => unzipSync(base.read(archive), { filter: ({ name }) => name.endsWith('.json') })) ?? {},
  );
  const source: FileSource = {
    ...base,
    list(folder) {
      const [, archive, inner] = IN_ARCHIVE.exec(folder) ?? [];
      if (archive === undefined) return base.list(folder);
      const names = Object.keys(contentsOf(archive)).filter((file) => folderOf(file) === inner);
      return new Map(names.map((file) => [baseName(file), 'file' as const]));
    },
    read(file) {
      const [, archive, inner] = IN_ARCHIVE.exec(file) ?? [];
      const content = archive === undefined ? undefined : contentsOf(archive)[inner ?? ''];
      return content ? Buffer.from(content) : base.read(file);
    },
  };
  return { source, locate: (name) => locations(mapFile).get(name) };
}
