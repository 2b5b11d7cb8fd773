import { memoize } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
import type { Needs } from '../../model/needs.js';
import type { Program } from '../../model/program.js';

/** Each gives null for a file that cannot be simulated. */
export interface ProgramReader {
  programs(files: readonly string[]): Promise<(Program | null)[]>;
  needs(files: readonly string[]): Promise<(Needs[] | null)[]>;
}

/** The programs of a project's files and the needs of their statements, which are made on demand and serve all its builds. */
export class ProgramStore {
  readonly byFile = new Map<string, Program | null>();
  readonly slotsOf = memoize((program: Program) => new Map(program.slots));
  private readonly needs = new Map<string, Needs[] | null>();

  async load(reader: ProgramReader, files: Iterable<string>): Promise<void> {
    const batch = [...files].filter((file) => !this.byFile.has(file));
    (await reader.programs(batch)).forEach((program, index) => this.byFile.set(batch[index]!, program));
  }

  async loadNeeds(reader: ProgramReader, files: Iterable<string>): Promise<void> {
    const batch = [...files].filter((file) => !this.needs.has(file));
    (await reader.needs(batch)).forEach((needs, index) => this.needs.set(batch[index]!, needs));
  }

  /** Undefined for a file that cannot be simulated, or whose needs were not loaded. */
  needsOf({ file }: Module): readonly Needs[] | undefined {
    return this.needs.get(file) ?? this.byFile.get(file)?.needs;
  }
}
