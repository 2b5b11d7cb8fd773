// What each top-level statement declares, and what has to go along if it moves: the graph of declarations.
import { getOrCreate, weakMemo } from '../../base/collections.js';
import { forEachPart, type Code, type Program, type Statement } from '../../model/program.js';
import { EXPORTS, importRef, isBelow, memberRef, type Ref } from '../../model/refs.js';

/** Plain JSON, and small enough to be read on every run. */
export interface Needs {
  /** Top-level variables, `default` and `exports.name`. */
  declares: Ref[];
  /** The top-level variables and the imports, as `#n` or `#n.name`, that it mentions, also in its functions. */
  mentions: Ref[];
  /** The top-level variables that it assigns, which only their own file can. */
  assigns: Ref[];
}

/** One for each of the program's statements. */
export function needsOf(program: Program): Needs[] {
  const names = new Map(program.slots.map(([name, slot]) => [slot, name]));
  const isExports = exportsTestFor(program);
  return program.statements.map((statement) => {
    const needs = needsOfStatement(statement, program, names);
    needs.declares.push(...statement.steps.flatMap((step) => exportsAssignedBy(step, isExports)));
    return needs;
  });
}

/** The declarations, and all that they need in their turn. A variable takes along the functions that assign it. */
export function movesWith(statements: readonly Needs[], roots: readonly Ref[]): Set<Ref> {
  const byName = statementsByName(statements);
  const needed = new Set(roots);
  for (const name of needed) {
    for (const { declares, mentions } of byName.get(name) ?? []) {
      // What an export is made of does not need the export.
      for (const other of declares) if (!isBelow(other, EXPORTS) && other !== EXPORTS) needed.add(other);
      for (const other of mentions) needed.add(other);
    }
  }
  return needed;
}

const statementsByName = weakMemo((statements: readonly Needs[]) => {
  const byName = new Map<Ref, Needs[]>();
  for (const statement of statements)
    for (const name of [...statement.declares, ...statement.assigns])
      getOrCreate(byName, name, () => []).push(statement);
  return byName;
});

function needsOfStatement({ steps, slot }: Statement, { variables }: Program, names: Map<number, string>): Needs {
  const [declares, mentions, assigns] = [new Set<Ref>(), new Set<Ref>(), new Set<Ref>()];
  const note = (list: Set<Ref>, at: number): void => void (names.has(at) && list.add(names.get(at)!));
  const followed = new Set<number>();
  const visitVariable = (at: number): void => {
    const { hoisted } = variables[at]!;
    if (!hoisted || followed.has(at)) return;
    followed.add(at);
    visit(hoisted);
  };
  const visit = (code: Code): void => {
    if (code.op === 'variable' || code.op === 'assign') note(mentions, code.slot);
    if (code.op === 'variable' && !names.has(code.slot)) visitVariable(code.slot);
    else if (code.op === 'assign') note(assigns, code.slot);
    else if (code.op === 'declare') note(declares, code.slot);
    else if (code.op === 'load') mentions.add(importRef(code.index));
    else if (code.op === 'import')
      mentions.add(code.name === '*' ? importRef(code.index) : memberRef(importRef(code.index), code.name));
    forEachPart(code, visit);
  };
  if (slot !== undefined) {
    note(declares, slot);
    visitVariable(slot);
  }
  steps.forEach(visit);
  return { declares: [...declares], mentions: [...mentions], assigns: [...assigns] };
}

/** Whether code names the `exports` object: as such, or by a variable that is given it or is exported as a whole. */
function exportsTestFor({ statements }: Program): (code: Code) => boolean {
  const aliases = new Set<number>();
  const isExports = (code: Code): boolean =>
    code.op === 'global'
      ? code.name === EXPORTS
      : code.op === 'variable'
        ? aliases.has(code.slot)
        : isModuleExports(code);
  for (const step of statements.flatMap(({ steps }) => steps)) {
    if (step.op === 'declare' && isExports(step.value)) aliases.add(step.slot);
    else if (step.op === 'set' && isModuleExports(step) && step.value.op === 'variable') aliases.add(step.value.slot);
  }
  return isExports;
}

function isModuleExports(code: Code): boolean {
  if (code.op !== 'get' && code.op !== 'set') return false;
  return (
    code.object.op === 'global' &&
    code.object.name === 'module' &&
    code.key.op === 'literal' &&
    code.key.value === EXPORTS
  );
}

function exportsAssignedBy(code: Code, isExports: (code: Code) => boolean): Ref[] {
  if (code.op === 'declare') return exportsAssignedBy(code.value, isExports);
  if (code.op !== 'set') return [];
  const { object, key, value } = code;
  const isWhole = isModuleExports(code);
  const keys =
    isWhole && value.op === 'object' ? value.properties.map((part) => part.key) : isExports(object) ? [key] : [];
  return [
    ...(isWhole ? [EXPORTS] : []),
    ...keys.flatMap((one) => (one?.op === 'literal' ? memberRef(EXPORTS, String(one.value)) : [])),
    ...exportsAssignedBy(value, isExports),
  ];
}
