// Prints the tables of docs/performance.md. Usage: npm run bench -- [rounds] [sanity|matrix|monaco|growth ...]
import os from 'node:os';
import { compare } from './compare.js';
import { measureGrowth } from './growth.js';
import { REFERENCE_PEERS } from './peers.js';
import { PROJECTS } from './projects.js';
import { PEERS } from './set-up.js';

const DEFAULT_ROUNDS = 5;
const PARTS = [...PROJECTS.map(({ name }) => name), 'growth'];

const args = process.argv.slice(2);
const rounds = /^[1-9]\d*$/.test(args[0]) ? Number(args.shift()) : DEFAULT_ROUNDS;
const parts = args.length > 0 ? args : PARTS;
if (parts.some((part) => !PARTS.includes(part))) {
  console.error(`Usage: npm run bench -- [rounds] [${PARTS.join('|')} ...]`);
  process.exit(2);
}

console.log(`Node ${process.version}; ${os.availableParallelism()} × ${os.cpus()[0].model}\n`);
const projects = PROJECTS.filter(({ name }) => parts.includes(name));
if (projects.length > 0) {
  const versions = Object.entries(PEERS).map((entry) => entry.join(' '));
  console.log(`${projects.map(({ spec }) => spec).join(', ')}; ${versions.join(', ')}`);
  console.log(`Medians of ${rounds}; ratios are to the faster of ${REFERENCE_PEERS.join(' and ')}\n`);
  await compare(projects, rounds);
}
if (parts.includes('growth')) measureGrowth(rounds);
