// The shell commands that hooks and CI jobs run. None of them can download a package.
import path from 'node:path';
import { packageFile } from '../base/installation.js';
import { relativeToRoot } from '../base/paths.js';
import type { Site } from './site.js';

export const RUN_INSTALLED = {
  npm: 'npx --no-install archlint',
  pnpm: 'pnpm exec archlint',
  yarn: 'yarn run archlint',
  bun: 'npx --no-install archlint',
} as const;

const LAUNCHER = 'node_modules/.bin/archlint';

export function shellWord(text: string): string {
  return /^[\w./@][\w./@-]*$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** For a hook that is committed, to be run from the top of the repository. */
export function sharedHookCommand(site: Site): string {
  // Starting a package manager would take longer than the check.
  return inRoot(site, `${launcherOf(site) ?? RUN_INSTALLED[site.packageManager().name]} --staged`);
}

/** For a hook of this clone alone. It also serves worktrees that have no node_modules, and projects without archlint. */
export function privateHookCommand(site: Site): string {
  if (site.findUp('.pnp.cjs')) return sharedHookCommand(site);
  const installed = launcherOf(site) ?? LAUNCHER;
  const thisCopy = shellWord(packageFile('bin/archlint.js').split(path.sep).join('/'));
  return inRoot(site, `if [ -x ${installed} ]; then ${installed} --staged; else node ${thisCopy} --staged; fi`);
}

function launcherOf(site: Site): string | undefined {
  const launcher = site.findUp(LAUNCHER);
  return launcher && shellWord(relativeToRoot(site.root, launcher));
}

/** Other branches may not have the project's folder. */
function inRoot({ prefix }: Site, command: string): string {
  return prefix === '' ? command : `[ ! -d ${folderWord(prefix)} ] || (cd ${folderWord(prefix)} && ${command})`;
}

/** With the dot, neither CDPATH nor a leading dash leads `cd` astray. */
export function folderWord(folder: string): string {
  return shellWord(`./${folder}`);
}

/** Whether a script or YAML file, outside its comments, runs archlint for this project. */
export function runsArchlint(text: string, { prefix }: Site): boolean {
  const code = text.replace(/^\s*#.*/gm, '');
  const runs = code.split('\n').filter((line) => /\barchlint(\.js|-all)?["']?(\s|$)/.test(line));
  if (runs.length === 0) return false;
  if (prefix === '') return runs.some((line) => !/\bcd\s/.test(line));
  const words = [prefix, folderWord(prefix)].map((word) => word.replace(/\W/g, '\\$&'));
  return new RegExp(`(?<![\\w/-])(\\./)?(${words.join('|')})/?(?![\\w/-])`).test(code);
}
