// What the user may have meant by a word that was taken for a path.
import fs from 'node:fs';
import { CommanderError, type Command } from 'commander';
import { nearMiss } from '../base/wording.js';

const WORDS_FOR_LINTING = ['lint', 'check', 'run', 'scan', 'analyze', 'analyse', 'ci', 'report'];
const GLOB_STEP = /[*?]|\{.*,.*\}/;

/** A sentence that starts with a space, or nothing. It is asked for after a failure, so a real path always wins. */
export function hintFor(error: Error, program: Command): string {
  const [first] = program.args;
  const isUnknownOption = error instanceof CommanderError && error.code === 'commander.unknownOption';
  const isBlamed = (word: string): boolean => error.message.includes(`${word}: no such file`);
  const missing = isUnknownOption ? first : program.args.find(isBlamed);
  if (missing === undefined || fs.existsSync(missing)) return '';
  if (!isUnknownOption && GLOB_STEP.test(missing)) return hintForGlob(missing);
  return missing === first && /^[a-z][a-z-]*$/i.test(missing) ? hintForWord(missing.toLowerCase(), program) : '';
}

function hintForGlob(glob: string): string {
  const steps = glob.split(/[\\/]/);
  const fixed = steps.findIndex((step) => GLOB_STEP.test(step));
  const folder = steps.slice(0, fixed).join('/') || '.';
  const advice = glob.startsWith('!')
    ? ' To leave files out, use "exclude" in the configuration.'
    : fs.existsSync(folder)
      ? ` Did you mean "${folder}"?`
      : '';
  return ` Paths are files and folders, not globs.${advice}`;
}

function hintForWord(word: string, program: Command): string {
  const commands = program.commands.map((command) => command.name());
  if (commands.includes(word) && word === program.args[0]) return '';
  if (WORDS_FOR_LINTING.includes(word)) return ` Linting needs no command: run archlint without "${word}".`;
  if (word === 'help' || program.options.some(({ long }) => long === `--${word}`)) return ` Did you mean "--${word}"?`;
  return nearMiss(word, commands) || ' It is no command either; archlint --help lists them.';
}
