import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file of the archlint package. This module lies one folder down, in src/ and in dist/ alike. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../${relativePath}`, import.meta.url));
}

export function packageVersion(): string {
  return (JSON.parse(fs.readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}

/** The page of a built-in rule, as Markdown. */
export function rulePage(name: string): string | undefined {
  const file = packageFile(`rules/${name}/README.md`);
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
}

/** Changes with any change to the product's code. */
export function buildId(): string {
  return fs.readFileSync(packageFile('dist/build-id.txt'), 'utf8');
}
