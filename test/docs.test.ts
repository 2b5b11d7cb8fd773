// Runs the commands that the manual shows, and follows its links.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createRepository, Sandbox } from './git/repository.js';
import { exampleFiles } from './support/examples.js';
import { BIN, REPOSITORY } from './support/project.js';

const read = (page: string) => fs.readFileSync(path.join(REPOSITORY, page), 'utf8');
const GUIDE = read('docs/removing-cycles.md');

/** Runs each `$ command` of the console blocks, and compares what it prints. `…` stands for what is left out. */
function replay(markdown: string, sandbox: Sandbox) {
  const blocks = [...markdown.matchAll(/^```console\n([^]*?)^```/gm)].map((match) => match[1]);
  expect(blocks).not.toEqual([]);
  for (const entry of blocks.join('').split(/^\$ /m).slice(1)) {
    const [command, ...shown] = entry.split('\n');
    const local = command.replace(/^(npx )?archlint/, `"${process.execPath}" "${BIN}"`);
    const { stdout } = sandbox.run('sh', '-c', `exec 2>&1; ${local}`);
    const parts = shown.join('\n').split(/…\n/);
    const pattern = parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('[^]*');
    expect(stdout, command).toMatch(new RegExp(`^${pattern}$`));
  }
}

function copyExample(name: string, sandbox = new Sandbox()) {
  fs.cpSync(path.join(REPOSITORY, 'examples', name), sandbox.folder, { recursive: true });
  return sandbox;
}

/** The example in a repository of its own, with archlint installed and not configured. */
function adopt(name: string) {
  const repository = copyExample(name, createRepository());
  const manifest = JSON.parse(repository.read('package.json'));
  fs.mkdirSync(path.join(repository.folder, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(REPOSITORY, path.join(repository.folder, 'node_modules/archlint'));
  fs.symlinkSync(BIN, path.join(repository.folder, 'node_modules/.bin/archlint'));
  return repository.commit({
    'package.json': { ...manifest, archlint: undefined, devDependencies: { archlint: 'file:archlint-0.1.0.tgz' } },
  });
}

test('the README shows a real crash, and the step that ends it', () => {
  const clone = createRepository();
  const example = copyExample('checkout', clone.at('examples/checkout'));
  expect(example.run(process.execPath, 'src/main.js').stderr).toContain("Cannot access 'CURRENCY'");
  replay(read('README.md'), clone);
  expect(example.run(process.execPath, 'src/main.js').stdout).toBe('47 EUR\n');
});

test('the guide leads from the first run to no cycles', () => {
  const [, crashes, setUp, oneStep, script] = GUIDE.split(/^## /m);
  const shop = adopt('shop');
  replay(crashes, shop);
  const withoutImport = (file: string) => shop.read(file).replace(/^import .*\n/, '');
  shop.commit({
    'src/product.js': withoutImport('src/product.js') + withoutImport('src/gift-card.js'),
    'src/gift-card.js': null,
  });
  replay(setUp + oneStep, shop);
  replay(script, shop.commit(exampleFiles(script)));

  expect(shop.git('log', '-1', '--format=%B')).toMatch(/^Take Order.round .*\n\nOrder.round becomes/);
  expect(shop.git('status', '--porcelain')).toBe('');
  expect(shop.read('archlint-baseline.json')).not.toContain('circular-import');
  expect(shop.run(process.execPath, 'src/main.js').stdout).toBe('Total     €5.40\n');
});

test("the guide's script passes over declined and manual steps, and gets a partial one past the hook", () => {
  const project = adopt('shop').commit({
    ...exampleFiles(GUIDE),
    // It would load a new file beside it, so Order.round cannot move.
    'src/load.js': 'export const load = (name) => import(`./${name}.js`);\n',
    // Going round the barrel leaves a cycle with a new import.
    'src/turns/index.js': "export * from './a.js';\nexport * from './b.js';\n",
    'src/turns/a.js': "import { b } from './index.js';\nexport const a = (n) => (n ? b(n - 1) : 0);\n",
    'src/turns/b.js': "import { c } from './c.js';\nexport const b = (n) => c(n);\n",
    'src/turns/c.js': "import { a } from './a.js';\nexport const c = (n) => a(n);\n",
  });
  project.archlint('init', '--yes');
  const { stdout, stderr } = project.commit().run('sh', '-c', 'while node next-step.mjs; do :; done');
  expect(stderr).toContain('Declined:');
  expect(stdout).toBe('No automatic step was made. Cycles left: 3.\n');
  expect(project.read('src/turns/a.js')).toContain("from './b.js'");
  expect([project.git('status', '--porcelain'), project.archlint().status]).toEqual(['', 0]);
});

test.each([
  ['graph', 'checkout'],
  ['why', 'shop'],
])('the page on graphs shows what %s really prints', (command, example) => {
  const sections = read('docs/graphs.md').split(/^## /m);
  replay(
    sections.find((text) => text.startsWith(`\`archlint ${command}\``))!,
    copyExample(example),
  );
});

test('every link between the pages leads to a file and a heading', () => {
  const list = (folder: string) => fs.readdirSync(path.join(REPOSITORY, folder), { recursive: true, encoding: 'utf8' });
  const pages = ['docs', 'rules'].flatMap((folder) => list(folder).map((file) => path.join(folder, file)));
  const prose = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');
  const anchors = (page: string) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...pages.filter((file) => file.endsWith('.md'))].flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      const leads = fs.existsSync(path.join(REPOSITORY, target)) && (!anchor || anchors(target).includes(anchor));
      return leads ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
