// Runs test/fix/cases/*.txt. Each project is compiled and run before and after the fix, and must print the same.
//   === name
//   flags: --unsafe
//   options: {"module": "commonjs"}   compiler options, for a TypeScript project without a tsconfig.json
//   fixed: 2                          the number of fixes; with 0, no file may change
//   says: text                        must appear in the account
//   left: rule,rule                   the rules that still report afterwards
//   runs: never | after               it cannot be run here, or crashes until it is fixed
//   -- path --                        starts a file; `main.*` is the one that is run
//   -- after path --                  the exact text of a file after the fix
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject } from '../support/project.js';
import { compile, fixProject, readTree, runNode } from './support.js';

const FOLDER = path.join(import.meta.dirname, 'cases');
const OPTIONS = {
  target: 'es2022',
  lib: ['es2022'],
  module: 'nodenext',
  types: [],
  strict: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  outDir: 'out',
  rootDir: '.',
};

function readCases(file: string) {
  const [, ...cases] = fs.readFileSync(path.join(FOLDER, file), 'utf8').split(/^=== /m);
  return cases.map((text) => {
    const [head, ...parts] = text.replace(/\n+$/, '\n').split(/^-- (.+) --\n/m);
    const field = (key: string) => [...head.matchAll(new RegExp(`^${key}: ?(.*)$`, 'gm'))].map((match) => match[1]);
    const [files, after] = [{}, {}];
    for (let index = 0; index < parts.length; index += 2)
      (parts[index].startsWith('after ') ? after : files)[parts[index].replace(/^after /, '')] = parts[index + 1];
    return { name: head.split('\n')[0], field, files, after };
  });
}

describe.each(fs.readdirSync(FOLDER))('%s', (file) => {
  for (const { name, field, files, after } of readCases(file)) {
    test(name, async () => {
      const main = Object.keys(files).find((candidate) => /(^|\/)main\./.test(candidate)) ?? '';
      const isCompiled = /\.tsx?$/.test(main);
      const compilerOptions = { ...OPTIONS, ...JSON.parse(field('options')[0] ?? '{}') };
      const root = createProject({
        'tsconfig.json': { compilerOptions },
        'globals.d.ts': 'declare const console: { log(...values: unknown[]): void };\n',
        ...files,
      });
      const [runs] = field('runs');
      const observe = () => ({
        errors: isCompiled ? compile(root) : [],
        ...(runs !== 'never' && runNode(root, isCompiled ? `out/${main.replace(/tsx?$/, 'js')}` : main)),
      });
      const isUnsafe = field('flags').includes('--unsafe');
      const expected = Number(field('fixed')[0]);
      const before = expected > 0 ? observe() : undefined;
      const original = readTree(root);

      const { fixed, account } = await fixProject(root, isUnsafe);
      const result = readTree(root);
      if (process.env.SHOW_FIXES) {
        const changed = Object.entries(result).filter(([at, text]) => text !== original[at]);
        fs.appendFileSync(
          process.env.SHOW_FIXES,
          `=== ${name}\n${account}\n${changed.map(([at, text]) => `-- after ${at} --\n${text}`).join('')}`,
        );
      }
      for (const text of field('says')) expect(account).toContain(text);
      expect(fixed, account).toHaveLength(expected);
      if (!before) return expect(result).toEqual(original);

      expect(result).toMatchObject(after);
      expect(before.errors).toEqual([]);
      if (runs === 'after') expect([before.status, observe()]).toMatchObject([1, { errors: [], status: 0 }]);
      else expect(observe()).toEqual(before);
      if (runs === undefined) expect(before).toMatchObject({ status: 0, stdout: expect.stringMatching(/./) });
      const { findings, problems } = await lint({ cwd: root, cache: false });
      expect([...new Set(findings.map(({ rule }) => rule))].join()).toBe(field('left')[0] ?? '');
      expect(problems).toEqual([]);
      expect((await fixProject(root, isUnsafe)).fixed).toEqual([]);
    });
  }
});
