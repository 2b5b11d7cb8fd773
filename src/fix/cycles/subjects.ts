// What some declarations have in common, as names for the file that will hold them.
import { ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import { baseName, folderOf } from '../../base/paths.js';
import { camelCase, wordsOf } from '../syntax/names.js';
import { isFunctionValue, topStatementOf, unwrap } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';
import { isType } from './move-set.js';
import { stemOf } from './file-name.js';

const FILLER = /^(.{1,2}|has|can|get|set|add|use|for|from|with|and|all|new|max|min|make|create|default|error)$/;
const VAGUE_STEM = /^(|index|main|src|lib|utils?|utilities|helpers?|common|shared|misc|internals?)$/i;

/** `names` move out of the parsed file for the sake of `user`. The best subject comes first. */
export function subjectsOf(parsed: Parsed, names: readonly string[], user: string): string[] {
  const variableOf = (name: string): Variable | undefined => parsed.scopes.lookUp(name, parsed.ast);
  const values = names.filter((name) => !variableOf(name) || !isType(variableOf(name)!));
  if (values.length < 2) return unique([...values, ...names]);
  const principal = values.find((name) => {
    const used = [...usedBy(parsed, variableOf(name))].map((variable) => variable.name);
    return values.every((other) => used.includes(other));
  });

  const kind = kindOf(values, values.map(variableOf));
  const shared = sharedWords(values);
  const own = wordsOf(stemOf(parsed.file));
  const withKind = (stem: string): string[] =>
    VAGUE_STEM.test(stem) || wordsOf(stem).includes(kind) ? [] : [camelCase([...wordsOf(stem), kind])];
  const isVague = withKind(own.join('-')).length === 0;
  return [
    ...(principal === undefined ? [] : [principal]),
    ...(shared !== '' && kind === 'helpers' && !VAGUE_STEM.test(shared) ? [shared] : []),
    ...[shared, stemOf(parsed.file)].flatMap(withKind),
    ...(isVague && kind !== 'helpers' ? [kind] : []),
    ...[stemOf(user), baseName(folderOf(parsed.file))].flatMap(withKind),
    kind,
  ];
}

/** The variable, and the top-level ones that it needs at any distance. */
function usedBy({ ast, scopes }: Parsed, start: Variable | undefined): Set<Variable> {
  const found = new Set(start ? [start] : []);
  for (const { declarations } of found) {
    for (const mention of declarations.map(topStatementOf).flatMap((statement) => scopes.mentionsIn(statement))) {
      const variable = scopes.variableOf(mention);
      if (variable?.scope.node === ast) found.add(variable);
    }
  }
  return found;
}

/** A word also counts as the start of a longer one: `week` is in `weekday`. */
function sharedWords(names: readonly string[]): string {
  const lists = names.map(wordsOf);
  const isIn = (word: string, list: string[]): boolean =>
    list.some((other) => other === word || (word.length > 3 && other.startsWith(word)));
  return camelCase(
    unique(lists.flat()).filter((word) => !FILLER.test(word) && lists.every((list) => isIn(word, list))),
  );
}

function kindOf(names: readonly string[], variables: readonly (Variable | undefined)[]): string {
  const declarations = variables.map((variable) => variable?.declarations[0]);
  const isConstant = (node: ts.Node | undefined, index: number): boolean =>
    node && ts.isVariableDeclaration(node)
      ? (node.parent.flags & ts.NodeFlags.Const) !== 0 && !isFunctionValue(unwrap(node.initializer ?? node))
      : node
        ? ts.isEnumDeclaration(node)
        : !/[a-z]/.test(names[index]!);
  if (names.every((name) => /^[A-Z]\w*(Error|Exception)$/.test(name))) return 'errors';
  if (declarations.every(isConstant)) return 'constants';
  if (names.every((name) => /^(is|has|assert)[A-Z]/.test(name))) return 'guards';
  return declarations.every((node) => node && ts.isClassDeclaration(node)) ? 'classes' : 'helpers';
}
