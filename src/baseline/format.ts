// The baseline as text. Files of every earlier version must stay readable: test/baseline pins them.
import { parseTree, type Node } from 'jsonc-parser';
import { compareText, groupBy } from '../base/collections.js';
import { ArchlintError } from '../base/errors.js';
import { createLocator, splitLines } from '../base/lines.js';
import { parseJson } from '../project/json.js';
import { Entries, RISK_WORDS, type Entry } from './entries.js';

export interface Baseline {
  findings: Entries;
  /** The problems in spite of which the findings were seen. */
  problems: Entries;
}

const VERSION = 1;
const MERGE_MARKER = /^(<{7,}|={7,}|>{7,}|\|{7,})(\s|$)/;

/** Sorted, with a line for each entry and nothing that changes with every run, so that branches merge. */
export function printBaseline({ findings, problems }: Baseline): string {
  const valueOf = ({ isImport, amount }: Entry): unknown => (isImport ? RISK_WORDS[amount - 1] : amount);
  const content = {
    version: VERSION,
    findings: table(findings, 'file', (ofFile) =>
      table(ofFile, 'rule', (ofRule) => table(ofRule, 'name', ([entry]) => valueOf(entry!))),
    ),
    problems:
      problems.size === 0
        ? undefined
        : table(problems, 'file', (ofFile) => table(ofFile, 'rule', ([entry]) => entry!.amount)),
  };
  return `${JSON.stringify(content, null, 2)}\n`;
}

function table(entries: Iterable<Entry>, key: 'file' | 'rule' | 'name', valueOf: (rows: Entry[]) => unknown): object {
  const groups = [...groupBy(entries, (entry) => entry[key])].sort(([a], [b]) => compareText(a, b));
  return Object.fromEntries(groups.map(([name, rows]) => [name, valueOf(rows)]));
}

/** `label` names the file in errors. A key may come twice, as after a merge that kept both sides. */
export function parseBaseline(text: string, label: string): Baseline {
  const damaged = (line: number, cause: string): ArchlintError =>
    new ArchlintError(
      `${label}:${line}: ${cause}\nThe baseline is damaged and was left as it is. Fix it, restore it from git, or delete it and run "archlint baseline".`,
    );
  const reject = ({ offset }: Node, cause: string): never => {
    throw damaged(createLocator(text)(offset).line, cause);
  };
  const membersOf = (node: Node): [string, Node][] =>
    node.type === 'object'
      ? node.children!.map(({ children }) => [children![0]!.value as string, children![1]!])
      : reject(node, 'An object is expected here.');
  const entryAt = (node: Node, file: string, rule: string, name: string): Entry => {
    const isImport = node.type === 'string';
    const amount: unknown = isImport ? RISK_WORDS.indexOf(node.value as string) + 1 : node.value;
    return typeof amount === 'number' && Number.isInteger(amount) && amount > 0
      ? { file, rule, name, isImport, amount }
      : reject(node, `A count of 1 or more, or one of the risks ${RISK_WORDS.join(', ')}, is expected here.`);
  };

  const { error } = parseJson(text);
  if (error) throw mergeConflictIn(text, label) ?? damaged(error.line, error.message);
  const tree = parseTree(text, [], { allowTrailingComma: true });
  if (!tree) throw damaged(1, 'The file is empty.');
  const members = membersOf(tree);
  const section = (name: string): Node[] => members.filter(([key]) => key === name).map(([, node]) => node);

  // The version comes first: a later format may have none of the rest.
  if (section('version').length === 0) reject(tree, '"version" is missing.');
  for (const node of section('version')) {
    requireKnownVersion(node.value, label);
    if (node.value !== VERSION) reject(node, `"version" must be ${VERSION}.`);
  }
  if (section('findings').length === 0) reject(tree, '"findings" is missing.');
  for (const [key, node] of members) {
    if (!['version', 'findings', 'problems'].includes(key)) reject(node, `"${key}" is not a known key.`);
  }

  const rowsOf = (name: string): { file: string; rule: string; node: Node }[] =>
    section(name)
      .flatMap(membersOf)
      .flatMap(([file, rules]) => membersOf(rules).map(([rule, node]) => ({ file, rule, node })));
  return {
    findings: new Entries(
      rowsOf('findings').flatMap(({ file, rule, node }) =>
        membersOf(node).map(([name, value]) => entryAt(value, file, rule, name)),
      ),
    ),
    problems: new Entries(rowsOf('problems').map(({ file, rule, node }) => entryAt(node, file, rule, ''))),
  };
}

function requireKnownVersion(version: unknown, label: string): void {
  if (typeof version !== 'number' || version <= VERSION) return;
  throw new ArchlintError(
    `${label}: the baseline has version ${version}, and this archlint reads up to version ${VERSION}. It was written by a newer archlint and was left as it is. Upgrade archlint.`,
  );
}

function mergeConflictIn(text: string, label: string): ArchlintError | undefined {
  const marker = splitLines(text).findIndex((line) => MERGE_MARKER.test(line));
  if (marker < 0) return undefined;
  return new ArchlintError(
    `${label}:${marker + 1}: the baseline has merge conflict markers and was left as it is.\nTake either side, check what "archlint" then reports, and run "archlint baseline" to accept it.`,
  );
}
