// The names that each top-level statement of a program declares.
import { forEachPart, type Code, type Program, type Statement } from '../../model/program.js';
import { EXPORTS, memberRef, type Ref } from '../../model/refs.js';

export type Lowered = Pick<Program, 'statements' | 'slots'>;

export function declaredNamesIn(program: Lowered): (statement: Statement) => Ref[] {
  const names = new Map(program.slots.map(([name, slot]) => [slot, name]));
  const isExports = exportsTestFor(program);
  return ({ steps, slot }) => {
    const declared = new Set(slot === undefined ? [] : [names.get(slot)!]);
    const visit = (code: Code): void => {
      if (code.op === 'declare' && names.has(code.slot)) declared.add(names.get(code.slot)!);
      if (code.op !== 'function' && code.op !== 'class') forEachPart(code, visit);
    };
    steps.forEach(visit);
    return [...declared, ...steps.flatMap((step) => exportsAssignedBy(step, isExports))];
  };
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
