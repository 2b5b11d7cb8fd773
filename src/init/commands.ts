// The shell commands that hooks and CI jobs run. None of them can download a package.
import fs from 'node:fs';
import path from 'node:path';
import { packageFile } from '../base/installation.js';
import { relativeToRoot } from '../base/paths.js';
import type { Checkout } from './checkout.js';

export const RUN_INSTALLED = {
  npm: 'npx --no-install archlint',
  pnpm: 'pnpm exec archlint',
  yarn: 'yarn run archlint',
  bun: 'npx --no-install archlint',
} as const;

const HOOK_FLAGS = '--staged --fail-on-new-problems';
const LAUNCHER = 'node_modules/.bin/archlint';
const SCRIPT = 'node_modules/archlint/bin/archlint.js';
/** archlint as a command, unless what follows makes it do something other than check. */
const CHECKS =
  /\barchlint(\.js|-all)?["']?(?!\s+(baseline|explain|graph|init|lsp|why|--help|--version)(?![\w/.-]))(\s|$)/;
const INSTALLS = /\b(npm|pnpm|yarn|bun) (i|install|add)\s/;
/** A line of YAML that names or describes something, and runs nothing. */
const LABEL = /^[\s-]*(?!(run|entry|id|script|command):)[\w-]+:\s/;

/** A merge without conflicts runs the second, and not the first. */
export const HOOK_NAMES = ['pre-commit', 'pre-merge-commit'] as const;

function shellWord(file: string): string {
  // Quotes do not keep a path from being taken for an option.
  const text = file.replace(/^-/, './-');
  return /^[\w./@][\w./@-]*$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** For a hook that is committed, to be run from the top of the repository. */
export function sharedHookCommand(checkout: Checkout): string {
  // Starting a package manager would take longer than the check.
  return inRoot(checkout, `${launcherOf(checkout) ?? RUN_INSTALLED[checkout.packageManager().name]} ${HOOK_FLAGS}`);
}

/** For a hook of this clone alone. It also serves worktrees that have no node_modules, and projects without archlint. */
export function privateHookCommand(checkout: Checkout): string {
  if (checkout.findUp('.pnp.cjs')) return sharedHookCommand(checkout);
  const installed = launcherOf(checkout) ?? LAUNCHER;
  const thisCopy = shellWord(lastingScript(checkout).split(path.sep).join('/'));
  return inRoot(
    checkout,
    `if [ -x ${installed} ]; then ${installed} ${HOOK_FLAGS}; else node ${thisCopy} ${HOOK_FLAGS}; fi`,
  );
}

/** For the pre-commit framework, which starts no shell: on Windows it cannot run the launcher, a shell script. */
export function commandWithoutShell(checkout: Checkout): string {
  const { name, folder } = checkout.packageManager();
  const installed = checkout.findUp(SCRIPT);
  const project = checkout.prefix === '' ? '' : ` ${folderWord(checkout.prefix)}`;
  if (!installed && name === 'yarn') return `yarn${project && ` --cwd${project}`} run archlint ${HOOK_FLAGS}`;
  const script = installed ?? path.join(name === 'npm' ? folder : checkout.root, SCRIPT);
  return `node ${shellWord(relativeToRoot(checkout.top, script))} ${HOOK_FLAGS}${project}`;
}

/** pnpm keeps a package in a folder that is named after its version. The link to that folder outlasts an update. */
function lastingScript(checkout: Checkout): string {
  const running = packageFile('bin/archlint.js');
  const linked = running.replace(/(node_modules[\\/])?\.pnpm[\\/][^\\/]+[\\/](?=node_modules)/, '');
  return checkout.findUp(SCRIPT) ?? (fs.existsSync(linked) ? linked : running);
}

function launcherOf(checkout: Checkout): string | undefined {
  const launcher = checkout.findUp(LAUNCHER);
  return launcher && shellWord(relativeToRoot(checkout.root, launcher));
}

/** Other branches may not have the project's folder. */
function inRoot({ prefix }: Checkout, command: string): string {
  return prefix === '' ? command : `[ ! -d ${folderWord(prefix)} ] || (cd ${folderWord(prefix)} && ${command})`;
}

/** With the dot, neither CDPATH nor a leading dash changes what `cd` does. */
export function folderWord(folder: string): string {
  return shellWord(`./${folder}`);
}

/** Whether a script or YAML file, outside its comments, checks this project with archlint. */
export function runsArchlint(text: string, { prefix }: Checkout): boolean {
  const code = text.replace(/^\s*#.*/gm, '');
  const checks = (command: string): boolean => CHECKS.test(command) && !INSTALLS.test(command);
  const runs = code.split('\n').filter((line) => !LABEL.test(line) && line.split(/[;&|]/).some(checks));
  if (runs.length === 0) return false;
  if (prefix === '') return runs.some((line) => !/\bcd\s|--cwd\s|--staged(\s+--[\w-]+)*\s+'*\.\/[^\s']/.test(line));
  const words = [prefix, folderWord(prefix)].map((word) => word.replace(/\W/g, '\\$&'));
  return new RegExp(`(?<![\\w/-])(\\./)?(${words.join('|')})/?(?![\\w/-])`).test(code);
}
