// Times cold runs on generated projects of two sizes, one ten times the other.
import { generateProject, generateWorkspace } from './generate.js';
import { runCold, summarise } from './measure.js';
import { printTable } from './table.js';

const MOST_ROUNDS = 3;

export function measureGrowth(rounds) {
  const count = Math.min(rounds, MOST_ROUNDS);
  console.log(`Growth: cold, medians of ${count}\n`);
  printGrowth('files', [3000, 30_000], count, {
    'No cycles': (size) => generateProject(size, false),
    'One group': (size) => generateProject(size, true),
  });
  printGrowth('packages', [200, 2000], count, { 'One shared `paths` table': generateWorkspace });
}

function printGrowth(unit, sizes, rounds, generators) {
  const rows = Object.entries(generators).map(([name, generate]) => {
    const [small, large] = sizes
      .map(generate)
      .map((folder) => summarise(Array.from({ length: rounds }, () => runCold(folder, ['--max-old-space-size=2048']))));
    const ratio = (large.seconds / small.seconds).toFixed(1);
    return [name, `${small.seconds.toFixed(1)} s`, `${large.seconds.toFixed(1)} s`, ratio, `${large.megabytes} MB`];
  });
  const [few, many] = sizes.map((size) => size.toLocaleString('en'));
  printTable(['Project', `${few} ${unit}`, `${many} ${unit}`, 'Ratio', `Peak memory at ${many}`], rows);
}
