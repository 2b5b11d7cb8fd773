// Runs small programs in Node, and compares with the crashes that load-order claims for them.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject } from '../support/project.js';
import { seededRandom, seeds } from '../support/random.js';
import { FOLLOWED_ROUTES, STATES, UNKNOWN_ROUTES } from './language-programs.js';

const ORACLE = `
  import fs from 'node:fs';
  import { pathToFileURL } from 'node:url';
  Object.assign(globalThis, { yes: true, library: (run, given) => run(given) });
  const failed = new Set();
  const note = (error) => failed.add(Number(/case(\\d+)\\//.exec(error.stack)[1]));
  process.on('unhandledRejection', note);
  for (const file of JSON.parse(fs.readFileSync(0, 'utf8'))) await import(pathToFileURL(file)).catch(note);
  setTimeout(() => console.log(JSON.stringify([...failed])), 100);`;

/** Each piece of code becomes a cycle of its own, and an entry that runs into it. */
async function compare(codes: string[]) {
  const files = codes.flatMap((code, index) => [
    [`case${index}/shape.js`, "import './code.js';\nexport class Shape {}"],
    [`case${index}/code.js`, `import { Shape } from './shape.js';\nconst early = () => new Shape();\n${code}`],
  ]);
  const root = createProject({ ...Object.fromEntries(files), 'archlint.config.json': { entries: ['*/shape.js'] } });
  const { findings, problems } = await lint({ cwd: root, only: ['load-order'], cache: false });
  expect(problems).toEqual([]);
  const input = JSON.stringify(codes.map((_, index) => path.join(root, `case${index}/shape.js`)));
  const failed = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', ORACLE], { input }));
  const claimed = new Set(findings.map(({ file }) => file));
  const codesThat = (fail: boolean, areClaimed: boolean) =>
    codes.filter((_, index) => failed.includes(index) === fail && claimed.has(`case${index}/code.js`) === areClaimed);
  return { found: codesThat(true, true), missed: codesThat(true, false), falseClaims: codesThat(false, true) };
}

test('a read in a callback, a loop or a promise is claimed exactly if Node fails', async () => {
  const { found, missed, falseClaims } = await compare(FOLLOWED_ROUTES.map((route) => route('early()')));
  expect({ missed, falseClaims }).toEqual({ missed: [], falseClaims: [] });
  expect(found.length).toBeGreaterThan(FOLLOWED_ROUTES.length / 2);
});

test('no crash is claimed from a stale value', { timeout: 3_600_000 }, async () => {
  const changes = STATES.flatMap(([declaration, holds, all]) => all.map((change) => [declaration, holds, change]));
  const programOf = ([declaration, holds, change], route, negation = '') =>
    `${declaration}\n${route(change)}\nif (${negation}(${holds})) early();`;
  const { found, falseClaims } = await compare([
    ...changes.map((change) => programOf(change, FOLLOWED_ROUTES[0])),
    ...seeds(600).map((seed) => {
      const random = seededRandom(seed);
      const [outer, inner] = [UNKNOWN_ROUTES, FOLLOWED_ROUTES].map((routes) => random.pick(routes));
      const route = random.pick([outer, inner, (act) => outer(`{ ${inner(act)} }`)]);
      return programOf(random.pick(changes), route, random.pick(['', '!']));
    }),
  ]);
  expect(falseClaims).toEqual([]);
  expect(found.length).toBeGreaterThan(30);
});
