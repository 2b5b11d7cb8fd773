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
import { mergeOutcomes, type Outcome, type Checkout } from './checkout.js';

export interface HookOutcome extends Outcome {
  /** The hook is committed, so everyone needs archlint installed. */
  isShared: boolean;
}

const LEFTHOOK_FILES = ['lefthook', '.lefthook', '.config/lefthook'].flatMap((stem) =>
  ['yml', 'yaml', 'toml', 'json', 'jsonc'].map((type) => `${stem}.${type}`),
);

export async function installHook(checkout: Checkout, repository: Repository): Promise<HookOutcome> {
  const pathOf = async (...args: string[]): Promise<string> =>
    path.resolve(checkout.top, (await repository.run(['rev-parse', ...args])).toString().replace(/\r?\n$/, ''));
  const [hooks, gitFolder] = await Promise.all([pathOf('--git-path', 'hooks'), pathOf('--git-common-dir')]);
  const lies = (folder: string): boolean => !isOutsideRoot(relativeToRoot(folder, hooks));
  const atTop = (name: string): string | undefined =>
    [path.join(checkout.top, name)].find((file) => fs.existsSync(file));
  const command = sharedHookCommand(checkout);
  const addToScripts = (folder: string, line: string, isRunByHusky: boolean): Outcome =>
    mergeOutcomes(...HOOK_NAMES.map((name) => addToHookScript(checkout, path.join(folder, name), line, isRunByHusky)));
  const shared = (outcome: Outcome, activation?: string): HookOutcome => ({
    ...mergeOutcomes(outcome, { todo: activation && `Run "${activation}" to switch the hooks on.` }),
    isShared: true,
  });
  const unless = (mark: RegExp, activation: string): string | undefined => {
    const isOn = (hook: string): boolean => fs.existsSync(hook) && mark.test(checkout.read(hook) ?? '');
    return HOOK_NAMES.every((name) => isOn(path.join(hooks, name))) ? undefined : activation;
  };

  // Husky 9 points git at a folder of its own, whose scripts run those beside that folder.
  if (path.basename(hooks) === '_' && lies(checkout.top))
    return shared(addToScripts(path.dirname(hooks), command, true), unless(/./, 'npx husky'));
  const lefthook = LEFTHOOK_FILES.map(atTop).find(Boolean);
  if (lefthook) return shared(addToLefthook(checkout, lefthook, command), unless(/lefthook/, 'lefthook install'));
  const framework = atTop('.pre-commit-config.yaml');
  if (framework) return shared(addToFramework(checkout, framework), unless(/pre.commit/, 'pre-commit install'));
  const simple = findSimpleGitHooks(checkout);
  if (simple)
    return shared(
      addToSimpleGitHooks(checkout, simple, command),
      unless(/SIMPLE_GIT_HOOKS[^]*archlint/, 'npx simple-git-hooks'),
    );

  if (!lies(gitFolder) && lies(checkout.top)) return shared(addToScripts(hooks, command, false));
  const husky = checkout.findUp('.husky');
  if (husky && lies(gitFolder)) return shared(addToScripts(husky, command, true), 'npx husky');
  const isOwnSetting = lies(gitFolder) || (await repository.ask('config', '--local', 'core.hooksPath')) !== undefined;
  if (!isOwnSetting || fs.statSync(hooks, { throwIfNoEntry: false })?.isDirectory() === false) {
    const todo = `core.hooksPath is ${hooks}, which is not this repository's own folder, so no hook was written. Have your ${HOOK_NAMES.join(' and ')} hooks run:\n  ${command}`;
    return { todo, isShared: false };
  }
  return { ...addToScripts(hooks, privateHookCommand(checkout), false), isShared: false };
}
