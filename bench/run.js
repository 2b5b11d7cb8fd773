// Prints the tables of docs/performance.md. Usage: npm run bench -- [rounds] [part ...]
import os from 'node:os';
import { compare } from './compare.js';
import { measureEditor, measureMemory, measurePlugin } from './editor.js';
import { measureGrowth } from './growth.js';
import { REFERENCE_PEERS } from './peers.js';
import { PROJECTS } from './projects.js';
import { PEERS } from './set-up.js';

const DEFAULT_ROUNDS = 5;
const PARTS = [...PROJECTS.map(({ name }) => name), 'growth', 'editor', 'memory', 'eslint'];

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
if (parts.includes('editor')) await measureEditor(PROJECTS[0], rounds);
if (parts.includes('memory')) await measureMemory(PROJECTS[0]);
if (parts.includes('eslint')) measurePlugin(PROJECTS[0]);
