// Times archlint beside its peers, and prints the tables of docs/performance.md. Usage: npm run bench [-- rounds]
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commitAll, generateProject, installPeers, layOutMonaco, MONACO, PEERS } from './set-up.js';

const ROUNDS = Number(process.argv[2] ?? 7);
const BIN = path.join(import.meta.dirname, '../bin/archlint.js');
const SHORT_RUN_SECONDS = 3;
const EDITED_FILE = 'esm/vs/base/common/arrays.js';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const archlint = (...args) => [process.execPath, BIN, ...args];

function run([command, ...args], cwd) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
  // 1 means findings to all of these tools.
  if (error || status === null || status > 1)
    throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, stderr };
}

function runWithMemory(cwd, nodeFlags = []) {
  const preload = path.join(import.meta.dirname, 'peak-memory.cjs');
  const { seconds, stderr } = run([process.execPath, ...nodeFlags, '--require', preload, BIN, '--no-cache'], cwd);
  return { seconds, megabytes: Math.round(/peak-kb (\d+)/.exec(stderr)[1] / 1024) };
}

function printTable(head, rows) {
  for (const row of [head, head.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

async function compareOnMonaco() {
  const tools = installPeers();
  const project = layOutMonaco();
  const peer = (name, ...args) => [path.join(tools, name), ...args];
  let edits = 0;
  const append = (line) => fs.appendFileSync(path.join(project, EDITED_FILE), `${line}\n`);
  const edit = () => append(`export const added${++edits} = 1;`);
  const contenders = [
    { name: 'madge', command: peer('madge', '--circular', 'esm') },
    { name: 'fallow', command: peer('fallow', 'dead-code', '--circular-deps', '--no-cache') },
    { name: 'oxlint', command: peer('oxlint', '--import-plugin', '-A', 'all', '-D', 'import/no-cycle', 'esm') },
    { name: 'rev-dep', command: peer('rev-dep', 'circular') },
    { name: 'archlint, cold', command: archlint('--no-cache') },
    { name: 'archlint, an export added', command: archlint(), before: edit },
    { name: 'archlint, a comment added', command: archlint(), before: () => append(`// ${++edits}`) },
    { name: 'archlint, nothing changed', command: archlint() },
    {
      name: 'archlint --staged, an export added',
      command: archlint('--staged'),
      before: () => {
        // The last commit was judged by the run before it, as it is where the hook is installed.
        commitAll(project);
        edit();
        execFileSync('git', ['add', EDITED_FILE], { cwd: project });
      },
    },
  ];

  // Files younger than the coarsest clock tick are read again on every run, which is not the usual case.
  await sleep(2500);
  run(archlint(), project);
  // Taking turns spreads any drift of the machine over all of them. Round 0 warms the disk cache.
  const times = contenders.map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    contenders.forEach(({ command, before }, index) => {
      const time = () => {
        before?.();
        return run(command, project).seconds;
      };
      // A short run is slowed noticeably by what the one before it left of the caches, so it is run twice.
      const first = time();
      if (round > 0) times[index].push(first < SHORT_RUN_SECONDS ? time() : first);
    });
  }
  const medians = times.map(median);
  const peers = contenders.filter(({ name }) => name in PEERS);
  const rows = contenders.map(({ name }, index) => [
    name,
    medians[index].toFixed(2),
    ...peers.map((_, other) => (medians[index] / medians[other]).toFixed(2)),
  ]);
  printTable(['Run', 'Seconds', ...peers.map(({ name }) => `÷ ${name}`)], rows);
  console.log(`Peak memory of a cold run: ${Math.max(...[1, 2, 3].map(() => runWithMemory(project).megabytes))} MB\n`);
}

function measureGrowth() {
  const rows = [false, true].map((isCyclic) => {
    const [small, large] = [3000, 30_000].map((size) => {
      const project = generateProject(size, isCyclic);
      const runs = [1, 2, 3].map(() => runWithMemory(project, ['--max-old-space-size=2048']));
      return {
        seconds: median(runs.map(({ seconds }) => seconds)),
        megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
      };
    });
    const ratio = (large.seconds / small.seconds).toFixed(1);
    return [
      isCyclic ? 'One group' : 'No cycles',
      `${small.seconds.toFixed(1)} s`,
      `${large.seconds.toFixed(1)} s`,
      ratio,
      `${large.megabytes} MB`,
    ];
  });
  printTable(['Project', '3,000 files', '30,000 files', 'Ratio', 'Peak memory at 30,000'], rows);
}

const versions = Object.entries(PEERS).map((entry) => entry.join(' '));
console.log(
  `${MONACO}; ${versions.join(', ')}; Node ${process.version}; ${os.availableParallelism()} × ${os.cpus()[0].model}; medians of ${ROUNDS}\n`,
);
await compareOnMonaco();
measureGrowth();
