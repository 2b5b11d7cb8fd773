// Keeps each group's verdict with what it depends on, so that an edit has only those groups simulated that it can reach.
import type { Graph } from '../../../graph/graph.js';
import type { Module } from '../../../graph/types.js';
import type { ModuleFacts, Place } from '../../../model/facts.js';
import type { Program } from '../../../model/program.js';
import type { Group } from '../../cycles/groups.js';
import { Footprint } from '../interpreter/footprint.js';
import type { GroupVerdict } from '../judge-group.js';
import { Comparison } from './compare.js';
import { Shape, withAllBelow } from './shape.js';
import { restoreVerdict, storeVerdict, type StoredVerdict } from './stored-verdict.js';

/** A verdict, with its footprint and the work that it took. */
export interface Judged {
  verdict: GroupVerdict;
  footprint: Footprint;
  /** The part of the group's budget. */
  spent: number;
  /** How many idle steps and exports have come and gone since it was simulated. */
  drift: number;
  /** Its own files' part is another build's. */
  isBorrowed: boolean;
}

interface Entry {
  verdict: StoredVerdict;
  asked: string[];
  listed: string[];
  touched: Record<string, string[]>;
  spent: number;
  budgetUsed: number;
  drift: number;
  /** The shape of what lies below the group, if simulating it is expensive. */
  below?: string;
}

/** Of one build. Plain JSON. */
export interface Remembered {
  shape: string;
  /** By the group's first file. */
  groups: Record<string, Entry>;
}

/** A file as it was when the verdicts were made. What is no longer at hand is undefined. */
export interface Edit {
  facts: () => ModuleFacts | undefined;
  programs: () => Promise<[old: Program | null | undefined, next: Program | null]>;
}

/** Near a limit on the work, a few more steps could change the verdict. */
export const MAX_BUDGET_USED = 0.8;
const MAX_DRIFT = 100;
/** Of the group's budget. Below it, a new simulation costs less than finding out that it can be spared. */
const EXPENSIVE = 0.005;

export class VerdictMemory {
  private readonly shape: Shape;
  private readonly entries: Remembered['groups'] = Object.create(null) as Remembered['groups'];
  private readonly recalled = new WeakMap<GroupVerdict, Entry>();

  /** `edits` has the files whose content is not what it was. Verdicts may be borrowed from the builds `before`. */
  constructor(
    private readonly graph: Graph,
    private readonly earlier: Remembered | undefined,
    private readonly edits: ReadonlyMap<string, Edit>,
    before: VerdictMemory | undefined,
  ) {
    this.shape = new Shape(graph, before?.shape);
  }

  get remembered(): Remembered {
    return { shape: this.shape.whole, groups: this.entries };
  }

  /**
   * The old verdict, if it holds. Where imports have changed only above the group, it holds for the group's own files
   * and not for the starts.
   */
  async recall(group: Group): Promise<{ verdict: GroupVerdict; holdsForStarts: boolean } | undefined> {
    const { file } = group.modules[0]!;
    const entry = this.entryFor(group);
    if (!entry) return undefined;
    if (this.shape.whole === this.earlier!.shape) {
      const found = await this.restore(entry, entry.verdict, group, () => true);
      if (found) return this.keepAsItWas(file, entry, found);
    }
    const below =
      entry.below === undefined || entry.spent > MAX_BUDGET_USED / 2 ? undefined : withAllBelow(group.modules);
    if (!below || this.shape.of(below) !== entry.below) return undefined;
    const own = { ...entry.verdict, breakages: [], staleImports: [] };
    const found = await this.restore(entry, own, group, (module) => below.has(module));
    if (found) this.recalled.set(found.verdict, { ...entry, drift: found.drift });
    return found && { verdict: found.verdict, holdsForStarts: false };
  }

  /** The files whose programs the group needed last time. */
  filesNeededBy(group: Group): string[] {
    return Object.keys(this.entryFor(group)?.touched ?? {}).filter((file) => this.graph.byFile.has(file));
  }

