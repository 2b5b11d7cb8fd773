// Random tangles of modules around a barrel. Whatever is fixed in one that runs, it must print the same.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { fixProject, runNode } from './support.js';

const SIZE = 4;
const RUNS = Number(process.env.FIX_RUNS ?? 24);

const index = fc.nat(SIZE - 1);
const need = fc.record({
  of: index,
  what: fc.constantFrom('K', 'f', 'U'),
  viaBarrel: fc.boolean(),
  atLoad: fc.nat(4).map((n) => n === 0),
});
const file = fc.record({
  needs: fc.array(need, { maxLength: 2 }),
  logs: fc.nat(2).map((n) => n === 0),
  counts: fc.boolean(),
});
const project = fc.record({
  files: fc.array(file, { minLength: SIZE, maxLength: SIZE }),
  isEsm: fc.boolean(),
  first: fc.option(index),
  hazard: fc.constantFrom('none', 'no semicolons', 'folder loader', 'script', 'listed exports', 'spy'),
});

/** What else uses the modules, in a way that no import shows, or that depends on all of a module. */
function hazardIn(hazard, isEsm) {
  const load = (file) => (isEsm ? `await import(${file})` : `require(${file})`);
  const fs = `(${load("'node:fs'")})`;
  return (
    {
      'folder loader': `for (const name of ${fs}.readdirSync('./jobs')) console.log(name, Object.keys(${load('pathOf(name)')}).sort());
function pathOf(name) { return './jobs/' + name; }`,
      script: `process.stdout.write((${load("'node:child_process'")}).execFileSync(process.execPath, ['bin/report']));`,
      'listed exports': `const all = ${load("'./jobs/m0.js'")};\nconsole.log(Object.values(all).length > 0 && Object.keys(all).filter((key) => /^create/.test(key)));`,
      spy: isEsm
        ? ''
        : `const spied = require('./jobs/m1.js');\nReflect.set(spied, 'K1', 'spy');\nconsole.log(JSON.stringify(require('./jobs/m0.js').f0(1)));`,
    }[hazard] ?? ''
  );
}

function filesOf({ files, isEsm, first, hazard }) {
  const take = (names: string, from: string) =>
    isEsm ? `import { ${names} } from '${from}';` : `const { ${names} } = require('${from}');`;
  const keyword = isEsm ? 'export ' : '';
  const texts = files.map(({ needs, logs, counts }, n) => {
    const used = [...new Map(needs.filter(({ of }) => of !== n).map((one) => [one.what + one.of, one])).values()];
    const valueOf = ({ what, of }) => ({ K: `K${of}`, f: `f${of}(depth - 1)`, U: `U${of}.get()` })[what];
    return [
      ...used.map(({ what, of, viaBarrel }) => take(what + of, viaBarrel ? '../index.js' : `./m${of}.js`)),
      logs && counts ? `console.log('start ${n}');` : '',
      `${keyword}const K${n} = ${['0', 'globalThis.turn ?? 1', '(globalThis.turn = 2)', '[3].length'][n]};`,
      `${keyword}class U${n} { static base = K${n}; static get() { return this.base + 10; } }`,
      counts ? 'let calls = 0;' : '',
      `${keyword}function f${n}(depth) { return depth < 0 ? [] : [${[counts ? '++calls' : n, ...used.map(valueOf)]}]; }`,
      `const early = ((depth) => [${used.filter(({ atLoad }) => atLoad).map(valueOf)}])(0);`,
      logs ? `console.log('m${n}', JSON.stringify(early));` : '',
      isEsm ? '' : `module.exports = { K${n}, U${n}, f${n} };`,
    ]
      .flatMap((line) =>
        hazard === 'no semicolons' && line.includes(' K') ? [line.replace(/;$/, ''), ';[0].forEach(String)'] : line,
      )
      .join('\n');
  });
  const numbers = first === null ? [...texts.keys()] : [first];
  const paths = texts.map((_, n) => `./jobs/m${n}.js`);
  return {
    'package.json': isEsm ? { type: 'module' } : {},
    'tsconfig.json': { compilerOptions: { lib: ['es5'], module: 'nodenext' } },
    ...Object.fromEntries(texts.map((text, n) => [`jobs/m${n}.js`, `${text}\n`])),
    'index.js': isEsm
      ? paths.map((at) => `export * from '${at}';\n`).join('')
      : `module.exports = { ${paths.map((at) => `...require('${at}')`)} };\n`,
    ...(hazard === 'script' && {
      'bin/report': `#!/usr/bin/env node\n${take('U0', '../jobs/m0.js')}\nconsole.log(U0.get());\n`,
    }),
    'main.js': `${take(numbers.map((n) => `f${n}`).join(), first === null ? './index.js' : paths[first])}
console.log(JSON.stringify([${numbers.map((n) => `f${n}(2)`)}]));\n${hazardIn(hazard, isEsm)}\n`,
  };
}

test('a project that ran prints the same after --fix --unsafe', { timeout: RUNS * 10_000 }, async () => {
  let fixes = 0;
  await fc.assert(
    fc.asyncProperty(project, async (shape) => {
      const root = createProject(filesOf(shape));
      const before = runNode(root, 'main.js');
      // A null is an import that a CommonJS cycle left undefined, which a fix may repair.
      fc.pre(before.status === 0 && !before.stdout.includes('null'));
      const { fixed, account } = await fixProject(root, true);
      fixes += fixed.length;
      expect(account).not.toMatch(/planning it failed|not as the analysis|compiler error/);
      expect(runNode(root, 'main.js'), account).toEqual(before);
    }),
    { seed: 4, numRuns: RUNS, endOnFailure: true },
  );
  expect(fixes).toBeGreaterThan(RUNS / 2);
});
