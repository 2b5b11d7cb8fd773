// Programs composed from a grammar must print the same before and after `--fix`.
import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../support/project.js';
import { seeds } from '../support/random.js';

const JITI = path.join(REPOSITORY, 'node_modules/jiti/lib/jiti-cli.mjs');
const JOB = path.join(REPOSITORY, 'test/fix/generator/job.ts');
const JOBS = Number(process.env.ARCHLINT_JOBS ?? 1);

async function trySeeds(share) {
  const { stdout } = await promisify(execFile)(process.execPath, [JITI, JOB, ...share], { maxBuffer: 2 ** 30 });
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

test('a generated program prints the same after --fix', { timeout: 7_200_000 }, async () => {
  const all = seeds(60);
  const shares = Array.from({ length: JOBS }, (_, job) => all.filter((seed) => seed % JOBS === job));
  const trials = (await Promise.all(shares.map(trySeeds))).flat().sort((a, b) => a.seed - b.seed);
  const listed = (wanted) =>
    trials.filter(({ outcome }) => outcome === wanted).map(({ seed, symptom }) => `seed ${seed}: ${symptom}`);
  const [invalid, differing] = [listed('invalid'), listed('differs')];
  const changed = listed('same').length + differing.length;
  if (process.env.ARCHLINT_SAMPLES) {
    const totals = `${trials.length} programs, ${invalid.length} invalid, ${changed} changed, ${differing.length} differ`;
    console.log([totals, ...differing].join('\n'));
  }
  expect.soft(invalid, 'programs that fail before the fix').toEqual([]);
  expect.soft(differing, 'see test/fix/generator/write-seed.ts').toEqual([]);
  expect(changed).toBeGreaterThanOrEqual(all.length / 3);
});
