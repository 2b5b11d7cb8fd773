import path from 'node:path';
import { decode } from '../base/encoding.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { isWithin, join, relativeToRoot } from '../base/paths.js';
import { writeAtomically } from '../base/write-atomically.js';
import type { Scopes } from '../model/settings.js';
import { BASELINE_FILE } from '../project/config-files.js';
import type { FileSource } from '../project/file-source.js';
import { Entries, type Entry } from './entries.js';
import { parseBaseline, printBaseline, type Baseline } from './format.js';

/** A baseline's path as messages show it: from the working folder. */
export function baselineLabel(root: string, folder = ''): string {
  return relativeToRoot(process.cwd(), path.join(root, folder, BASELINE_FILE));
}

/** The baseline of one version of the project, if that has one. A package with a configuration may keep its own part. */
export function readBaseline(source: FileSource, scopes: Scopes): Baseline | undefined {
  const parts = scopes.flatMap(({ folder }) => {
    const text = baselineText(source, folder);
    const part = text === undefined ? undefined : parseBaseline(text, baselineLabel(source.root, folder));
    return part ? withEntries(part, (entry) => [withPaths(entry, (file) => (folder ? join(folder, file) : file))]) : [];
  });
  if (parts.length === 0) return undefined;
  const all = (key: keyof Baseline): Entries => new Entries(parts.flatMap((part) => [...part[key]]));
  return { findings: all('findings'), problems: all('problems') };
}

/** Returns the folders whose files had to be written. A file with the same entries keeps its layout. */
export function saveBaseline(source: FileSource, scopes: Scopes, baseline: Baseline): string[] {
  const folders = scopes
    .map(({ folder }) => folder)
    .filter((folder) => folder === '' || baselineText(source, folder) !== undefined);
  return folders.filter((folder) => {
    const isHere = ({ file }: Entry): boolean => (folders.findLast((other) => isWithin(other, file)) ?? '') === folder;
    const local = (file: string): string => (folder ? path.posix.relative(`/${folder}`, `/${file}`) : file);
    const part = withEntries(baseline, (entry) => (isHere(entry) ? [withPaths(entry, local)] : []));
    const [before, label, text] = [
      baselineText(source, folder),
      baselineLabel(source.root, folder),
      printBaseline(part),
    ];
    const isNeedless = before === undefined && folders.length > 1 && part.findings.size === 0;
    if (isNeedless || (before !== undefined && printBaseline(parseBaseline(before, label)) === text)) return false;
    const file = path.join(source.root, folder, BASELINE_FILE);
    writeAtomically(file, before?.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text, label);
    return true;
  });
}

function withEntries({ findings, problems }: Baseline, replace: (entry: Entry) => Entry[]): Baseline {
  return {
    findings: new Entries([...findings].flatMap(replace)),
    problems: new Entries([...problems].flatMap(replace)),
  };
}

function withPaths(entry: Entry, move: (file: string) => string): Entry {
  return { ...entry, file: move(entry.file), name: entry.isImport ? move(entry.name) : entry.name };
}

function baselineText(source: FileSource, folder: string): string | undefined {
  try {
    return source.list(folder).has(BASELINE_FILE) ? decode(source.read(join(folder, BASELINE_FILE))).text : undefined;
  } catch (error) {
    throw new ArchlintError(`Cannot read ${baselineLabel(source.root, folder)}: ${causeOf(error)}.`);
  }
}
