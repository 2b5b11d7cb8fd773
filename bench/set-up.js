// Installs the peers and lays out the projects to measure, all outside the repository.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const HOME = path.join(os.tmpdir(), 'archlint-bench');
export const PEERS = { madge: '8.0.0', fallow: '3.54.0', oxlint: '1.98.0', 'rev-dep': '2.19.1' };
export const MONACO = 'monaco-editor@0.52.2';

const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
}

/** Returns the folder of their commands. */
export function installPeers() {
  const folder = path.join(HOME, 'peers');
  // madge needs a TypeScript that still has a JavaScript API.
  write(path.join(folder, 'package.json'), { private: true, dependencies: { ...PEERS, typescript: '5' } });
  run('npm', ['install', '--silent'], folder);
  return path.join(folder, 'node_modules/.bin');
}

/** A fresh git repository with monaco's sources committed. */
export function layOutMonaco() {
  const unpacked = path.join(HOME, 'monaco-package');
  if (!fs.existsSync(path.join(unpacked, 'esm'))) {
    fs.mkdirSync(unpacked, { recursive: true });
    run('tar', ['xzf', run('npm', ['pack', '--silent', MONACO], unpacked).trim(), '--strip-components=1'], unpacked);
  }
  const project = path.join(HOME, 'monaco');
  fs.rmSync(project, { recursive: true, force: true });
  for (const name of ['esm', 'package.json'])
    fs.cpSync(path.join(unpacked, name), path.join(project, name), { recursive: true });
  const compilerOptions = { target: 'es2022', module: 'preserve', moduleResolution: 'bundler', allowJs: true };
  write(path.join(project, 'tsconfig.json'), { compilerOptions, include: ['esm'] });
  write(path.join(project, '.gitignore'), 'node_modules\n.fallow\n');
  fs.mkdirSync(path.join(project, 'node_modules'));
  run('git', ['init', '--quiet'], project);
  commitAll(project);
  return project;
}

export function commitAll(project) {
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com'];
  run('git', ['add', '.'], project);
  run('git', [...identity, 'commit', '--quiet', '--no-verify', '-m', 'Edit'], project);
}

/** Each file imports three later ones. With `isCyclic` they wrap around, so that all the files form one group. */
export function generateProject(size, isCyclic) {
  const project = path.join(HOME, `${isCyclic ? 'group' : 'acyclic'}-${size}`);
  const fileOf = (index) => `part${Math.floor(index / 100)}/module${index}`;
  write(path.join(project, 'package.json'), { type: 'module' });
  write(path.join(project, 'main.ts'), `import './${fileOf(0)}';\n`);
  for (let index = 0; index < size; index++) {
    const later = new Set([1, 2 + (index % 7), 10 + ((index * 31) % 90)].map((step) => index + step));
    const targets = [...later].filter((target) => isCyclic || target < size).map((target) => target % size);
    const imports = targets.map((target) => `import { run${target}, Part${target} } from '../${fileOf(target)}';\n`);
    const base = index % 50 === 0 && targets.length > 0 ? `extends Part${targets[0]} ` : '';
    const calls = targets.map((target) => `run${target}()`).join(', ');
    const body = `export function run${index}() { return [${calls}]; }\nexport class Part${index} ${base}{ size = 0; }\n`;
    write(path.join(project, `${fileOf(index)}.ts`), imports.join('') + body);
  }
  return project;
}
