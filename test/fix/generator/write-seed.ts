// Writes one seed's program to FOLDER/before, and what `--fix` makes of it to FOLDER/after:
//   npx jiti test/fix/generator/write-seed.ts SEED FOLDER [--shrink]
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { loadFixer } from './fixer.js';
import { generateProgram } from './program.js';
import { shrink } from './shrink.js';
import { tryIn, writeProgram } from './trial.js';

const { values, positionals } = parseArgs({ options: { shrink: { type: 'boolean' } }, allowPositionals: true });
const [seed, folder] = positionals;
if (!/^\d+$/.test(seed) || !folder) throw new Error('Usage: write-seed.ts SEED FOLDER [--shrink]');
const [before, after] = ['before', 'after'].map((name) => path.resolve(folder, name));
if (fs.existsSync(before) || fs.existsSync(after)) throw new Error(`${folder} already holds a program.`);

const fix = loadFixer();
const generated = generateProgram(Number(seed));
const program = values.shrink ? await shrink(generated, fix) : generated;
writeProgram(before, program);
const { outcome, symptom, account } = await tryIn(after, program, fix);
console.log([`--fix${program.isUnsafe ? ' --unsafe' : ''}: ${outcome}`, symptom, account].filter(Boolean).join('\n'));
