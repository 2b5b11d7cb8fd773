import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from './project.js';

const manifest = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package.json'), 'utf8'));

/** Lays out only what `npm pack` ships, beside only its declared dependencies. Returns the path of its command. */
export function install(root: string) {
  const home = path.join(root, 'node_modules/archlint');
  for (const shipped of [...manifest.files, 'package.json']) {
    const [folder, pageName] = shipped.split('/*/');
    const filter = (file: string) => !pageName || fs.statSync(file).isDirectory() || file.endsWith(pageName);
    fs.cpSync(path.join(REPOSITORY, folder), path.join(home, folder), { recursive: true, filter });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), path.join(root, 'node_modules', name));
  }
  return path.join(home, manifest.bin.archlint);
}
