// Times archlint beside its peers on real projects.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { editsOf } from './edits.js';
import { BIN, run, runCold, summarise } from './measure.js';
import { PEER_RUNS, REFERENCE_PEERS } from './peers.js';
import { commitAll, installPeers, layOut, stageAll } from './set-up.js';
import { printTable } from './table.js';
import { watcherOf } from './watch.js';

const SHORT_RUN_SECONDS = 1;
const COLD = 'archlint, cold';

export async function compare(projects, rounds) {
  const tools = installPeers();
  const columns = [];
  for (const project of projects) columns.push(await measure(project, tools, rounds));

  const names = new Set([
    ...projects.flatMap(({ peers }) => peers),
    ...columns.flatMap((column) => [...column.keys()]),
  ]);
  printTable(
    ['Run', ...projects.map(({ name }) => name)],
    [
      ...[...names].map((name) => [name, ...columns.map((column) => cellOf(column, name))]),
      ['Peak memory, cold', ...columns.map((column) => `${column.get(COLD).megabytes} MB`)],
    ],
  );
}

function cellOf(column, name) {
  if (!column.has(name)) return '';
  const { seconds } = column.get(name);
  const reference = Math.min(...REFERENCE_PEERS.map((peer) => column.get(peer).seconds));
  return `${seconds.toFixed(2)} s (${(seconds / reference).toFixed(2)}×)`;
}

async function measure(project, tools, rounds) {
  const folder = layOut(project);
  const watcher = watcherOf(folder);
  const contenders = [...peersOn(project, folder, tools), ...archlintOn(project, folder, watcher)];
  const runs = new Map(contenders.map(({ name }) => [name, []]));
  // Files younger than the coarsest clock tick are read again on every run, which is not the usual case.
  await sleep(2500);
  try {
    // Taking turns spreads any drift of the machine over all of them.
    for (let round = 1; round <= rounds; round++) {
      console.error(`${project.name}: round ${round} of ${rounds}`);
      for (const { name, before, time, after } of contenders) {
        await before?.();
        // A short run is slowed noticeably by what the one before it left of the caches, so it is run twice.
        const first = await time();
        runs.get(name).push(first.seconds < SHORT_RUN_SECONDS ? await time() : first);
        await after?.();
      }
    }
  } finally {
    watcher.stop();
  }
  return new Map([...runs].map(([name, results]) => [name, summarise(results)]));
}

function peersOn(project, folder, tools) {
  return project.peers.map((name) => ({
    name,
    time() {
      const { args, cycle } = PEER_RUNS[name];
      const { seconds, stdout, stderr } = run([path.join(tools, name), ...args(project.sources)], folder);
      if (project.hasCycles && !cycle.test(stdout + stderr))
        throw new Error(`${name} found no cycle in ${project.name}, so its time says nothing.`);
      return { seconds };
    },
  }));
}

/** The order matters: each leaves the cache up to date for the next. */
function archlintOn(project, folder, watcher) {
  const { addFunction, changeStatement, addImport, removeAddedImports } = editsOf(project, folder);
  const archlint = (...args) => ({ seconds: run([process.execPath, BIN, ...args], folder).seconds });
  const archlintAfter = (edit) => () => {
    edit();
    return archlint();
  };
  return [
    { name: COLD, time: () => runCold(folder) },
    { name: 'archlint, nothing changed', before: archlint, time: archlint },
    { name: 'archlint, a function added', time: archlintAfter(addFunction) },
    { name: 'archlint, a statement changed', time: archlintAfter(changeStatement) },
    // Imports that stayed would give later rounds other cycles.
    { name: 'archlint, an import added', time: archlintAfter(addImport), after: archlintAfter(removeAddedImports) },
    {
      name: 'archlint --staged, a function added',
      time() {
        // The last commit was judged by the run before it, as it is where the hook is installed.
        commitAll(folder);
        addFunction();
        stageAll(folder);
        return archlint('--staged');
      },
    },
    {
      name: 'archlint --watch, a function added',
      before: watcher.resume,
      time: () => watcher.time(addFunction),
      after: watcher.suspend,
    },
  ];
}
