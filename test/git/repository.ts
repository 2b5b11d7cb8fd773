import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, temporaryFolder, writeFiles, type Files } from '../support/project.js';

/** Independent of the user's git configuration, and of a hook that may be running these tests. */
const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(GIT_|HUSKY|PRE_COMMIT|GITHUB_|CI_)/.test(name)),
  ),
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

export const MANIFEST = { name: 'sample', type: 'module' };

/** Modules from lines such as "a: b c", where a.js imports b.js and c.js. */
export function modules(...lines: string[]): Files {
  return Object.fromEntries(
    lines.map((line) => {
      const [file, imports = ''] = line.split(':');
      const statements = imports.match(/\S+/g)?.map((name) => `import './${name}.js';\n`) ?? [];
      return [`${file}.js`, `${statements.join('')}export const name = '${file}';\n`];
    }),
  );
}

export const STATIC_CLASS = 'export class Util {\n  static twice(n) {\n    return n * 2;\n  }\n}\n';

/** A folder in which to run git and archlint. */
export class Sandbox {
  constructor(
    readonly folder = temporaryFolder(),
    readonly env = {},
  ) {}

  at(folder: string, env = {}) {
    return new Sandbox(path.resolve(this.folder, folder), { ...this.env, ...env });
  }

  run(command: string, ...args: string[]) {
    const env = { ...ENVIRONMENT, ...this.env };
    const { status, stdout, stderr } = spawnSync(command, args, { cwd: this.folder, env, encoding: 'utf8' });
    return { status, stdout, stderr };
  }

  git(...args: string[]) {
    const { status, stdout, stderr } = this.run('git', ...args);
    if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stdout}${stderr}`);
    return stdout.trim();
  }

  archlint(...args: string[]) {
    return this.run(process.execPath, BIN, ...args);
  }

  /** The JSON report, with the exit code and each finding in one line. */
  report(...args: string[]) {
    const { status, stdout, stderr } = this.archlint('--format', 'json', ...args);
    if (status === 2) throw new Error(stderr);
    const report = JSON.parse(stdout);
    return { ...report, status, stderr, found: report.findings.map(inBrief) };
  }

  read(file: string) {
    return fs.readFileSync(path.join(this.folder, file), 'utf8');
  }

  has(file: string) {
    return fs.existsSync(path.join(this.folder, file));
  }

  /** Null deletes a file. */
  write(files: Files) {
    for (const file of Object.keys(files)) if (files[file] === null) fs.rmSync(path.join(this.folder, file));
    writeFiles(this.folder, files);
    return this;
  }

  stage(files: Files = {}) {
    this.write(files).git('add', '-A');
    return this;
  }

  commit(files: Files = {}) {
    this.stage(files).git('commit', '-q', '--no-verify', '-m', 'change');
    return this;
  }

  /** Commits with the hooks on. */
  tryCommit(files: Files = {}) {
    const { status, stdout, stderr } = this.stage(files).run('git', 'commit', '-m', 'change');
    return { isCommitted: status === 0, output: stdout + stderr };
  }
}

export function inBrief({ rule, file, symbol, data }) {
  return rule === 'circular-import' ? data.files.join(' ') : `${rule} ${file} ${symbol}`;
}

export function createSandbox(files: Files) {
  return new Sandbox().write({ 'package.json': MANIFEST, ...files });
}

/** The files are on the disk only. */
export function createRepository(files: Files = {}) {
  const sandbox = createSandbox({
    '.gitignore': 'node_modules\n',
    ...Object.fromEntries(Object.entries(files).filter(([, content]) => content !== null)),
  });
  if (files['package.json'] === null) sandbox.write({ 'package.json': null });
  sandbox.git('init', '-q', '-b', 'main');
  return sandbox;
}
