import path from 'node:path';
import { decode } from '../base/encoding.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { writeAtomically } from '../base/write-atomically.js';
import type { FileSource } from '../project/file-source.js';
import { parseBaseline, printBaseline, type Baseline } from './format.js';

export const BASELINE_FILE = 'archlint-baseline.json';

/** The baseline's path as messages show it: from the working folder. */
export function baselineLabel(root: string): string {
  return relativeToRoot(process.cwd(), path.join(root, BASELINE_FILE));
}

/** The baseline of one version of the project, if that has one. */
export function readBaseline(source: FileSource): Baseline | undefined {
  const text = baselineText(source);
  return text === undefined ? undefined : parseBaseline(text, baselineLabel(source.root));
}

/** Returns whether there was anything to write. A file with the same entries keeps its layout. */
export function saveBaseline(source: FileSource, baseline: Baseline): boolean {
  const before = baselineText(source);
  const label = baselineLabel(source.root);
  const text = printBaseline(baseline);
  if (before !== undefined && printBaseline(parseBaseline(before, label)) === text) return false;
  const file = path.join(source.root, BASELINE_FILE);
  writeAtomically(file, before?.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text, label);
  return true;
}

function baselineText(source: FileSource): string | undefined {
  try {
    return source.list('').has(BASELINE_FILE) ? decode(source.read(BASELINE_FILE)).text : undefined;
  } catch (error) {
    throw new ArchlintError(`Cannot read ${baselineLabel(source.root)}: ${causeOf(error)}.`);
  }
}
