// A process that tries the seeds in its arguments, and prints a line of JSON for each.
import { loadFixer } from './fixer.js';
import { generateProgram } from './program.js';
import { tryProgram } from './trial.js';

const fix = loadFixer();
for (const seed of process.argv.slice(2).map(Number)) {
  const { outcome, symptom, fixes } = await tryProgram(generateProgram(seed), fix);
  console.log(JSON.stringify({ seed, outcome, symptom, fixes }));
}
