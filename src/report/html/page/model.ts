// The page's data, with indexes turned into references.
import { getOrCreate, unique } from '../../../base/collections.js';
import { graver, type Direction, type Risk } from '../../../model/risk.js';
import type { FindingData, ImportRow, PageData } from '../data.js';
import { buildTree, type Item } from './tree.js';

export interface Import {
  from: Item;
  to: Item;
  line: number;
  kind: ImportRow[3];
  syntax: ImportRow[4];
  specifier: string;
  names: string[];
  /** The cycle that it lies on. */
  group?: Group;
  /** Present if it lies on a cycle of packages or folders. */
  direction?: Direction;
  /** Present if a step of the plan removes it. */
  cut?: { rank: number; advice: string };
  /** Present if it is not in the code yet, and takes the place of this cut. */
  replaces?: Import;
}

export interface Group {
  finding: FindingData;
  risk: Risk;
  files: Item[];
  unsafeEntries: Item[];
  /** The files that the plan leaves on a cycle. */
  left: Item[];
  imports: Import[];
  cuts: Import[];
  replacements: Import[];
}

/** What lies in a file or folder. */
export interface Tally {
  findings: number;
  hasErrors: boolean;
  cuts: number;
  filesInCycles: number;
  risk?: Risk;
  riskAfterCuts?: Risk;
}

export class Model {
  readonly top: Item[];
  readonly files: ReadonlyMap<string, Item>;
  /** Files and folders. */
  readonly items: Item[];
  readonly imports: Import[];
  readonly groups: Group[];
  private readonly tallies = new Map<Item, Tally>();

  constructor(readonly data: PageData) {
    this.top = buildTree(data.files, new Map(data.packages));
    this.files = new Map(this.top.flatMap(({ files }) => files).map((file) => [file.path, file]));
    this.items = unique([...this.files.values()].flatMap(({ trail }) => trail));
    const file = (index: number): Item => this.files.get(data.files[index]!)!;
    this.imports = data.imports.map(([from, to, line, kind, syntax, specifier, names]) => {
      return { from: file(from), to: file(to), line, kind, syntax, specifier, names };
    });
    for (const [index, direction] of data.directions) this.imports[index]!.direction = direction;

    this.groups = data.groups.map(({ finding, risk, files, unsafeEntries, imports, cuts, left }) => {
      const group: Group = {
        finding: data.findings[finding]!,
        risk,
        files: files.map(file),
        unsafeEntries: unsafeEntries.map(file),
        left: left.map(file),
        imports: imports.map((index) => this.imports[index]!),
        cuts: cuts.map((cut) =>
          Object.assign(this.imports[cut.import]!, { cut: { rank: cut.rank, advice: cut.advice } }),
        ),
        replacements: cuts.flatMap((cut) => {
          const replaces = this.imports[cut.import]!;
          const { from, line, kind, syntax } = replaces;
          return cut.replacements.map(({ to, names }) => {
            return { from, to: file(to), line, kind, syntax, specifier: file(to).path, names, replaces };
          });
        }),
      };
      for (const member of group.imports) member.group = group;
      return group;
    });
    this.countUp();
  }

  tally(item: Item): Tally {
    return getOrCreate(this.tallies, item, () => ({ findings: 0, hasErrors: false, cuts: 0, filesInCycles: 0 }));
  }

  /** Whether a finding is about the file, or about one in the folder. */
  concerns({ file, files = [file] }: FindingData, item: Item): boolean {
    return files.some((path) => this.files.get(path)?.trail.includes(item));
  }

  private countUp(): void {
    for (const { file, severity } of this.data.findings) {
      for (const item of this.files.get(file)?.trail ?? []) {
        this.tally(item).findings++;
        this.tally(item).hasErrors ||= severity === 'error';
      }
    }
    for (const { files, cuts, risk, left } of this.groups) {
      for (const item of left.flatMap(({ trail }) => trail))
        this.tally(item).riskAfterCuts = graver(this.tally(item).riskAfterCuts, risk);
      for (const item of files.flatMap(({ trail }) => trail)) {
        this.tally(item).filesInCycles++;
        this.tally(item).risk = graver(this.tally(item).risk, risk);
      }
      for (const item of cuts.flatMap(({ from }) => from.trail)) this.tally(item).cuts++;
    }
  }
}
