// Objects and classes: new ones with members of any type, and ones that have to fit a type.
import { creation, expression, signatureAndBody } from './expressions.js';
import { deeper, inFunction, local, localName, WORDS, type Binding, type Scope } from './scope.js';
import { body, sideEffects, statement } from './statements.js';
import {
  LOADED_NAMES,
  NUMBER,
  randomFunctionType,
  randomType,
  type FunctionType,
  type Member,
  type ObjectType,
} from './types.js';
import { use, type Value } from './uses.js';

export function objectOf(scope: Scope, type: ObjectType): string {
  const { choose } = scope;
  const [{ name, type: member }] = type.members;
  const value = () => expression(deeper(scope), member);
  const held = localName(scope);
  const inner = inFunction(scope, local(held, member, member === NUMBER));
  const accessors = () => [
    `get ${name}() { ${sideEffects(inner)}return ${held}; }`,
    `set ${name}(given) { ${sideEffects(inner)}${held} = given; }`,
  ];
  const trap = (action: string) => `(...args) { ${sideEffects(inFunction(scope))}return Reflect.${action}(...args); }`;
  return choose.oneOf({
    objectLiteral: [6, () => `({ ${name}: ${value()} })`],
    classMethod: [
      member.kind === 'function' ? 5 : 0,
      () =>
        `(new (class { ${name}${signatureAndBody({ ...inFunction(scope), hasThis: false }, member as FunctionType)} })())`,
    ],
    objectSpread: [scope.depth > 0 ? 1 : 0, () => `({ ${name}: ${value()}, ...${expression(deeper(scope), type)} })`],
    inherited: [scope.depth > 0 ? 0.5 : 0, () => `Object.create(${expression(deeper(scope), type)})`],
    accessors: [1 + 3 * scope.effects, () => `((${held}) => ({ ${accessors().join(', ')} }))(${value()})`],
    proxy: [
      scope.depth > 0 ? 1 + 2 * scope.effects : 0,
      () => `(new Proxy(${expression(deeper(scope), type)}, { get${trap('get')} }))`,
    ],
    constructed: [0.5, () => `(new (class { constructor(given) { this.${name} = given; } })(${value()}))`],
  });
}

type Place = 'literal' | 'instance' | 'static';

/** Each member may use those before it, through `this` or through the name of its class. */
function membersOf(scope: Scope, place: Place, inherited: Member[] = [], className?: string) {
  const { choose } = scope;
  const members = [...inherited];
  const taken = new Set(members.map(({ name }) => name));
  const hidden: Member[] = [];
  const prefix = place === 'static' ? 'static ' : '';
  const field = (name: string, text: string) => (place === 'literal' ? `${name}: ${text}` : `${name} = ${text};`);
  const through = (owner: string, list: Member[]): Binding[] =>
    list.length > 0 ? [local(owner, { kind: 'object', members: [...list] })] : [];
  const viaName = () => (className ? through(className, [...members, ...hidden]) : []);
  const viaThis = () => through('this', members);

  const lines = choose.times(place === 'static' ? 2 : 1, 3, () => {
    const name = choose.pick(choose.chance(0.65) ? WORDS : choose.pick([LOADED_NAMES, LOADED_NAMES, scope.names]));
    if (!name || taken.has(name)) return '';
    taken.add(name);
    const initialiser = place === 'literal' ? deeper(scope) : inFunction(scope, ...viaName());
    const add = (member: Member, text: string, list = members) => (list.push(member), prefix + text);
    return choose.oneOf({
      field: [
        4,
        () => {
          const type = randomType(choose, 1);
          const isWritable = type === NUMBER && (place !== 'static' || choose.chance(scope.effects));
          return add({ name, type, isWritable }, field(name, expression(initialiser, type)));
        },
      ],
      baseField: [
        2,
        () => !taken.has('base') && taken.add('base') && add({ name: 'base', type: NUMBER }, field('base', '7')),
      ],
      functionField: [
        2,
        () => {
          const value = use(initialiser, ({ kind }) => kind === 'function');
          const type = value?.type ?? randomFunctionType(choose);
          return add({ name, type }, field(name, value?.text ?? creation(initialiser, type)));
        },
      ],
      method: [
        6,
        () => {
          const [type, needsThis] = [randomFunctionType(choose), members.length > 0 && choose.chance(0.5)];
          const inner = inFunction(scope, ...(needsThis ? viaThis() : viaName()));
          const text = name + signatureAndBody({ ...inner, hasThis: choose.chance(0.2) }, type);
          return add({ name, type, needsThis }, text);
        },
      ],
      getter: [
        1.5,
        () => add({ name, type: NUMBER }, `get ${name}() ${body(inFunction(scope, ...viaThis()), NUMBER)}`),
      ],
      privateField: [
        className ? 1 : 0,
        () => add({ name: `#${name}`, type: NUMBER }, field(`#${name}`, expression(initialiser, NUMBER)), hidden),
      ],
      staticBlock: [className ? 2 * scope.effects : 0, () => `static { ${statement(initialiser)} }`],
    });
  });
  if (members.length === 0) {
    const type: FunctionType = { kind: 'function', returns: NUMBER };
    lines.push(`${prefix}run${signatureAndBody({ ...inFunction(scope, ...viaName()), hasThis: false }, type)}`);
    members.push({ name: 'run', type });
  }
  return { members, lines: lines.filter(Boolean) };
}

