import { memoize } from '../../base/collections.js';
import type { Program } from '../../model/program.js';

/** The programs of a project's files, which are made on demand and serve all its builds. */
export class ProgramStore {
  readonly byFile = new Map<string, Program | null>();
  readonly slotsOf = memoize((program: Program) => new Map(program.slots));

  /** `read` gives null for a file that cannot be simulated. */
  constructor(private readonly read: (files: string[]) => Promise<(Program | null)[]>) {}

  async load(files: Iterable<string>): Promise<void> {
    const batch = [...files].filter((file) => !this.byFile.has(file));
    (await this.read(batch)).forEach((program, index) => this.byFile.set(batch[index]!, program));
  }
}
