// A renamed file keeps its entries.
import { groupBy, pairUnique } from '../base/collections.js';
import { baseName, folderOf, join } from '../base/paths.js';
import type { Job } from '../engine/job.js';
import { renamesSinceCommitsOf } from '../git/renames.js';
import type { Finding } from '../model/report.js';
import { BASELINE_FILE } from '../project/config-files.js';
import { kindAt, type FileSource } from '../project/file-source.js';
import { filesIn, tallyFindings, type Entries, type Entry } from './entries.js';
import type { Baseline } from './format.js';

export async function followRenames(
  baseline: Baseline,
  findings: readonly Finding[],
  { config, tracked }: Job,
  source: FileSource,
  isStaged: boolean,
): Promise<Baseline & { renamedFiles: number }> {
  const known = new Set([...baseline.findings].flatMap(filesIn));
  const missing = new Set([...known].filter((file) => kindAt(source, file) === undefined && !tracked.sparse.has(file)));
  if (missing.size === 0) return { ...baseline, renamedFiles: 0 };
  const files = config.scopes.map(({ folder }) => join(folder, BASELINE_FILE)).filter((file) => kindAt(source, file));
  const { renames, gone } = await renamesSinceCommitsOf(files, source, isStaged);
  const taken = new Set(renames.values());
  const guessed = renamesByFindings(baseline.findings, tallyFindings(findings), known, missing).filter(
    ([from, to]) => !gone.has(from) && !taken.has(to),
  );
  const followed = new Map([...guessed, ...renames].filter(([from]) => missing.has(from)));
  return {
    findings: baseline.findings.renamed(followed),
    problems: baseline.problems.renamed(followed),
    renamedFiles: followed.size,
  };
}

/** Without git's history, a missing file is paired with a new one if they alone have the same findings. */
function renamesByFindings(
  before: Entries,
  now: Entries,
  known: ReadonlySet<string>,
  missing: ReadonlySet<string>,
): [string, string][] {
  const isSteady = (file: string): boolean => known.has(file) && !missing.has(file);
  const portraitsIn = (entries: Entries): { file: string; portrait: string }[] => {
    const describe = ({ rule, file, name, isImport }: Entry, subject: string): string => {
      if (!isImport) return `${rule} ${name.startsWith('.') ? baseName(name) : name}`;
      const other = file === subject ? name : file;
      return `${rule} ${file === subject} ${isSteady(other) ? other : ''}`;
    };
    const mentions = [...entries].flatMap((entry) =>
      filesIn(entry).flatMap((file) => (isSteady(file) ? [] : { file, text: describe(entry, file) })),
    );
    return [...groupBy(mentions, ({ file }) => file)].map(([file, own]) => {
      const lines = own.map(({ text }) => text).sort();
      return { file, portrait: lines.join('\n') };
    });
  };
  const [gone, come] = [portraitsIn(before), portraitsIn(now)];
  const pairs = new Map<string, string>();
  for (const placeOf of [baseName, folderOf, (): string => '']) {
    const taken = new Set([...pairs].flat());
    const [older, newer] = [gone, come].map((side) => side.filter(({ file }) => !taken.has(file)));
    for (const [from, to] of pairUnique(older!, newer!, ({ file, portrait }) => `${placeOf(file)}\n${portrait}`))
      pairs.set(from.file, to.file);
  }
  return [...pairs];
}
