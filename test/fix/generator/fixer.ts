// The `--fix` of a checkout, loaded once into this process. Starting the command would take longer than the fix.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { buildSync } from 'esbuild';

export type Fixer = (root: string, isUnsafe: boolean) => Promise<{ account: string; fixed: { summary: string }[] }>;

/** It has to be built, and is this one unless `ARCHLINT_CHECKOUT` names another. */
const CHECKOUT = fs.realpathSync(process.env.ARCHLINT_CHECKOUT ?? fileURLToPath(new URL('../../..', import.meta.url)));

export function loadFixer(): Fixer {
  const place = path.join(CHECKOUT, 'dist/fixer.cjs');
  const { outputFiles } = buildSync({
    stdin: { contents: "export { fixProject } from './test/fix/support.ts';", resolveDir: CHECKOUT },
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    packages: 'external',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(place)) },
  });
  const module = { exports: {} as { fixProject: Fixer } };
  vm.compileFunction(outputFiles[0].text, ['module', 'require'], { filename: place })(module, createRequire(place));
  return module.exports.fixProject;
}
