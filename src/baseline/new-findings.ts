// Which findings are new, given those of the baseline or of an earlier version.
import { againstMainDirection } from '../analysis/units.js';
import { groupBy, unique } from '../base/collections.js';
import { count, listOf } from '../base/wording.js';
import type { Finding } from '../model/report.js';
import { Entries, entriesOf, importsOf, RISK_WORDS, type Entry, type GroupImport } from './entries.js';

/** `edited` helps to choose the import at which a grown group is reported. */
export function newFindings(
  findings: readonly Finding[],
  known: Entries,
  edited: ReadonlySet<string> = new Set(),
): Finding[] {
  const seen = new Entries();
  return findings.flatMap((finding) => {
    const entries = entriesOf(finding).map((entry) => seen.tally(entry));
    if (entries.every((entry) => known.covers(entry))) return [];
    if (entries.every((entry) => known.amountOf(entry) === 0)) return [finding];
    return entries[0]!.isImport ? worsenedGroup(finding, entries, known, edited) : oneTooMany(finding, entries, known);
  });
}

/** In a large group, the shortest cycle says little about what was just added. */
function worsenedGroup(finding: Finding, entries: Entry[], known: Entries, edited: ReadonlySet<string>): Finding | [] {
  const imports = importsOf(finding);
  const isKnown = (index: number): boolean => known.amountOf(entries[index]!) > 0;
  const mainDirections = mainDirectionsOf(imports.filter((_, index) => isKnown(index)));
  // One more import in the main direction between two packages makes their cycle no worse.
  const isHarmless = ({ units }: GroupImport): boolean => !!units && mainDirections.has(units.join('\0'));
  const added = imports
    .filter((one, index) => !isKnown(index) && !isHarmless(one))
    .sort((a, b) => Number(edited.has(b.from)) - Number(edited.has(a.from)));
  if (added.length === 0) {
    if (imports[0]!.units) return [];
    const knownRisk =
      RISK_WORDS[entries.reduce((least, entry) => Math.min(least, known.amountOf(entry)), Infinity) - 1];
    const message = `A known cycle has become riskier: it was ${knownRisk}. ${finding.message}`;
    return { ...finding, message, data: { ...finding.data, knownRisk } };
  }
  const [{ from: file, line }, ...others] = added as [GroupImport, ...GroupImport[]];
  const pairs = unique(added.map(({ from, to }) => `${from} imports ${to}`));
  // The imports of a package that has only now joined the cycle may be old ones.
  const knownUnits = new Set(imports.flatMap(({ units = [] }, index) => (isKnown(index) ? units : [])));
  const amongKnown = added.filter(({ units }) => units?.every((unit) => knownUnits.has(unit)));
  const isTurned = amongKnown.some(({ isAgainst }) => !isAgainst);
  const { message, related, suggestions } = isTurned ? towardsAccepted(amongKnown) : finding;
  return {
    ...finding,
    file,
    line,
    column: 1,
    message: `New in a known cycle: ${listOf(pairs, 3)}. ${message}`,
    related: [
      ...others.map(({ from, to, line }) => ({
        file: from,
        line,
        column: 1,
        message: `imports ${to} (new in the cycle)`,
      })),
      ...related,
    ],
    suggestions,
    data: { ...finding.data, newImports: added },
  };
}

/** Where the new imports are now the majority, the rule itself would advise removing the accepted ones. */
function towardsAccepted(added: readonly GroupImport[]): Pick<Finding, 'message' | 'related' | 'suggestions'> {
  const ways = [...groupBy(added, ({ units }) => units!.join('\0')).values()];
  return {
    message: `${added.length === 1 ? 'It is' : 'They are'} not in the main direction of the known imports.`,
    related: [],
    suggestions: ways.map((own) => {
      const [from, to] = own[0]!.units!;
      return { title: `Remove ${count(own.length, 'new import')} of ${to} in ${from}.`, fix: 'manual' };
    }),
  };
}

/** Findings that share rule, file and symbol can only be counted. */
function oneTooMany(finding: Finding, entries: Entry[], known: Entries): Finding {
  if (entries.length > 1) return finding;
  const alike = count(known.amountOf(entries[0]!), 'such finding is', 'such findings are');
  const hint = `Only ${alike} known in this file; the new one may be at another line.`;
  return { ...finding, message: `${finding.message} ${hint}` };
}

/** From the accepted imports alone, since enough new ones would turn the direction round. */
function mainDirectionsOf(imports: readonly GroupImport[]): Set<string> {
  const ways = [...groupBy(imports, ({ units }) => units?.join('\0'))].flatMap(([key, own]) => {
    const [from, to] = own[0]!.units ?? ['', ''];
    return key === undefined ? [] : { key, from, to, weight: own.reduce((sum, one) => sum + one.weight!, 0) };
  });
  const against = againstMainDirection(ways, ({ weight }) => weight);
  return new Set(ways.filter((way) => !against.includes(way)).map(({ key }) => key));
}
