// Expressions that start at a variable and lead to a part of its value: `table.get('k').next(1)`.
import { expression } from './expressions.js';
import { deeper, type Scope } from './scope.js';
import { isClass, leadsTo, NUMBER, type FunctionType, type Type, type Wanted } from './types.js';

export interface Value {
  text: string;
  type: Type;
}

interface Step {
  type: Type;
  text(): string;
}

/** Nothing if no variable leads to such a value. */
export function use(scope: Scope, isWanted: Wanted): Value | undefined {
  // Without the last condition, an argument could need a call that needs an argument, and so on.
  const roots = scope.bindings.filter(({ type }) => (scope.depth < -2 ? isWanted(type) : leadsTo(type, isWanted)));
  if (roots.length === 0) return undefined;
  const shared = roots.filter(({ isShared }) => isShared);
  const root = scope.choose.recent(shared.length > 0 && scope.choose.chance(0.75) ? shared : roots);
  return follow(scope, { text: root.refer(), type: root.type }, isWanted);
}

export function follow(scope: Scope, value: Value, isWanted: Wanted): Value {
  const steps = stepsFrom(scope, value).filter(({ type }) => leadsTo(type, isWanted));
  const stops = isWanted(value.type) && (steps.length === 0 || scope.choose.chance(isClass(value.type) ? 0.1 : 0.6));
  if (stops) return value;
  const step = scope.choose.recent(steps);
  return follow(scope, { text: step.text(), type: step.type }, isWanted);
}

export function stepsFrom(scope: Scope, { text, type }: Value): Step[] {
  const { choose } = scope;
  const step = (to: Type, ...forms: string[]) => [{ type: to, text: () => choose.pick(forms) }];
  switch (type.kind) {
    case 'array':
      return [
        ...step(type.of, `${text}[0]`, `${text}.at(-1)`, `[...${text}].pop()`, `${text}.find(() => true)`),
        ...step(NUMBER, `${text}.length`),
      ];
    case 'map':
      return [...step(type.of, `${text}.get('k')`, `[...${text}.values()][0]`), ...step(NUMBER, `${text}.size`)];
    case 'iterator':
      return step(NUMBER, `${text}.next().value`, `(([head]) => head)(${text})`);
    case 'coercible':
      return step(NUMBER, `(+${text})`, `(${text} * 1)`, `Number(${text})`, `Number(\`\${${text}}\`)`);
    case 'unknown':
      return step(NUMBER, `(typeof ${text}).length`);
    case 'function':
      return [{ type: type.returns, text: () => useOfFunction(scope, text, type) }];
    case 'object':
      return [
        ...(type.class?.instance ? step(type.class.instance, `new (${text})()`.replace(/\(([\w.]+)\)/, '$1')) : []),
        ...type.members.map(({ name, type: member, needsThis }): Step => {
          const access = () => text + (choose.chance(0.93) ? `.${name}` : choose.pick([`['${name}']`, `?.${name}`]));
          if (!needsThis || member.kind !== 'function') return { type: member, text: () => plain(access()) };
          return { type: member.returns, text: () => plain(`${access()}(${argumentFor(scope, member)})`) };
        }),
      ];
    default:
      return [];
  }
}

/** An optional chain cannot be assigned to. */
const plain = (text: string) => (/\?\.\w+(\(.*\))?$/s.test(text) ? `(${text})` : text);

export const argumentFor = (scope: Scope, { parameter }: FunctionType) =>
  parameter ? expression(deeper(scope), parameter) : '';

function useOfFunction(scope: Scope, callee: string, type: FunctionType) {
  const argument = argumentFor(scope, type);
  if (scope.choose.chance(0.85)) return `${callee}(${argument})`;
  return scope.choose.pick([
    `${callee}.call(null, ${argument})`,
    `${callee}.apply({ base: 3 }, [${argument}])`,
    `${callee}.bind(null)(${argument})`,
    `(0, ${callee})(${argument})`,
    `[${argument || 0}].map(${callee})[0]`,
  ]);
}
