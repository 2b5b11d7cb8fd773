// The page's data, with indexes turned into references.
import { getOrCreate, unique } from '../../../base/collections.js';
import type { Suggestion } from '../../../model/report.js';
import type { Direction, Risk } from '../../../model/risk.js';
import type { FindingData, GroupData, ImportRow, PageData } from '../data.js';
import { buildTree, firstOpenFolders, newFileBeside, type Item } from './tree.js';

export interface Import {
  from: Item;
  to: Item;
  line: number;
  kind: ImportRow[3];
  syntax: ImportRow[4];
  specifier: string;
  names: string[];
  /** The cycle of files that it lies on. */
  cycle?: Cycle;
  /** Present if it lies on a cycle of packages or folders. */
  direction?: Direction;
  /** The step that removes it. */
  cut?: Step;
  /** Present if it is not in the code yet, and takes the place of this cut. */
  replaces?: Import;
}

/** Of files, or of packages or folders. */
export interface Cycle {
  finding: FindingData;
  /** Only a cycle of files has one. */
  risk?: Risk;
  members: Item[];
  unsafeEntries: Item[];
  imports: Import[];
  steps: Step[];
}

export interface Step {
  id: string;
  /** From 1. */
  rank: number;
  suggestion: Suggestion;
  cuts: Import[];
  replacements: Import[];
  wayBack: Import[];
  freed: Item[];
  newFile?: Item;
}

/** What is reported in a file or folder. */
export interface Tally {
  findings: number;
  hasErrors: boolean;
}

export class Model {
  readonly top: Item[];
  /** Files and folders, and the files that steps would make, by path. */
  readonly items: Map<string, Item>;
  readonly firstOpen: ReadonlySet<Item>;
  readonly imports: Import[];
  readonly cycles: Cycle[];
  private readonly tallies = new Map<Item, Tally>();

  constructor(readonly data: PageData) {
    this.top = buildTree(data.files, new Map(data.packages));
    this.firstOpen = firstOpenFolders(this.top);
    const trails = this.top.flatMap(({ files }) => files).flatMap(({ trail }) => trail);
    this.items = new Map(trails.map((item) => [item.path, item]));
    this.imports = data.imports.map(([from, to, line, kind, syntax, specifier, names]) => {
      return { from: this.fileAt(from), to: this.fileAt(to), line, kind, syntax, specifier, names };
    });
    for (const [index, direction] of data.directions) this.imports[index]!.direction = direction;
    this.cycles = [
      ...data.groups.map((group) => this.fileCycle(group)),
      ...data.packageCycles.map((cycle) => this.packageCycle(cycle)),
    ];
    for (const { file, severity } of data.findings) {
      for (const item of this.items.get(file)?.trail ?? []) {
        this.tally(item).findings++;
        this.tally(item).hasErrors ||= severity === 'error';
      }
    }
  }

  tally(item: Item): Tally {
    return getOrCreate(this.tallies, item, () => ({ findings: 0, hasErrors: false }));
  }

  private readonly fileAt = (index: number): Item => this.items.get(this.data.files[index]!)!;
  private readonly importAt = (index: number): Import => this.imports[index]!;

  private fileCycle(group: GroupData): Cycle {
    const finding = this.data.findings[group.finding]!;
    const steps = group.steps.map(({ id, cuts, wayBack, freed, newFile }, index): Step => {
      const made =
        newFile &&
        getOrCreate(this.items, newFile.file, () => newFileBeside(this.items.get(newFile.origin)!, newFile.file));
      return {
        id,
        rank: index + 1,
        suggestion: finding.suggestions.find(({ step }) => step === id)!,
        cuts: cuts.map((cut) => this.importAt(cut.import)),
        replacements: cuts.flatMap((cut) => {
          const replaces = this.importAt(cut.import);
          const { line, kind, syntax } = replaces;
          return cut.replacements.map(({ from, to, names }) => {
            const ends = { from: this.items.get(from)!, to: this.items.get(to)! };
            return { ...ends, line, kind, syntax, specifier: to, names, replaces };
          });
        }),
        wayBack: wayBack.map(this.importAt),
        freed: freed.map(this.fileAt),
        newFile: made,
      };
    });
    const cycle: Cycle = {
      finding,
      risk: group.risk,
      members: group.files.map(this.fileAt),
      unsafeEntries: group.unsafeEntries.map(this.fileAt),
      imports: group.imports.map(this.importAt),
      steps,
    };
    for (const each of cycle.imports) each.cycle = cycle;
    for (const step of steps) for (const each of step.cuts) each.cut = step;
    return cycle;
  }

  private packageCycle({ finding, units, imports: indexes }: PageData['packageCycles'][number]): Cycle {
    const imports = indexes.map(this.importAt);
    // A folder may have been merged with its only subfolder, and the root package has no box.
    const memberAround = ({ trail }: Item): Item =>
      trail.findLast(({ path, packageName }) => units.includes(packageName ?? path) || units.includes(path)) ??
      trail.find(({ path }) => units.some((unit) => path.startsWith(`${unit}/`))) ??
      trail[0]!;
    const members = unique(imports.flatMap(({ from, to }) => [from, to]).map(memberAround));
    return { finding: this.data.findings[finding]!, members, unsafeEntries: [], imports, steps: [] };
  }
}
