import { stringsOf } from '../project/json.js';
import { commandWithoutShell, HOOK_NAMES, runsArchlint } from './commands.js';
import { mergeOutcomes, type Outcome, type Checkout } from './checkout.js';
import { addToYaml } from './yaml-file.js';
import { yamlObject } from './yaml-insert.js';

const INSTALLED_HOOKS = 'default_install_hook_types';
/** Versions before 3.2 know no other names, and later ones warn of these. */
const OLD_STAGES = ['commit', 'merge-commit'];

export function addToFramework(checkout: Checkout, file: string): Outcome {
  const text = checkout.read(file) ?? '';
  const label = checkout.label(file);
  const settings = yamlObject(text) ?? {};
  const defaultStages = stringsOf(settings.default_stages);
  const hasOldNames = defaultStages.some((stage) => [...OLD_STAGES, 'push'].includes(stage));
  const hook = {
    id: checkout.jobName,
    name: checkout.jobName,
    language: 'system',
    entry: commandWithoutShell(checkout),
    pass_filenames: false,
    always_run: true,
    // Without a default, a hook runs in every stage.
    ...(defaultStages.length > 0 && { stages: hasOldNames ? OLD_STAGES : HOOK_NAMES }),
  };
  const isThere = runsArchlint(text, checkout);
  const outcomes: Outcome[] = [
    isThere
      ? { done: `${label} already runs archlint.` }
      : addToYaml(checkout, file, ['repos'], [{ repo: 'local', hooks: [hook] }]),
  ];
  if (/entry: \S*\.bin\/archlint/.test(text))
    outcomes.push({ todo: `Windows cannot start archlint's entry in ${label}. Change it to:\n  ${hook.entry}` });
  if (isThere && hook.stages && !JSON.stringify([defaultStages, settings.repos]).includes('merge-commit'))
    outcomes.push({ todo: `To check merges, give archlint's hook in ${label} "stages: [${hook.stages.join(', ')}]".` });
  const missing = HOOK_NAMES.filter((name) => !stringsOf(settings[INSTALLED_HOOKS]).includes(name));
  if (missing.length > 0) outcomes.push(addToYaml(checkout, file, [INSTALLED_HOOKS], missing));
  return mergeOutcomes(...outcomes);
}
