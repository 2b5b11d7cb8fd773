import { objectOr } from '../project/json.js';
import { HOOK_NAMES, runsArchlint } from './commands.js';
import { together, type Outcome, type Site } from './site.js';
import { addToYaml } from './yaml-file.js';
import { toYaml, yamlObject } from './yaml-insert.js';

export function addToLefthook(site: Site, file: string, run: string): Outcome {
  const text = site.read(file) ?? '';
  const hooks = yamlObject(text);
  const addTo = (hook: string): Outcome => {
    const settings = hooks ? toYaml(hooks[hook] ?? null) : text.includes(hook) ? text : '';
    if (runsArchlint(settings, site)) return { done: `${site.label(file)} already runs archlint in ${hook}.` };
    return Array.isArray(objectOr(hooks?.[hook]).jobs)
      ? addToYaml(site, file, [hook, 'jobs'], [{ name: site.jobName, run }])
      : addToYaml(site, file, [hook, 'commands'], { [site.jobName]: { run } });
  };
  return together(...HOOK_NAMES.map(addTo));
}
