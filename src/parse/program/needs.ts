// What each top-level statement declares, and what has to go along if it moves.
import { forEachPart, type Code, type Needs, type Program, type Statement } from '../../model/program.js';
import { EXPORTS, importRef, memberRef, type Ref } from '../../model/refs.js';

type Lowered = Pick<Program, 'statements' | 'variables' | 'slots'>;

/** One for each of the program's statements. */
export function needsOf(program: Lowered): Needs[] {
  const names = new Map(program.slots.map(([name, slot]) => [slot, name]));
  const isExports = exportsTestFor(program);
  return program.statements.map((statement) => {
    const needs = needsOfStatement(statement, program, names);
    needs.declares.push(...statement.steps.flatMap((step) => exportsAssignedBy(step, isExports)));
    return needs;
  });
}

function needsOfStatement({ steps, slot }: Statement, { variables }: Lowered, names: Map<number, string>): Needs {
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
function exportsTestFor({ statements }: Lowered): (code: Code) => boolean {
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
