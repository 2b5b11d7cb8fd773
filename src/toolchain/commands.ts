// The commands of scripts, tasks and container files.
import parse from 'shell-quote/parse.js';
import { attempt } from '../base/errors.js';
import { join } from '../base/paths.js';
import { readText, type FileSource } from '../project/file-source.js';
import { objectOr, stringOr } from '../project/json.js';

export interface Command {
  /** Where it is written, as in "the script start". */
  origin: string;
  /** From the root. */
  cwd: string;
  words: string[];
}

/** A command from one program on, so without the wrappers and variables before it. */
export interface Invocation extends Command {
  program: string;
  args: string[];
  /** From `NODE_OPTIONS`. */
  nodeOptions: string[];
}

export function commandsIn(line: string, origin: string, start: string, depth = 0): Command[] {
  const tokens = attempt(() => parse(line, (name) => `$${name}`));
  if (!tokens) return [];
  const lists: string[][] = [[]];
  for (const token of tokens) {
    if (typeof token === 'string') lists.at(-1)!.push(token);
    else if ('pattern' in token) lists.at(-1)!.push(token.pattern);
    else lists.push([]);
  }
  let cwd = start;
  return lists.flatMap((words): Command[] => {
    if (words[0] === 'cd' && words[1] !== undefined) cwd = join(cwd, words[1]);
    // `concurrently` and `--exec` take whole commands as words.
    const inner = words.filter((word) => depth < 2 && word.includes(' ') && !/^\w+=/.test(word));
    return [{ origin, cwd, words }, ...inner.flatMap((word) => commandsIn(word, origin, cwd, depth + 1))];
  });
}

export function scriptCommands(scripts: unknown, noun: string, cwd: string): Command[] {
  return Object.entries(objectOr(scripts)).flatMap(([name, script]) =>
    commandsIn(stringOr(script) ?? stringOr(objectOr(script).command) ?? '', `the ${noun} "${name}"`, cwd),
  );
}

export function containerCommands(source: FileSource, folder: string): Command[] {
  const lines = (name: string, pattern: RegExp): Command[] => {
    const text = readText(source, join(folder, name)) ?? '';
    const workingFolder = [...text.matchAll(/^WORKDIR +(\S+?)\/?\s*$/gm)].at(-1)?.[1];
    return [...text.matchAll(pattern)].flatMap(([, line]) =>
      commandsIn(
        line!.replaceAll(`${workingFolder}/`, './').replace(/^\[|\]\s*$|,(?=\s*")/g, ' '),
        `the ${name}`,
        folder,
      ),
    );
  };
  return [...lines('Procfile', /^[\w-]+:(.+)/gm), ...lines('Dockerfile', /^(?:CMD|ENTRYPOINT) +(.+)/gm)];
}

export function invocationsOf(commands: readonly Command[], programs: readonly string[]): Invocation[] {
  return commands.flatMap((command) => {
    const { words } = command;
    const programOf = (word: string): string => word.replace(/^.*node_modules\/.*\/(\w+)(\.js)?$/, '$1');
    // The word after an option is its value, and the word after `run` is a script.
    const isValue = (index: number): boolean => /^(run$|-(?!(-|-exec|x|y|-yes)$)[^=]+$)/.test(words[index - 1] ?? '');
    const at = words.findIndex((word, index) => programs.includes(programOf(word)) && !isValue(index));
    if (at < 0) return [];
    const inherited = words.slice(0, at).flatMap((word) => /^NODE_OPTIONS=(.*)/.exec(word)?.[1]!.split(' ') ?? []);
    return { ...command, program: programOf(words[at]!), args: words.slice(at + 1), nodeOptions: inherited };
  });
}

/** The values of `--name value` and `--name=value`. */
export function optionValues(invocation: Invocation, ...names: string[]): string[] {
  const args = [...invocation.nodeOptions, ...invocation.args];
  return args.flatMap((word, index) => {
    const [name, ...value] = word.split('=');
    return !names.includes(name!) ? [] : value.length > 0 ? value.join('=') : (args[index + 1] ?? []);
  });
}

/** The environment variables that stand before the program, or that Rollup's `--environment` sets. */
export function variablesOf(run: Invocation | undefined): Record<string, string> {
  if (!run) return {};
  const listed = optionValues(run, '--environment').flatMap((list) => list.split(','));
  const settings = [
    ...run.words.slice(0, -run.args.length - 1),
    ...listed.map((item) => (item.includes(':') ? item.replace(':', '=') : `${item}=true`)),
  ];
  return Object.fromEntries(
    settings.filter((word) => /^\w+=[^$]*$/.test(word)).map((word) => word.split(/=(.*)/, 2) as [string, string]),
  );
}

/** The arguments that are neither options nor the values of those in `valued`. */
export function operandsOf({ args }: Invocation, valued: readonly string[]): string[] {
  return args.filter((word, index) => !word.startsWith('-') && !valued.includes(args[index - 1] ?? ''));
}

/** The files of the project that options such as `--require` load. */
export function preloadsOf(invocation: Invocation, ...names: string[]): string[] {
  return optionValues(invocation, ...names).map((path) => join(invocation.cwd, path));
}