export function objectLiteral(scope: Scope): Value {
  const { members, lines } = membersOf(scope, 'literal');
  return { text: `{ ${lines.join(', ')} }`, type: { kind: 'object', members } };
}

const classText = (head: string, lines: string[]) => `class ${head} {\n${lines.map((line) => `  ${line}\n`).join('')}}`;

export function staticClass(scope: Scope, name: string): Value {
  const { members, lines } = membersOf(scope, 'static', [], name);
  return { text: classText(name, lines), type: { kind: 'object', members, class: {} } };
}

export function instanceClass(scope: Scope, name: string): Value {
  const { choose } = scope;
  const parents = scope.bindings.filter(({ type }) => type.kind === 'object' && type.class);
  const parent = parents.length > 0 && choose.chance(0.3) ? choose.pick(parents) : undefined;
  const inherited = parent?.type as ObjectType | undefined;
  const statics = choose.chance(0.4)
    ? membersOf(scope, 'static', inherited?.members, name)
    : { members: [...(inherited?.members ?? [])], lines: [] };
  if (!statics.members.some((member) => member.name === 'count') && choose.chance(scope.effects)) {
    statics.members.push({ name: 'count', type: NUMBER, isWritable: true });
    statics.lines.unshift('static count = 1;');
  }
  const own =
    statics.members.length > 0
      ? [{ ...local(name, { kind: 'object', members: [...statics.members] }), isShared: true }]
      : [];
  const inner = { ...scope, bindings: [...scope.bindings, ...own] };
  const { members, lines } = membersOf(inner, 'instance', inherited?.class.instance?.members);
  if (!members.some((member) => member.name === 'id') && choose.chance(0.75)) {
    const inside = inFunction(inner);
    const start = `${parent ? 'super(); ' : ''}${sideEffects(inside)}`;
    lines.push(`constructor() { ${start}this.id = ${expression(inside, NUMBER)}; }`);
    members.push({ name: 'id', type: NUMBER, isWritable: true });
  }
  const instance: ObjectType = { kind: 'object', members };
  if (!parent && choose.chance(0.25)) {
    statics.members.push({ name: 'getInstance', type: { kind: 'function', returns: instance } });
    lines.push('static instance;', `static getInstance() { return (${name}.instance ??= new ${name}()); }`);
  }
  return {
    text: classText(parent ? `${name} extends ${parent.refer()}` : name, [...statics.lines, ...lines]),
    type: { kind: 'object', members: statics.members, class: { instance } },
  };
}
