// Findings reduced to what outlives edits: no lines, no messages, and a cycle as its single imports, so that any part
// of a known group is known too.
import path from 'node:path';
import { filesOf } from '../../rules/rule.js';
import { unique } from '../base/collections.js';
import { folderOf, join, withoutExtension } from '../base/paths.js';
import type { Finding, Problem } from '../model/report.js';
import { isObject } from '../project/json.js';

/** Mildest first. Baseline files hold these words. */
export const RISK_WORDS: readonly string[] = ['deferred', 'fragile', 'breaks'];

export interface Entry {
  file: string;
  rule: string;
  /** The imported file, or else the symbol. */
  name: string;
  isImport: boolean;
  /** For an import, the risk of its group, counted from 1 in `RISK_WORDS`. Else the number of such findings. */
  amount: number;
}

export interface GroupImport {
  from: string;
  to: string;
  line: number;
  /** In a cycle of packages or folders: the two, how much it counts, and whether it runs against the main direction. */
  units?: [from: string, to: string];
  weight?: number;
  isAgainst?: boolean;
}

export class Entries implements Iterable<Entry> {
  private readonly byKey = new Map<string, Entry>();

  /** Of equal entries the one with the greatest amount is kept. */
  constructor(entries: Iterable<Entry> = []) {
    for (const entry of entries) if (!this.covers(entry)) this.byKey.set(keyOf(entry), entry);
  }

  get size(): number {
    return this.byKey.size;
  }

  amountOf(entry: Entry): number {
    return this.byKey.get(keyOf(entry))?.amount ?? 0;
  }

  covers(entry: Entry): boolean {
    return this.amountOf(entry) >= entry.amount;
  }

  /** Counts one more occurrence, and returns the entry with the total. */
  tally(entry: Entry): Entry {
    const before = this.amountOf(entry);
    const total = { ...entry, amount: entry.isImport ? Math.max(before, entry.amount) : before + entry.amount };
    this.byKey.set(keyOf(entry), total);
    return total;
  }

  /** `renames` maps old paths to new ones. */
  renamed(renames: ReadonlyMap<string, string>): Entries {
    const follow = (file: string): string => renames.get(file) ?? file;
    const stems = new Map([...renames].map(([from, to]) => [withoutExtension(from), withoutExtension(to)]));
    // A symbol may be a relative specifier, which changes when either end of the import moves.
    const followSpecifier = (symbol: string, file: string): string => {
      if (!/^\.\.?\//.test(symbol)) return symbol;
      const extension = /\.[cm]?[jt]sx?$/.exec(symbol)?.[0] ?? '';
      const target = join(folderOf(file), symbol.slice(0, symbol.length - extension.length));
      if (!renames.has(file) && !stems.has(target)) return symbol;
      const way = path.posix.relative(`/${folderOf(follow(file))}`, `/${stems.get(target) ?? target}`);
      return `${way.startsWith('..') ? '' : './'}${way}${extension}`;
    };
    return new Entries(
      [...this].map((entry) => ({
        ...entry,
        file: follow(entry.file),
        name: entry.isImport ? follow(entry.name) : followSpecifier(entry.name, entry.file),
      })),
    );
  }

  [Symbol.iterator](): Iterator<Entry> {
    return this.byKey.values();
  }
}

/** A symbol may be a piece of source, whose spaces and quotes a formatter changes. */
function keyOf({ file, rule, name, isImport }: Entry): string {
  return `${file}\0${rule}\0${isImport ? `\0${name}` : name.replace(/\s+/g, '').replace(/["`]/g, "'")}`;
}

/** The imports that make up a group of files or packages; none for any other finding. */
export function importsOf({ rule, data: { imports, risk } }: Finding): GroupImport[] {
  const isImport = (item: unknown): item is GroupImport =>
    isObject(item) && typeof item.from === 'string' && typeof item.to === 'string' && typeof item.line === 'number';
  const isGroup = RISK_WORDS.includes(risk as string) || rule === 'package-cycle';
  return isGroup && Array.isArray(imports) && imports.every(isImport) ? imports : [];
}

/** One entry for each of `importsOf(finding)`, in that order, or else for each of its files. */
export function entriesOf(finding: Finding): Entry[] {
  const { rule, symbol, file, data } = finding;
  const imports = importsOf(finding);
  const risk = Math.max(1, RISK_WORDS.indexOf(data.risk as string) + 1);
  if (imports.length > 0) {
    return imports.map(({ from, to }) => ({ file: from, rule, name: to, isImport: true, amount: risk }));
  }
  const files = unique(filesOf(finding));
  return (files.length > 0 ? files : [file]).map((at) => ({
    file: at,
    rule,
    name: symbol,
    isImport: false,
    amount: 1,
  }));
}

/** The files that an entry is about. */
export function filesIn({ file, name, isImport }: Entry): string[] {
  return isImport ? [file, name] : [file];
}

export function tallyFindings(findings: readonly Finding[]): Entries {
  return tallied(findings.flatMap(entriesOf));
}

/** A problem's kind takes the place of the rule. */
export function tallyProblems(problems: readonly Problem[]): Entries {
  return tallied(problems.map(({ file, kind }) => ({ file, rule: kind, name: '', isImport: false, amount: 1 })));
}

function tallied(occurrences: Entry[]): Entries {
  const entries = new Entries();
  for (const entry of occurrences) entries.tally(entry);
  return entries;
}
