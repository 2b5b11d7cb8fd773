// Finds what runs the repository's hooks, and adds archlint to its pre-commit hook.
import fs from 'node:fs';
import path from 'node:path';
import { isSeq } from 'yaml';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import type { Repository } from '../git/repository.js';
import { privateHookCommand, sharedHookCommand, shellWord } from './commands.js';
import { addToHookScript } from './hook-script.js';
import type { Outcome, Site } from './site.js';
import { addToYaml } from './yaml-file.js';
import { readYaml } from './yaml-insert.js';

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
  const hook = path.join(hooks, 'pre-commit');
  const command = sharedHookCommand(site);
  const shared = (outcome: Outcome, activation?: string): HookOutcome => ({
    ...outcome,
    todo: outcome.todo ?? (activation && `Run "${activation}" to switch the hook on.`),
    isShared: true,
  });
  const unless = (mark: RegExp, activation: string): string | undefined =>
    fs.existsSync(hook) && mark.test(site.read(hook) ?? '') ? undefined : activation;

  // Husky 9 points git at a folder of its own, whose scripts run those beside that folder.
  if (path.basename(hooks) === '_' && lies(site.top)) {
    const script = path.join(path.dirname(hooks), 'pre-commit');
    return shared(addToHookScript(site, script, command, true), unless(/./, 'npx husky'));
  }
  const lefthook = LEFTHOOK_FILES.map(atTop).find(Boolean);
  if (lefthook) return shared(addToLefthook(site, lefthook, command), unless(/lefthook/, 'lefthook install'));
  const framework = atTop('.pre-commit-config.yaml');
  if (framework) return shared(addToFramework(site, framework, command), unless(/pre.commit/, 'pre-commit install'));

  if (!lies(gitFolder) && lies(site.top)) return shared(addToHookScript(site, hook, command, false));
  const husky = site.findUp('.husky');
  if (husky && lies(gitFolder)) {
    return shared(addToHookScript(site, path.join(husky, 'pre-commit'), command, true), 'npx husky');
  }
  const isOwnSetting = lies(gitFolder) || (await repository.ask('config', '--local', 'core.hooksPath')) !== undefined;
  if (!isOwnSetting || fs.statSync(hooks, { throwIfNoEntry: false })?.isDirectory() === false) {
    const todo = `core.hooksPath is ${hooks}, which is not this repository's own folder, so no hook was written. Have your pre-commit hook run:\n  ${command}`;
    return { todo, isShared: false };
  }
  return { ...addToHookScript(site, hook, privateHookCommand(site), false), isShared: false };
}

function addToLefthook(site: Site, file: string, run: string): Outcome {
  const hasJobs = isSeq(readYaml(site.read(file) ?? '')?.getIn(['pre-commit', 'jobs']));
  return hasJobs
    ? addToYaml(site, file, ['pre-commit', 'jobs'], [{ name: site.jobName, run }])
    : addToYaml(site, file, ['pre-commit', 'commands'], { [site.jobName]: { run } });
}

function addToFramework(site: Site, file: string, command: string): Outcome {
  const hook = {
    id: site.jobName,
    name: site.jobName,
    language: 'system',
    // The framework splits an entry into words, but starts no shell.
    entry: site.prefix === '' ? command : `sh -c ${shellWord(command)}`,
    pass_filenames: false,
    always_run: true,
  };
  return addToYaml(site, file, ['repos'], [{ repo: 'local', hooks: [hook] }]);
}
