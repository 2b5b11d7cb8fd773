// Generates cyclic programs with top-level await and import(), or with require of ES modules.
import type { Random } from '../support/random.js';

function targetsOf(random: Random, self: number, size: number) {
  const targets = [...new Set([(self + 1) % size, random.below(size)])].filter((target) => target !== self);
  return random.chance(0.5) ? targets.reverse() : targets;
}

/** With `awaiters` at 1, nothing depends on which promise settles first. */
export function asynchronousProgram(random: Random, awaiters: number) {
  const size = 2 + random.below(4);
  // The last module imports nothing, so that it is on no cycle.
  const waiting = new Set(Array.from({ length: awaiters }, () => random.below(size + 1)));
  const files = { [`m${size}.mjs`]: `${waiting.has(size) ? 'await tick();' : ''} export const value${size} = {};` };
  for (let self = 0; self < size; self++) {
    const targets = [...targetsOf(random, self, size), ...(random.chance(0.4) ? [size] : [])];
    const dynamic = waiting.has(self) && random.chance(0.5) ? targets.pop() : undefined;
    const statements = [
      `export const value${self} = {};`,
      ...targets.filter(() => random.chance(0.25)).map((target) => `check(value${target});`),
      ...(waiting.has(self) ? [dynamic === undefined ? 'await tick();' : `await import('./m${dynamic}.mjs');`] : []),
    ];
    const shuffled = statements.map((text) => ({ text, place: random.below(100) })).sort((a, b) => a.place - b.place);
    files[`m${self}.mjs`] = [
      ...targets.map((target) => `import { value${target} } from './m${target}.mjs';`),
      ...shuffled.map(({ text }) => text),
    ].join('\n');
  }
  return files;
}

export function requiringProgram(random: Random) {
  const size = 2 + random.below(4);
  const names = Array.from({ length: size }, (_, index) => `m${index}.${random.pick(['mjs', 'cjs'])}`);
  return Object.fromEntries(
    names.map((name, self) => {
      const targets = targetsOf(random, self, size).map((target) => `./${names[target]}`);
      const isEsm = name.endsWith('.mjs');
      const load = (target: string) =>
        isEsm
          ? `import '${target}';`
          : random.pick([`require('${target}');`, `(function () { require('${target}'); })();`]);
      return [name, [...targets.map(load), isEsm ? 'export const value = 1;' : 'exports.value = 1;'].join('\n')];
    }),
  );
}
