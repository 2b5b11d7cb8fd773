import { packageFile } from '../base/installation.js';

/** Runs a JavaScript or TypeScript module of the user's configuration, resolved from the file `from`. */
export async function importDefault(specifier: string, from: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  // The alias lets it import defineConfig under `npx`, where archlint is not installed in the project.
  const jiti = createJiti(from, { moduleCache: false, alias: { archlint: packageFile('dist/index.js') } });
  return jiti.import(specifier, { default: true });
}
