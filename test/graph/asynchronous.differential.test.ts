// Starts each file of generated programs in real Node, and compares with what archlint claims for that start.
// ARCHLINT_ORACLE names another Node to compare with.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject, writeFiles } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';
import { asynchronousProgram, requiringProgram } from './mixed-programs.js';

const GLOBALS = `globalThis.check = () => {}; globalThis.tick = () => new Promise((resolve) => setTimeout(resolve));`;

async function trialsOf(generate: (random: Random) => Record<string, string>) {
  const trials = [];
  for (const seed of seeds(40)) {
    const random = seededRandom(seed);
    const files = generate(random);
    const start = random.pick(Object.keys(files).sort().slice(0, 2));
    const root = createProject({ ...files, 'package.json': { main: start } });
    const { findings, problems } = await lint({ cwd: root, only: ['load-order'], cache: false });
    expect(problems).toEqual([]);
    writeFiles(root, { 'globals.cjs': GLOBALS });
    const { status } = spawnSync(
      process.env.ARCHLINT_ORACLE ?? process.execPath,
      ['-r', './globals.cjs', path.join(root, start)],
      { cwd: root },
    );
    trials.push({ seed, start, files, fails: status !== 0, isClaimed: findings.length > 0 });
  }
  const failing = trials.filter(({ fails }) => fails);
  expect(failing.length).toBeGreaterThan(trials.length / 10);
  const disagreements = trials.filter(({ fails, isClaimed }) => fails !== isClaimed);
  if (process.env.ARCHLINT_SAMPLES)
    console.log(`${trials.length} starts, ${failing.length} fail in Node, ${disagreements.length} disagreements`);
  return disagreements;
}

const LONG = { timeout: 3_600_000 };

test('with one top-level await, the claims agree with Node both ways', LONG, async () => {
  expect((await trialsOf((random) => asynchronousProgram(random, 1))).slice(0, 3)).toEqual([]);
});

test('with several, every claim is true', LONG, async () => {
  const disagreements = await trialsOf((random) => asynchronousProgram(random, 3));
  expect(disagreements.filter(({ isClaimed }) => isClaimed).slice(0, 3)).toEqual([]);
});

// Node also refuses in a few orders in which a required module runs ahead of its own importer.
test('with require of ES modules, every claim is true and hardly a failure is missed', LONG, async () => {
  const disagreements = await trialsOf(requiringProgram);
  expect(disagreements.filter(({ isClaimed }) => isClaimed).slice(0, 3)).toEqual([]);
  expect(disagreements.length).toBeLessThanOrEqual(seeds(40).length / 40);
});