  /** What a verdict depends on, for another that takes it over. */
  footprintOf(verdict: GroupVerdict, { byFile }: Graph): Omit<Judged, 'verdict' | 'isBorrowed'> {
    const { asked, listed, touched, budgetUsed, spent, drift } = this.recalled.get(verdict)!;
    const footprint = new Footprint();
    const present = (files: string[]): Module[] => files.flatMap((file) => byFile.get(file) ?? []);
    for (const name of asked) footprint.asked.add(name);
    for (const module of present(listed)) footprint.listed.add(module);
    for (const module of present(Object.keys(touched))) footprint.touched.set(module, new Set(touched[module.file]));
    footprint.budgetUsed = budgetUsed;
    return { footprint, spent, drift };
  }

  keep({ verdict, footprint, spent, drift, isBorrowed }: Judged): void {
    const entry: Entry = {
      verdict: storeVerdict(verdict, this.graph.starts),
      asked: [...footprint.asked],
      listed: [...footprint.listed].map(({ file }) => file),
      touched: Object.fromEntries([...footprint.touched].map(([{ file }, names]) => [file, [...names]])),
      spent,
      budgetUsed: footprint.budgetUsed,
      drift,
      below: spent > EXPENSIVE && !isBorrowed ? this.shape.of(withAllBelow(verdict.modules)) : undefined,
    };
    this.recalled.set(verdict, (this.entries[verdict.modules[0]!.file] = entry));
  }

  private entryFor({ modules }: Group): Entry | undefined {
    const { file } = modules[0]!;
    return this.earlier && Object.hasOwn(this.earlier.groups, file) ? this.earlier.groups[file] : undefined;
  }

  private keepAsItWas(
    file: string,
    entry: Entry,
    { verdict, drift, hasMoved }: Restored,
  ): { verdict: GroupVerdict; holdsForStarts: true } {
    const stored = hasMoved ? storeVerdict(verdict, this.graph.starts) : entry.verdict;
    this.recalled.set(verdict, (this.entries[file] = { ...entry, verdict: stored, drift }));
    return { verdict, holdsForStarts: true };
  }

  private async restore(
    entry: Entry,
    stored: StoredVerdict,
    group: Group,
    bears: (module: Module) => boolean,
  ): Promise<Restored | undefined> {
    const comparisons = new Map<Module, Comparison>();
    const asked = new Set(this.edits.size > 0 ? entry.asked : []);
    for (const [file, edit] of this.edits) {
      const module = this.graph.byFile.get(file);
      if (!module || !bears(module)) continue;
      const comparison = new Comparison();
      comparisons.set(module, comparison);
      const facts = edit.facts();
      const isListed = this.passesOn(entry.listed, module);
      if (!facts || !comparison.hasSameImports(facts, module)) return undefined;
      if (!comparison.hasSameExports(facts, module.facts, (name) => isListed || asked.has(name))) return undefined;
      if (!Object.hasOwn(entry.touched, file)) continue;
      const [old, next] = await edit.programs();
      if (old === undefined || !comparison.runsAlike(old, next, new Set(entry.touched[file]))) return undefined;
    }
    const drift = [...comparisons.values()].reduce((sum, one) => sum + one.drift, entry.drift);
    if (drift > (Math.max(entry.spent, entry.budgetUsed) > MAX_BUDGET_USED ? 0 : MAX_DRIFT)) return undefined;
    let hasMoved = false;
    const moved = (module: Module, place: Place): Place | undefined => {
      const comparison = comparisons.get(module);
      hasMoved ||= !!comparison;
      return comparison ? comparison.placeFor(place) : place;
    };
    const verdict = restoreVerdict(stored, group, this.graph, moved);
    return verdict && { verdict, drift, hasMoved };
  }

  /** Whether listing the exports of one of the files shows those of the module. */
  private passesOn(files: readonly string[], module: Module): boolean {
    const reached = new Set(files.map((file) => this.graph.byFile.get(file)));
    for (const one of reached) for (const star of one?.facts.starExports ?? []) reached.add(one!.imports[star]!.to);
    return reached.has(module);
  }
}

interface Restored {
  verdict: GroupVerdict;
  drift: number;
  hasMoved: boolean;
}
