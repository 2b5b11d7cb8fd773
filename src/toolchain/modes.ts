// One configuration can describe several builds, between which the scripts choose.
import { uniqueBy } from '../base/collections.js';
import { NODE_BUILD } from './behaviour.js';
import { preloadsOf, variablesOf, type Invocation } from './commands.js';
import type { Setup } from './setup.js';

const CHOOSES_BUILD = /^(--(mode|env|ssr|input|entry)|-m$)|\.[cm]?[jt]sx?$|\*/;

/** Reads a configuration as it stands, and again for each command that hands it a mode, variables or entries. */
export async function inEachMode(
  file: string | undefined,
  usual: string | undefined,
  runs: readonly Invocation[],
  read: (run?: Invocation) => Promise<Setup[]>,
): Promise<Setup[]> {
  const setups = await read();
  const usualAliases = new Set(setups.map(aliasesOf));
  for (const run of runs) {
    const [named = usual] = preloadsOf(run, '--config', '-c').filter((path) => /\.\w+$/.test(path));
    const chooses = run.args.some((word) => CHOOSES_BUILD.test(word)) || Object.keys(variablesOf(run)).length > 0;
    for (const setup of named === file && chooses ? await read(run) : [])
      setups.push(usualAliases.has(aliasesOf(setup)) ? setup : asOwnBuild(setup, run));
  }
  return uniqueBy(setups, (setup) => JSON.stringify([setup.starts, setup.builds, aliasesOf(setup)]));
}

function aliasesOf({ aliases = [] }: Setup): string {
  return JSON.stringify(aliases.map((alias) => [alias.name, alias.apply(alias.name)]));
}

/** Its starts must not be judged with the aliases of another mode. */
function asOwnBuild(setup: Setup, { origin }: Invocation): Setup {
  const [build = NODE_BUILD] = setup.builds ?? [];
  const name = origin.replace(/^[^"]*"|"$/g, '');
  return { ...setup, builds: [{ ...build, name }], onlyIn: name };
}
