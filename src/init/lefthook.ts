import { objectOr } from '../project/json.js';
import { HOOK_NAMES, runsArchlint } from './commands.js';
import { mergeOutcomes, type Outcome, type Checkout } from './checkout.js';
import { addToYaml } from './yaml-file.js';
import { toYaml, yamlObject } from './yaml-insert.js';

export function addToLefthook(checkout: Checkout, file: string, run: string): Outcome {
  const text = checkout.read(file) ?? '';
  const hooks = yamlObject(text);
  const addTo = (hook: string): Outcome => {
    const settings = hooks ? toYaml(hooks[hook] ?? null) : text.includes(hook) ? text : '';
    if (runsArchlint(settings, checkout)) return { done: `${checkout.label(file)} already runs archlint in ${hook}.` };
    return Array.isArray(objectOr(hooks?.[hook]).jobs)
      ? addToYaml(checkout, file, [hook, 'jobs'], [{ name: checkout.jobName, run }])
      : addToYaml(checkout, file, [hook, 'commands'], { [checkout.jobName]: { run } });
  };
  return mergeOutcomes(...HOOK_NAMES.map(addTo));
}
