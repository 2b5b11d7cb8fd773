// Generates cyclic programs. Every read goes through check(), which throws on undefined, so that Node shows silent
// early reads as well as those that throw.
import type { Random } from '../support/random.js';

export const DIALECTS = ['esm', 'commonjs', 'ts-to-esm', 'ts-to-commonjs'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** What every module exports, with its number appended. */
const KINDS = ['value', 'loose', 'run', 'arrow', 'Base'] as const;

/** Statements around a read. `id` makes their own names unique. */
const CONTEXTS: ((read: string, id: string) => string)[] = [
  (read) => `${read};`,
  (read, id) => `const ${id} = { key: ${read} };`,
  (read, id) => `const ${id} = { [String(${read})]: 1 };`,
  (read) => `(() => { ${read}; })();`,
  (read) => `(function () { ${read}; }).call(null);`,
  (read, id) => `function ${id}() { return ${read}; } ${id}();`,
  (read, id) => `function ${id}() { return ${read}; }`,
  (read, id) => `function ${id}(a = ${read}) {} ${id}();`,
  (read, id) => `function ${id}(a = ${read}) {} ${id}(1);`,
  (read, id) => `function ${id}(on) { if (!on) return; ${read}; } ${id}(false);`,
  (read, id) => `function ${id}(on) { if (on) ${read}; } ${id}(true);`,
  (read, id) => `function* ${id}() { ${read}; } ${id}();`,
  (read, id) => `class ${id} { static field = ${read}; }`,
  (read, id) => `class ${id} { static { ${read}; } }`,
  (read, id) => `class ${id} { field = ${read}; method() { ${read}; } }`,
  (read, id) => `class ${id} { field = ${read}; } new ${id}();`,
  (read, id) =>
    `class ${id} { constructor() { this.setUp(); } setUp() {} } new (class extends ${id} { setUp() { ${read}; } })();`,
  (read, id) => `class ${id} { static make() { return ${read}; } } ${id}.make();`,
  (read, id) => `const ${id} = { get lazy() { return ${read}; } };`,
  (read, id) => `const ${id} = { get lazy() { return ${read}; } }; ${id}.lazy;`,
  (read) => `[1, 2].forEach(() => ${read});`,
  (read) => `[].map(() => ${read});`,
  (read) => `for (const item of ['a']) { ${read}; }`,
  (read) => `for (let i = 0; i < 2; i++) ${read};`,
  (read) => `now(() => ${read});`,
  (read) => `later(() => ${read});`,
  (read) => `try { ${read}; } catch {}`,
  (read) => `if (false) ${read};`,
  (read) => `if (Math.random() < 0.5) { ${read}; } else { ${read}; }`,
  (read) => `switch ('b') { case 'a': ${read}; break; default: }`,
  (read) => `switch ('a') { case 'a': case 'b': ${read}; break; default: }`,
  (read) => `null ?? ${read};`,
  (read, id) => `const ${id} = \`\${typeof ${read}}\`;`,
];

export function generateProgram(random: Random, dialect: Dialect) {
  const ring = 2 + random.below(4);
  // The modules past the ring import only later ones, and so are on no cycle unless the barrel puts them there.
  const size = ring + random.below(3);
  const extension = dialect.startsWith('ts') ? 'ts' : 'js';
  const isCommonJs = dialect === 'commonjs';
  const hasBarrel = !isCommonJs && random.chance(0.4);
  const files: Record<string, string> = {};

  for (let self = 0; self < size; self++) {
    const wanted = self < ring ? [(self + 1) % ring, random.below(size)] : [self + 1];
    const targets = [...new Set(wanted)].filter((target) => target !== self && target < size);
    if (random.chance(0.5)) targets.reverse();
    const imports: string[] = [];
    const accessors = targets.map((target) => {
      const from = hasBarrel && self < ring && random.chance(0.5) ? './barrel.js' : `./m${target}.js`;
      const names = KINDS.map((kind) => `${kind}${target}`);
      const style = random.below(isCommonJs ? 6 : 3);
      if (isCommonJs && style === 0) {
        imports.push(
          `const { ${names.join(', ')} } = require('${from}'); ${names.map((name) => `check(${name});`).join(' ')}`,
        );
      } else if (isCommonJs || style === 0) {
        imports.push(
          isCommonJs ? `const ns${target} = require('${from}');` : `import * as ns${target} from '${from}';`,
        );
        return (kind: string) => `ns${target}.${kind}${target}`;
      } else if (style === 1) {
        imports.push(`import { ${names.map((name) => `${name} as my${name}`).join(', ')} } from '${from}';`);
        return (kind: string) => `my${kind}${target}`;
      } else {
        imports.push(`import { ${names.join(', ')} } from '${from}';`);
      }
      return (kind: string) => `${kind}${target}`;
    });

    if (accessors.length === 0)
      accessors.push((kind) => (kind === 'run' || kind === 'arrow' || kind === 'Base' ? 'Object' : 'Math'));

    const read = () => {
      const access = random.pick(accessors);
      return random.pick([
        `check(${access('value')})`,
        `check(${access('loose')})`,
        `check(${access('run')})`,
        `check(${access('run')}())`,
        `check(${access('arrow')}())`,
        `check(new ${access('Base')}())`,
        `check(class extends ${access('Base')} {})`,
      ]);
    };
    const declarations = [
      `const value${self} = { id: ${self} };`,
      `var loose${self} = [${self}];`,
      `function run${self}() { return ${random.pick(['1', `check(value${self})`, `check(${random.pick(accessors)('value')})`])}; }`,
      `const arrow${self} = () => 1;`,
      `class Base${self} { ${random.pick(['', `field = check(${random.pick(accessors)('value')});`])} }`,
    ];
    const replacesExports = isCommonJs && random.chance(0.4);
    const exported = declarations.map((declaration, index) => {
      if (!isCommonJs) return `export ${declaration}`;
      return replacesExports ? declaration : `${declaration} exports.${KINDS[index]}${self} = ${KINDS[index]}${self};`;
    });
    if (replacesExports) exported.push(`module.exports = { ${KINDS.map((kind) => kind + self).join(', ')} };`);
    const reads = Array.from({ length: random.below(3) }, (_, index) => random.pick(CONTEXTS)(read(), `own${index}`));
    const helper = isCommonJs
      ? `const { now, later } = require('./helper.js');`
      : `import { now, later } from './helper.js';`;
    // Keeps every import alive in the compiler's output.
    const deferred = `later(() => [now, ${accessors.map((access) => access('value')).join(', ')}]);`;
    const parts =
      isCommonJs && random.chance(0.4)
        ? [exported, imports, reads]
        : random.chance(0.5)
          ? [imports, reads, exported]
          : [imports, exported, reads];
    files[`m${self}.${extension}`] = [helper, ...parts.flat(), deferred].join('\n');
  }

  const helpers =
    'const stored = [];\nfunction now(callback) { callback(); }\nfunction later(callback) { stored.push(callback); }';
  files[`helper.${extension}`] =
    `${helpers}\n${isCommonJs ? 'module.exports = { now, later };' : 'export { now, later };'}`;
  if (hasBarrel) {
    const order = Array.from({ length: size }, (_, index) => index);
    if (random.chance(0.5)) order.reverse();
    const passOn = (target: number) =>
      random.chance(0.5) ? '*' : `{ ${KINDS.map((kind) => kind + target).join(', ')} }`;
    files[`barrel.${extension}`] = order.map((target) => `export ${passOn(target)} from './m${target}.js';`).join('\n');
  }
  return files;
}
