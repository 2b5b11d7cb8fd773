import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** A file of the archlint package, which finds itself by name whether it runs bundled or from source. */
export function packageFile(relativePath: string): string {
  return path.join(createRequire(import.meta.url).resolve('archlint/package.json'), '..', relativePath);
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
