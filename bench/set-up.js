// Installs the peers and lays out the projects to measure, all outside the repository.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const HOME = path.join(os.tmpdir(), 'archlint-bench');
export const PEERS = {
  madge: '8.0.0',
  fallow: '3.54.0',
  oxlint: '1.98.0',
  'rev-dep': '2.19.1',
  eslint: '9.39.5',
  'eslint-plugin-import': '2.32.0',
};

const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

export function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
}

/** Returns the folder of their commands. */
export function installPeers() {
  const folder = path.join(HOME, 'peers');
  // madge needs a TypeScript that still has a JavaScript API.
  write(path.join(folder, 'package.json'), {
    private: true,
    dependencies: { ...PEERS, typescript: '5', '@typescript-eslint/parser': '8' },
  });
  run('npm', ['install', '--silent'], folder);
  return path.join(folder, 'node_modules/.bin');
}

/** A fresh git repository with a published package's sources committed. */
export function layOut({ name, spec, sources }) {
  const unpacked = path.join(HOME, 'packages', spec);
  if (!fs.existsSync(path.join(unpacked, sources))) {
    fs.mkdirSync(unpacked, { recursive: true });
    run('tar', ['xzf', run('npm', ['pack', '--silent', spec], unpacked).trim(), '--strip-components=1'], unpacked);
  }
  const project = path.join(HOME, name);
  fs.rmSync(project, { recursive: true, force: true });
  // The package's own tsconfigs extend files that were not published.
  const filter = (file) => !/^tsconfig.*\.json$/.test(path.basename(file));
  for (const entry of [sources, 'package.json'])
    fs.cpSync(path.join(unpacked, entry), path.join(project, entry), { recursive: true, filter });
  const compilerOptions = {
    target: 'es2022',
    module: 'preserve',
    moduleResolution: 'bundler',
    allowJs: true,
    jsx: 'react-jsx',
  };
  write(path.join(project, 'tsconfig.json'), { compilerOptions, include: [sources] });
  write(path.join(project, '.gitignore'), 'node_modules\n.fallow\n');
  fs.mkdirSync(path.join(project, 'node_modules'));
  run('git', ['init', '--quiet'], project);
  // Git would otherwise pack these thousands of files in the background, during the measurements.
  run('git', ['config', 'gc.auto', '0'], project);
  run('git', ['config', 'maintenance.auto', 'false'], project);
  commitAll(project);
  return project;
}

export function stageAll(project) {
  run('git', ['add', '.'], project);
}

export function commitAll(project) {
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com'];
  stageAll(project);
  run('git', [...identity, 'commit', '--quiet', '--no-verify', '--allow-empty', '-m', 'Edit'], project);
}
