// Finds what runs the repository's hooks, and adds archlint to the hooks that guard a commit.
import fs from 'node:fs';
import path from 'node:path';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import type { Repository } from '../git/repository.js';
import { HOOK_NAMES, privateHookCommand, sharedHookCommand } from './commands.js';
import { addToHookScript } from './hook-script.js';
import { addToLefthook } from './lefthook.js';
import { addToFramework } from './pre-commit-framework.js';
import { addToSimpleGitHooks, findSimpleGitHooks } from './simple-git-hooks.js';
import { together, type Outcome, type Site } from './site.js';

export interface HookOutcome extends Outcome {
  /** The hook is committed, so everyone needs archlint installed. */
  isShared: boolean;
}

const LEFTHOOK_FILES = ['lefthook', '.lefthook', '.config/lefthook'].flatMap((stem) =>
  ['yml', 'yaml', 'toml', 'json', 'jsonc'].map((type) => `${stem}.${type}`),
);

export async function installHook(site: Site, repository: Repository): Promise<HookOutcome> {
  const pathOf = async (...args: string[]): Promise<string> =>
    path.resolve(site.top, (await repository.run(['rev-parse', ...args])).toString().replace(/\r?\n$/, ''));
  const [hooks, gitFolder] = await Promise.all([pathOf('--git-path', 'hooks'), pathOf('--git-common-dir')]);
  const lies = (folder: string): boolean => !isOutsideRoot(relativeToRoot(folder, hooks));
  const atTop = (name: string): string | undefined => [path.join(site.top, name)].find((file) => fs.existsSync(file));
  const command = sharedHookCommand(site);
  const addToScripts = (folder: string, line: string, isRunByHusky: boolean): Outcome =>
    together(...HOOK_NAMES.map((name) => addToHookScript(site, path.join(folder, name), line, isRunByHusky)));
  const shared = (outcome: Outcome, activation?: string): HookOutcome => ({
    ...together(outcome, { todo: activation && `Run "${activation}" to switch the hooks on.` }),
    isShared: true,
  });
  const unless = (mark: RegExp, activation: string): string | undefined => {
    const isOn = (hook: string): boolean => fs.existsSync(hook) && mark.test(site.read(hook) ?? '');
    return HOOK_NAMES.every((name) => isOn(path.join(hooks, name))) ? undefined : activation;
  };

  // Husky 9 points git at a folder of its own, whose scripts run those beside that folder.
  if (path.basename(hooks) === '_' && lies(site.top))
    return shared(addToScripts(path.dirname(hooks), command, true), unless(/./, 'npx husky'));
  const lefthook = LEFTHOOK_FILES.map(atTop).find(Boolean);
  if (lefthook) return shared(addToLefthook(site, lefthook, command), unless(/lefthook/, 'lefthook install'));
  const framework = atTop('.pre-commit-config.yaml');
  if (framework) return shared(addToFramework(site, framework), unless(/pre.commit/, 'pre-commit install'));
  const simple = findSimpleGitHooks(site);
  if (simple)
    return shared(
      addToSimpleGitHooks(site, simple, command),
      unless(/SIMPLE_GIT_HOOKS[^]*archlint/, 'npx simple-git-hooks'),
    );

  if (!lies(gitFolder) && lies(site.top)) return shared(addToScripts(hooks, command, false));
  const husky = site.findUp('.husky');
  if (husky && lies(gitFolder)) return shared(addToScripts(husky, command, true), 'npx husky');
  const isOwnSetting = lies(gitFolder) || (await repository.ask('config', '--local', 'core.hooksPath')) !== undefined;
  if (!isOwnSetting || fs.statSync(hooks, { throwIfNoEntry: false })?.isDirectory() === false) {
    const todo = `core.hooksPath is ${hooks}, which is not this repository's own folder, so no hook was written. Have your ${HOOK_NAMES.join(' and ')} hooks run:\n  ${command}`;
    return { todo, isShared: false };
  }
  return { ...addToScripts(hooks, privateHookCommand(site), false), isShared: false };
}
