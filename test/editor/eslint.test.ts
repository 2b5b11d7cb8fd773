import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { STATIC_CLASS } from '../git/repository.js';
import { install } from '../support/install.js';
import { createProject, REPOSITORY, runCli, type Files } from '../support/project.js';

/** Its check runs once in each analysis. */
const COUNTER = `import fs from 'node:fs';
  export default { exclude: ['*.config.js', 'drive.js'], rules: { 'static-only-class': 'error' }, plugins: [{ name: 'mine', description: '',
    check: () => (fs.appendFileSync(new URL('node_modules/analyses.txt', import.meta.url), '.'), [{ file: 'main.js', message: 'Mine.' }]) }] };`;

describe.each(['eslint9', 'eslint'])('%s', (name) => {
  function project(files: Files) {
    const root = createProject({
      'eslint.config.js': "import archlint from 'archlint/eslint';\nexport default [archlint.configs.recommended];",
      ...files,
    });
    install(root);
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), path.join(root, 'node_modules/eslint'));
    return root;
  }

  function eslint(root: string, ...args: string[]) {
    const command = ['node_modules/eslint/bin/eslint.js', '--format', 'json', ...args];
    const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
    expect(stderr).toBe('');
    return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages.map((message) => ({ ...message, file: path.relative(root, filePath) })),
    );
  }

  test('one analysis gives the findings of the command line, and a cycle shows in each of its files', () => {
    const root = project({
      'package.json': { type: 'module', main: 'main.js' },
      'archlint.config.js': COUNTER,
      'main.js': "import './a.js';",
      'a.js': "\uFEFFimport './b.js';\r\nexport const A = '{{ A }}';",
      'b.js': "\nimport { A } from './a.js';\nconsole.log(A);",
      'latin.js': Buffer.from('// caf\xE9', 'latin1'),
      'tools.js': STATIC_CLASS,
      'quiet.js': `// archlint-disable-file\n${STATIC_CLASS}`,
    });
    const messages = eslint(root);
    expect(fs.readFileSync(path.join(root, 'node_modules/analyses.txt'), 'utf8')).toBe('.');
    const { findings } = JSON.parse(runCli(root, ['--format', 'json']).stdout);
    const expected = findings.map(({ rule, file, line, column, severity, message }) => ({
      ruleId: `archlint/${rule === 'mine' ? 'custom-rule' : rule}`,
      file,
      line,
      column,
      severity: severity === 'error' ? 2 : 1,
      message: expect.stringContaining(message),
    }));
    const all = [...expected, { ruleId: 'archlint/circular-import', file: 'b.js', line: 2 }];
    expect(findings).toHaveLength(4);
    expect(messages).toHaveLength(all.length);
    expect(messages).toEqual(expect.arrayContaining(all.map((one) => expect.objectContaining(one))));
  });

  test('a process that stays up takes the text that it is given, and sees later changes', () => {
    const root = project({
      'a.js': "import './b.js';",
      'b.js': "import './c.js';",
      'c.js': '',
      'drive.js': `import fs from 'node:fs'; import { ESLint } from 'eslint';
        const eslint = new ESLint();
        const show = async (results) => console.log((await results)[0].messages.map(({ ruleId }) => ruleId).join());
        await show(eslint.lintText("import './a.js';", { filePath: 'c.js' }));
        await show(eslint.lintFiles('a.js'));
        fs.writeFileSync('c.js', "import './a.js';");
        await show(eslint.lintFiles('b.js'));
        await show(eslint.lintText("import './a.js';"));
        fs.writeFileSync('archlint.config.json', '{ "rules": { "circular-import": "off" } }');
        await show(eslint.lintFiles('b.js'));`,
    });
    const { stdout, stderr } = spawnSync(process.execPath, ['drive.js'], { cwd: root, encoding: 'utf8' });
    expect(stderr + stdout).toBe('archlint/circular-import\n\narchlint/circular-import\n\n\n');
  });

  test('a process that stays up outlives a late failure of the configuration', () => {
    const root = project({
      'a.js': "import './b.js';",
      'b.js': "import './a.js';",
      'archlint.config.js': 'globalThis.timer ??= setTimeout(() => null.late); export default {};',
      'drive.js': `import { ESLint } from 'eslint';
        const eslint = new ESLint();
        await eslint.lintFiles('a.js').catch(() => undefined);
        await new Promise((resolve) => setTimeout(resolve, 200));
        await eslint.lintFiles('a.js').catch(() => undefined);
        console.log((await eslint.lintFiles('a.js'))[0].messages.length);`,
    });
    const { stdout, stderr } = spawnSync(process.execPath, ['drive.js'], { cwd: root, encoding: 'utf8' });
    expect(stderr + stdout).toBe('1\n');
  });

  test('a configuration in CommonJS can require the plugin', () => {
    const root = project({
      'a.js': "import './b.js';",
      'b.js': "import './a.js';",
      'other.cjs': "module.exports = [require('archlint/eslint').configs.recommended];",
    });
    expect(eslint(root, '--config', 'other.cjs', 'a.js')).toMatchObject([{ ruleId: 'archlint/circular-import' }]);
  });

  test('a broken configuration is one error', () => {
    const messages = eslint(project({ 'a.js': '', 'b.js': '', 'archlint.config.json': { rule: {} } }));
    expect(messages).toMatchObject([
      { ruleId: 'archlint/configuration', severity: 2, message: expect.stringContaining('Did you mean "rules"?') },
    ]);
  });
});
