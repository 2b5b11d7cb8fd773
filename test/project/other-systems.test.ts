// Windows and macOS, simulated: Node's path functions are those of Windows, and the disk is in memory.
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { Cache } from '../../src/cache/cache.js';
import { loadConfig } from '../../src/config/load.js';
import { checkProject } from '../../src/engine/check-project.js';
import { withComposedNames } from '../../src/project/disk.js';

vi.mock('node:path', async (original) => {
  const { win32 } = await original();
  return { ...win32, default: win32 };
});

const ROOT = 'C:\\Users\\Me\\repo';

/** It opens a file under any case and either form of an accent, and lists it as it was created. */
function forgivingDisk(files) {
  const key = (file) => path.resolve(ROOT, file).normalize().toLowerCase();
  const all = Object.keys(files);
  const find = (file) => all.find((other) => key(other) === key(file));
  const read = (file) => {
    const content = files[find(file)];
    if (content === undefined) throw Object.assign(new Error(file), { code: 'ENOENT' });
    return Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
  };
  const list = (folder) => {
    const depth = folder === '' ? 0 : folder.split('/').length;
    const below = all.filter((file) => key(file).startsWith(`${key(folder)}\\`) && !folder.startsWith('..'));
    return new Map(
      below
        .map((file) => file.split('/').slice(depth))
        .map(([name, ...rest]) => [name, rest.length > 0 ? 'folder' : 'file']),
    );
  };
  return withComposedNames({ root: ROOT, list, read, status: (file) => ({ size: read(file).length }), realPath: find });
}

async function check(files) {
  const source = forgivingDisk({ 'package.json': { type: 'module' }, ...files });
  const config = await loadConfig(source, { cwd: ROOT });
  const job = {
    root: ROOT,
    cwd: ROOT,
    config,
    scope: [],
    tracked: { files: [], sparse: new Set() },
    cache: new Cache(ROOT, false),
  };
  const { findings, problems, notices } = await checkProject(job, source);
  return {
    cycles: findings.map(({ data }) => data.files.join(' ')),
    remarks: [...problems, ...notices].map(({ file, message }) => `${file}: ${message}`),
  };
}

test('paths with backslashes and drive letters lead to the same files', async () => {
  const files = {
    'archlint.config.json': { exclude: ['src\\old'], alias: { '~': `${ROOT}\\lib` } },
    'tsconfig.base.json': { compilerOptions: { paths: { '@/*': ['.\\src\\*'] } } },
    'tsconfig.json': { extends: '.\\tsconfig.base.json' },
    'src/a.ts': "import '~/b';\r\n",
    'lib/b.ts': "import '@/a';\r\n",
    'src/old/c.ts': "import './c';\r\n",
  };
  expect(await check(files)).toEqual({ cycles: ['lib/b.ts src/a.ts'], remarks: [] });
});

test("a bundler's alias is read from a configuration that joins paths", async () => {
  const files = {
    'package.json': { type: 'module', devDependencies: { vite: '6' } },
    'vite.config.js':
      "import path from 'node:path';\nexport default { resolve: { alias: { '@': path.resolve(__dirname, 'src') } } };\n",
    'src/a.js': "import '@/b.js';\n",
    'src/b.js': "import '@/a.js';\n",
  };
  expect(await check(files)).toEqual({ cycles: ['src/a.js src/b.js'], remarks: [] });
});

test('an import in another case is a problem, as it is on the server that runs CI', async () => {
  const { cycles, remarks } = await check({ 'a.js': "import './B.js';\n", 'b.js': "import './a.js';\n" });
  expect([cycles, remarks]).toEqual([[], [expect.stringContaining('a.js: Cannot find "./B.js"')]]);
});

test('an accent that the disk lists as two characters is the one that imports and .gitignore have', async () => {
  const files = {
    '.git/config': '[core]\n\tignorecase = true\n',
    '.gitignore': 'ÉTÉ\n',
    'a.js': "import './café.js';\n",
    ['café.js'.normalize('NFD')]: "import './a.js';\n",
    ['été/c.js'.normalize('NFD')]: "import './c.js';\n",
  };
  expect(await check(files)).toEqual({ cycles: ['a.js café.js'], remarks: [] });
});
