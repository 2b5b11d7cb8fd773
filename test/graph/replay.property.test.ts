// Replay must give, for every first file, what simulating that file gives.
import { afterEach, expect, test, vi } from 'vitest';
import { Replay } from '../../src/analysis/load-order/replay.js';
import { SimulationRunner } from '../../src/analysis/load-order/simulation-runner.js';
import { upstreamOf } from '../../src/graph/reach.js';
import { lint } from '../../src/index.js';
import { createProject } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';
import { DIALECTS, generateProgram } from './cyclic-programs.js';
import { STATES } from './language-programs.js';

afterEach(() => vi.restoreAllMocks());

const describeRead = (read) =>
  read && [read.module.file, read.place, read.name, read.error, read.chain.map(({ to }) => to.file)];

/** Returns how many first files were tried, and how many of them replay answered without a run. */
async function compare(programs: Iterable<Record<string, unknown>>) {
  const counts = { tried: 0, replayed: 0, unsafe: 0 };
  const differences = [];
  const replay = Replay.prototype.from;
  const simulate = vi.spyOn(SimulationRunner.prototype, 'from');
  vi.spyOn(Replay.prototype, 'from').mockImplementation(function (first) {
    simulate.mockClear();
    const verdict = replay.call(this, first);
    counts.tried++;
    counts.replayed += Number(simulate.mock.calls.length === 0);
    counts.unsafe += Number(verdict.read !== undefined);
    const [replayed, simulated] = [
      verdict.read,
      new SimulationRunner(this.group, this.runner.shared, upstreamOf([])).from(first, { loader: this.loader })
        .certain[0],
    ].map(describeRead);
    if (JSON.stringify(replayed) !== JSON.stringify(simulated))
      differences.push({ first: first.file, replayed, simulated });
    return verdict;
  });
  for (const files of programs) {
    await lint({ cwd: createProject(files), only: ['circular-import'], cache: false });
    expect(differences, JSON.stringify(files, null, 1)).toEqual([]);
  }
  if (process.env.ARCHLINT_SAMPLES) console.log(counts);
  return counts;
}

/** A cycle whose modules change and ask about shared state, so that what they read depends on their order. */
function programWithState(random: Random) {
  const size = 4 + random.below(4);
  const [declaration, holds, changes] = random.pick(STATES);
  const isStateOnCycle = random.chance(0.5);
  const files = {
    'state.js': [
      isStateOnCycle ? `import './m${random.below(size)}.js';` : '',
      declaration,
      `export function change() { ${random.pick(changes)}; }`,
      `export function holds() { return ${holds}; }`,
      'export const box = { on: true, list: [] };',
    ].join('\n'),
  };
  for (let self = 0; self < size; self++) {
    const other = (self + 1 + random.below(size - 1)) % size;
    const imports = [
      `import './m${(self + 1) % size}.js';`,
      `import { value as other } from './m${other}.js';`,
      "import { box, change, holds } from './state.js';",
    ];
    const statement = random.pick([
      ...['', '', '', 'change();', 'library(change);', 'library(() => {});', 'library(box);'],
      ...['if (holds()) other;', 'if (!holds()) other;', 'box.on = false;', 'box.on = true;'],
      ...[
        'if (box.on) other;',
        'if (!box.on) other;',
        'box.list.push(() => other);',
        'box.list.forEach((run) => run());',
      ],
    ]);
    files[`m${self}.js`] = [
      ...(random.chance(0.5) ? imports : imports.reverse()),
      statement,
      'export const value = 1;',
    ].join('\n');
  }
  return files;
}

test('on the generated programs of every dialect', { timeout: 3_600_000 }, async () => {
  const { tried, replayed, unsafe } = await compare(
    seeds(60).map((seed) => {
      const dialect = DIALECTS[seed % DIALECTS.length];
      const isEsm = dialect.endsWith('esm');
      return {
        ...generateProgram(seededRandom(seed), dialect),
        'package.json': { type: isEsm ? 'module' : 'commonjs' },
        'tsconfig.json': { compilerOptions: { module: isEsm ? 'esnext' : 'commonjs', target: 'es2022' } },
      };
    }),
  );
  expect(Math.min(replayed, unsafe, tried - unsafe)).toBeGreaterThan(0);
});

test('under Babel, which compiles to CommonJS and puts the imports first', { timeout: 3_600_000 }, async () => {
  const babel = {
    'package.json': { devDependencies: { '@babel/cli': '7' }, scripts: { build: 'babel . -d lib' } },
    '.babelrc': { presets: ['@babel/preset-env'] },
  };
  const { tried, replayed, unsafe } = await compare(
    seeds(80).map((seed) => ({
      ...(seed % 2 ? generateProgram(seededRandom(seed), 'esm') : programWithState(seededRandom(seed))),
      ...babel,
    })),
  );
  expect(Math.min(replayed, unsafe, tried - unsafe)).toBeGreaterThan(tried / 20);
});

test('where values depend on the order', { timeout: 3_600_000 }, async () => {
  const { tried, replayed, unsafe } = await compare(seeds(100).map((seed) => programWithState(seededRandom(seed))));
  expect(Math.min(replayed, unsafe, tried - unsafe)).toBeGreaterThan(tried / 20);
});

test('where one function reads both a variable that is missed and one that is not', async () => {
  await compare([
    {
      'package.json': { type: 'module' },
      'a.js': "import './r.js'; export var value;",
      'b.js': "import './r.js'; export var value = 1;",
      'c.js': "import './b.js'; import './a.js';",
      'r.js':
        "import * as B from './b.js'; import * as A from './a.js';\n" +
        'function pick(module) { return module.value; }\nexport const both = [pick(A), pick(B)];',
    },
  ]);
});
