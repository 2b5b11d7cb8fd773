import fs from 'node:fs';
import { causeOf } from '../base/errors.js';
import { packageFile } from '../base/installation.js';

const MAX_WAIT_SECONDS = 30;

/** Collects the project's files that a configuration has run, as absolute paths. */
export type LoadedFiles = Set<string>;

/**
 * Runs a JavaScript or TypeScript module of the user's configuration, resolved from the file `from`. With `loaded`, it
 * and all that it imports from the project run anew at each call.
 */
export async function importDefault(specifier: string, from: string, loaded?: LoadedFiles): Promise<unknown> {
  let giveUp = (): void => undefined;
  const stalled = new Promise<never>((_, reject) => {
    giveUp = () => reject(new Error(`it awaits something that does not happen within ${MAX_WAIT_SECONDS} seconds.`));
  });
  // Node ends without a word once nothing is left that could settle a promise.
  process.once('beforeExit', giveUp);
  const timer = setTimeout(giveUp, MAX_WAIT_SECONDS * 1000).unref();
  try {
    return await Promise.race([run(specifier, from, loaded), stalled]);
  } finally {
    clearTimeout(timer);
    process.off('beforeExit', giveUp);
  }
}

async function run(specifier: string, from: string, loaded?: LoadedFiles): Promise<unknown> {
  const { createJiti } = await import('jiti');
  // The alias lets it import defineConfig under `npx`, where archlint is not installed in the project.
  const jiti = createJiti(from, { moduleCache: !!loaded, alias: { archlint: packageFile('dist/index.js') } });
  if (!loaded) return jiti.import(specifier, { default: true });

  const before = new Set(Object.keys(jiti.cache));
  const file = jiti.resolve(specifier);
  try {
    // Node keeps an ES module for good, and jiti leaves them to Node unless it is asked to load at once.
    const exported: unknown = jiti(file);
    return (exported as { default?: unknown } | undefined)?.default ?? exported;
  } catch (error) {
    // A top-level await: only this file can then run anew.
    if (!/\bawait\b/.test(causeOf(error))) throw error;
    const exported = await jiti.evalModule(fs.readFileSync(file, 'utf8'), {
      filename: file,
      async: true,
      forceTranspile: true,
    });
    return (exported as { default?: unknown } | undefined)?.default ?? exported;
  } finally {
    for (const ran of [file, ...Object.keys(jiti.cache).filter((key) => !before.has(key))]) {
      if (/[\\/]node_modules[\\/]/.test(ran)) continue;
      loaded.add(ran);
      delete jiti.cache[ran];
    }
  }
}
