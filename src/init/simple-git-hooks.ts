// simple-git-hooks rewrites or deletes every hook at each install, so archlint goes into its configuration.
import fs from 'node:fs';
import path from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { isObject, objectOr, parseJson, stringOr } from '../project/json.js';
import { HOOK_NAMES, runsArchlint } from './commands.js';
import { manifestIn, type Outcome, type Checkout } from './checkout.js';

const KEY = 'simple-git-hooks';
/** In the order in which the tool looks for them. */
const FILES = [['cjs', 'js', 'mjs'], ['json']].flatMap((types) =>
  [`.${KEY}`, KEY].flatMap((stem) => types.map((type) => `${stem}.${type}`)),
);

export function findSimpleGitHooks(checkout: Checkout): string | undefined {
  return checkout
    .folders()
    .flatMap((folder) =>
      [...FILES, ...(KEY in manifestIn(folder) ? ['package.json'] : [])].map((name) => path.join(folder, name)),
    )
    .find((file) => fs.existsSync(file));
}

export function addToSimpleGitHooks(checkout: Checkout, file: string, command: string): Outcome {
  const label = checkout.label(file);
  const before = checkout.read(file) ?? '';
  const isManifest = path.basename(file) === 'package.json';
  const { value, error } = parseJson(before);
  const hooks = isManifest ? objectOr(value)[KEY] : value;
  if (!file.endsWith('.json') || error || !isObject(hooks) || before.includes('\ufffd')) {
    return HOOK_NAMES.every((name) => before.includes(name)) && runsArchlint(before, checkout)
      ? { done: `${label} already runs archlint.` }
      : { todo: `${label} was left as it is. Have its ${HOOK_NAMES.join(' and ')} hooks run:\n  ${command}` };
  }

  const indentation = /^[ \t]+/m.exec(before)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indentation.includes('\t'), tabSize: indentation.length };
  let text = before;
  for (const name of HOOK_NAMES) {
    const present = stringOr(hooks[name]);
    if (present && runsArchlint(present, checkout)) continue;
    // In front, as what is there may change the folder or exit.
    const line = present ? `${command} || exit $?; ${present}` : command;
    text = applyEdits(text, modify(text, isManifest ? [KEY, name] : [name], line, { formattingOptions }));
  }
  if (text === before) return { done: `${label} already runs archlint.` };
  checkout.write(file, text);
  return { done: `Added archlint to ${KEY} in ${label}.` };
}
