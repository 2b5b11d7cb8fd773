// Compares the imports that archlint counts with those that the compiler leaves in its output.
import { Project, ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';

const LIBRARY = {
  'lib.ts': `
    export class Klass { static member = 1 }
    export interface Shape { a: number }
    export type Alias = string;
    export enum Plain { A }
    export const enum Inlined { A }
    export function run(...args: any[]): any {}
    export const KEY = Symbol();
    export declare const ambient: number;
    export namespace Types { export type T = 1 }
    export namespace Enums { export const enum E { A } }
    export namespace Mixed { export const v = 1; export const enum E { A } export type T = 1 }
    export interface Both { a: 1 }
    export const Both = 1;
    export default interface Unnamed {}`,
  'star.ts': `export * from './lib';`,
  'named.ts': `export { Klass, Plain, Inlined, run, KEY, ambient, Enums, Mixed, Both } from './lib';
    export type { Shape, Alias, Types } from './lib';`,
  'typed.ts': `export type { Klass, Shape, Alias, Plain, Inlined, Types, Both } from './lib';`,
};

/** X stands for the imported name. Each use is valid for the names beside it. */
const USES: [names: string, code: string][] = [
  ['Klass Shape Alias Plain Inlined Both', 'export let a: X;'],
  ['Klass Shape Alias Plain Inlined Both', 'export const a = null as unknown as X[];'],
  ['Klass Shape Alias Plain Inlined Both', '@D class C { constructor(p: X) {} }'],
  ['Klass Shape Alias Plain Inlined Both', 'class C { @D field!: X | null; }'],
  ['Klass Shape Plain', 'class C { @D method(...rest: X[]): Promise<X> { return null!; } }'],
  ['Types Mixed', 'class C { @D field!: X.T; }'],
  ['Plain Inlined', 'enum Own { B = X.A + 1 }'],
  ['Klass Shape', 'class C { @D field!: X | string; other(p: X) {} }'],
  ['Klass Shape', 'class C { method(@D p: number, q: X) {} }'],
  ['Klass Shape', 'class C { @D get size(): X { return null!; } }'],
  ['Klass Shape', 'class C implements X { a = 1 } interface I extends X {}'],
  ['Klass', 'class C extends X {}'],
  ['Klass', 'declare class C extends X {}'],
  ['Klass', 'export const a = () => new X();'],
  ['Klass', 'export const a = X.member;'],
  ['Klass run KEY ambient', 'export type T = typeof X;'],
  ['Klass run KEY ambient Plain Both', 'export const a = { value: X };'],
  ['Plain Inlined', 'export const a = X.A;'],
  ['Plain Inlined', 'export const a = X["A"];'],
  ['Plain Inlined', 'export let a: X.A;'],
  ['Plain Inlined', 'enum Own { B = X.A }'],
  ['Types Mixed', 'export let a: X.T;'],
  ['Enums Mixed', 'export const a = X.E.A;'],
  ['Mixed', 'export const a = X.v;'],
  ['Mixed', 'import A = X.v; export const a = A;'],
  ['Types Mixed', 'import A = X.T; export let a: A;'],
  ['KEY', 'export interface I { [X]: 1 }'],
  ['KEY', 'export class C { [X]() {} }'],
  ['run', 'export const a = X`text`;'],
  ['run', 'export const a = X<number>;'],
  ['run Klass Shape', ''],
];

/** These need a plain name. */
const NAME_USES: typeof USES = [
  ['Klass Shape Alias Plain Inlined run Types Enums Mixed Both', 'export { X };'],
  ['Klass Shape Plain Inlined run', 'export default X;'],
  ['Klass Shape', 'export type { X };'],
  ['Klass run', 'export const a = { X };'],
  ['Klass run', 'export const a = { X: 1 }.X;'],
  ['Klass run', 'export function f(X: number) { return X; }'],
  ['Klass run', 'export function f() { if (f) { var X = 1; } return X; }'],
  ['Klass run', 'export function f() { { let X = 1; } return X; }'],
  ['Klass run', 'export function f({ a: [X] }: any) { try {} catch (X) { return X; } return X; }'],
  ['Klass run', 'export const f = function X() { return X; };'],
  ['Klass run', 'export const c = class X { m() { return X; } };'],
  ['Klass run', 'for (const X of []) X; X: for (;;) break X;'],
  ['Klass run', 'namespace N { export const X = 1; export const y = X; }'],
  ['Klass run', 'enum E { X, Y = X }'],
  ['run', 'class C { @X() method(X: number) {} }'],
  ['Klass', 'class C<X> { @D field!: X; }'],
];

function generateImporter(random: Random) {
  const style = random.pick(['named', 'named', 'renamed', 'namespace', 'type', 'inline-type', 're-export', 'other']);
  const [names, use] = random.pick(style === 'namespace' || random.chance(0.6) ? USES : NAME_USES);
  const name = random.pick(names.split(' '));
  const isTypeUse = /^export let a: X;|^export type \{/.test(use);
  const from = `'./${random.pick(isTypeUse || (style === 're-export' && /Klass|Shape/.test(name)) ? ['lib', 'star', 'named', 'typed'] : ['lib', 'star', 'named'])}'`;
  const using = (local: string) => `declare const D: any;\n${use.replaceAll(/\bX\b/g, local)}`;
  if (style === 'namespace') return `import * as ns from ${from};\n${using(`ns.${name}`)}`;
  if (style === 'renamed') return `import { ${name} as Local } from ${from};\n${using('Local')}`;
  if (style === 'type' && isTypeUse) return `import type { ${name} } from ${from};\n${using(name)}`;
  if (style === 'inline-type' && isTypeUse) return `import { type ${name} } from ${from};\n${using(name)}`;
  if (style === 're-export') return `export { ${random.pick(['', '', 'type '])}${name} } from ${from};`;
  if (style !== 'other') return `import { ${name} } from ${from};\n${using(name)}`;
  return random.pick([
    `import ${from};`,
    `import {} from ${from};`,
    `export {} from ${from};`,
    `export * from ${from};`,
    `export type * from ${from};`,
    `export * as ns from ${from};`,
    `import * as ns from ${from}; export { ns };`,
    `export { default } from './lib';`,
    `import Unnamed from './lib'; export let a: Unnamed;`,
    `export let a: import('./lib').Shape;`,
  ]);
}

test.each(seeds(16))('the edges are those in the output of tsc (seed %i)', { tags: 'slow' }, async (seed) => {
  const random = seededRandom(seed);
  const flags = ['isolatedModules', 'preserveConstEnums', 'strictNullChecks'].map((flag) => [
    flag,
    random.chance(0.35),
  ]);
  const compilerOptions = {
    ...{ module: 'esnext', moduleResolution: 'bundler', target: 'es2022', experimentalDecorators: true, noLib: true },
    ...{
      emitDecoratorMetadata: random.chance(0.6),
      verbatimModuleSyntax: random.chance(0.15),
      ...Object.fromEntries(flags),
    },
  };
  const importers = Object.fromEntries(
    Array.from({ length: 150 }, (_, index) => [`user${index}.ts`, generateImporter(random)]),
  );

  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: ts.convertCompilerOptionsFromJson(compilerOptions, '/').options,
  });
  for (const [file, text] of Object.entries({ ...LIBRARY, ...importers })) project.createSourceFile(file, text);
  const emitted = project.emitToMemory().getFiles();
  const loading = emitted.filter(
    ({ filePath, text }) => /user/.test(filePath) && /^(import|export).* '\.\/\w+';/m.test(text),
  );

  // The library imports every user, so that a user is on a cycle exactly if its own import counts.
  const back = Object.keys(importers)
    .map((file) => `import './${file.replace('.ts', '')}';`)
    .join('\n');
  const library = Object.fromEntries(Object.entries(LIBRARY).map(([file, text]) => [file, `${text}\n${back}`]));
  const cwd = createProject({ ...library, ...importers, 'tsconfig.json': { compilerOptions } });
  const { findings } = await lint({ cwd, only: ['circular-import'], cache: false });
  const counted = new Set(findings.flatMap(({ data }) => data.files));
  const loaded = new Set(loading.map(({ filePath }) => filePath.slice(1).replace('.js', '.ts')));
  const wrong = Object.entries(importers).filter(([file]) => counted.has(file) !== loaded.has(file));
  expect(
    wrong.map(
      ([file, text]) => `${loaded.has(file) ? 'missed' : 'erased'} under ${JSON.stringify(compilerOptions)}: ${text}`,
    ),
  ).toEqual([]);
  expect(loaded.size).toBeGreaterThan(20);
});
