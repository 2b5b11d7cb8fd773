// What a reviewer sees of a fix: comments, layout, the names of new files, and the account.
import { describe, expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { fixProject, readTree } from './support.js';

async function fix(files: Record<string, string | object>, isUnsafe = false) {
  const root = createProject(files);
  const { account } = await fixProject(root, isUnsafe);
  return { account, tree: readTree(root) };
}

/** `user.ts` takes names from the barrel that exports it. */
function bypass(head: string, more = {}) {
  return fix({
    'main.ts': "import { run } from './index.js';\nrun();\n",
    'index.ts': "export * from './one.js';\nexport * from './two.js';\nexport * from './user.js';\n",
    'one.ts': 'export const one = 1;\nexport const first = 1;\n',
    'two.ts': 'export const two = 2;\n',
    'user.ts': `${head}\nexport const run = () => one + first + two;\n`,
    ...more,
  }).then(({ account, tree }) => ({ account, head: tree['user.ts'].split('\nexport const run')[0] }));
}

/** `names` have to leave `old`, whose text is `head`, an import of the user, and `body`. */
function move(names: string, body: string, { head = '', old = 'order', more = {} } = {}) {
  return fix({
    'main.ts': `import { Order } from './${old}.js';\nnew Order();\n`,
    [`${old}.ts`]: `${head}import { Cart } from './shopping-cart.js';\n${body}\nexport class Order extends Cart {}\n`,
    'shopping-cart.ts': `import { ${names} } from './${old}.js';\nexport class Cart {\n  all = () => [${names}];\n}\n`,
    ...more,
  });
}

describe('comments on imports', () => {
  const ALL = "import { one, first, two } from './index.js';";
  const [ONE, TWO] = ["import { one, first } from './one.js';", "import { two } from './two.js';"];

  test.each(['// eslint-disable-next-line x', '// @ts-ignore', '// prettier-ignore', '// biome-ignore lint/x: why'])(
    '%s covers each part of a split import',
    async (comment) => {
      expect((await bypass(`${comment}\n${ALL}`)).head).toBe(`${comment}\n${ONE}\n${comment}\n${TWO}`);
    },
  );

  test('a trailing directive covers each part', async () => {
    const comment = '// eslint-disable-line x';
    expect((await bypass(`${ALL} ${comment}`)).head).toBe(`${ONE} ${comment}\n${TWO} ${comment}`);
  });

  test('an import that expects an error is not split', async () => {
    const { head, account } = await bypass(`// @ts-expect-error\n${ALL}`);
    expect(head).toBe(`// @ts-expect-error\n${ALL}`);
    expect(account).toContain('expects an error, and would be split');
  });

  test('a comment in the list stays with its name, and a directive with all names of its line', async () => {
    const list = '  // The start.\n  one,\n  first, two, // eslint-disable-line x\n';
    expect((await bypass(`import {\n${list}} from './index.js';`)).head).toBe(
      "import {\n  // The start.\n  one,\n  first, // eslint-disable-line x\n} from './one.js';\n" +
        "import {\n  two, // eslint-disable-line x\n} from './two.js';",
    );
  });

  test('an import under a directive is not merged into another', async () => {
    const kept = "import { one } from './one.js';\n// eslint-disable-next-line x\n";
    expect((await bypass(`${kept}import { first, two } from './index.js';`)).head).toBe(
      `${kept}import { first } from './one.js';\n// eslint-disable-next-line x\n${TWO}`,
    );
  });

  test('directives go with an import that only moved code needs', async () => {
    const head = "// eslint-disable-next-line x\nimport { one } from './one.js'; // eslint-disable-line y\n";
    const more = { 'one.ts': 'export const one = 1;\n' };
    const { tree } = await move('LIMIT', 'export const LIMIT = one;', { head, more });
    expect(tree['limit.ts']).toBe(`${head}\nexport const LIMIT = one;\n`);
    expect(tree['order.ts']).not.toContain('eslint');
  });

  test('an import that is removed leaves no directive and one blank line', async () => {
    const [head, rest] = ["import './one.js';\n\n", 'export const run = () => 1;\n'];
    const { tree } = await fix({
      'main.js': "import { run } from './user.js';\nexport const unused = () => run();\n",
      'one.js': 'export {};\n',
      'user.js': `${head}// eslint-disable-next-line x\nimport { unused } from './main.js'; // eslint-disable-line y\n\n${rest}`,
    });
    expect(tree['user.js']).toBe(head + rest);
  });

  test('a name that leaves a list takes its directive along', async () => {
    const head = "import {\n  // eslint-disable-next-line x\n  one, // Small.\n  two,\n} from './one.js';\n";
    const more = { 'one.ts': 'export const one = 1;\nexport const two = 2;\n' };
    const { tree } = await move('LIMIT', 'export const LIMIT = one;\nexport const rest = two;', { head, more });
    expect(tree['limit.ts']).toContain(head.replace('  two,\n', ''));
    expect(tree['order.ts']).toMatch(/^import \{\n {2}two,\n\} from/);
  });
});

describe('directives on declarations', () => {
  test.each([
    '/* eslint-disable x */',
    '// @ts-nocheck',
    '// @ts-check',
    '/** @jsx h */',
    '// biome-ignore-all lint: why',
  ])('%s reaches the new file, and stays in the old one', async (comment) => {
    const { tree } = await move('LIMIT', 'export const LIMIT = 1;', { head: `${comment}\n` });
    expect(tree['limit.ts']).toBe(`${comment}\n\nexport const LIMIT = 1;\n`);
    expect(tree['order.ts'].split('\n')[0]).toBe(comment);
  });

  test('moved code stays in its region, and takes no other', async () => {
    const other = '/* eslint-disable y */\nexport const other = 2;\n/* eslint-enable y */\n';
    const region = '/* eslint-disable x */\n// prettier-ignore\nexport const LIMIT = 1;\n/* eslint-enable x */';
    const { tree } = await move('LIMIT', other + region);
    expect(tree['limit.ts']).toBe(`${region}\n`);
    expect(tree['order.ts']).toContain(other);
  });

  test("a class's directives go with its first line, or to each member", async () => {
    const { tree } = await fix({
      'main.ts': "import {\n  // eslint-disable-next-line x\n  Text,\n} from './text.js';\nText.cut(Text.WIDTH);\n",
      'text.ts':
        '// prettier-ignore\n// eslint-disable-next-line no-extraneous-class\nexport class Text { // eslint-disable-line y\n' +
        '  static readonly WIDTH = 80;\n  // @ts-ignore\n  static cut(size) {}\n}\n',
    });
    expect(tree['text.ts']).toBe(
      '// prettier-ignore\nexport const WIDTH = 80;\n// prettier-ignore\n// @ts-ignore\nexport function cut(size) {}\n',
    );
    expect(tree['main.ts']).toContain(
      '  // eslint-disable-next-line x\n  WIDTH,\n  // eslint-disable-next-line x\n  cut,\n',
    );
  });

  test('a value takes its directives into the factory', async () => {
    const { tree } = await fix(
      {
        'main.ts': "import { users } from './users.js';\nexport const add = () => users.set(1, 2);\n",
        'users.ts': '// eslint-disable-next-line x\nexport const users = new Map<any, any>();\n',
      },
      true,
    );
    expect(tree['users.ts']).toBe(
      'export function createUsers() {\n  // eslint-disable-next-line x\n  return new Map<any, any>();\n}\n\n' +
        '// eslint-disable-next-line x\nexport const users = /* @__PURE__ */ createUsers();\n',
    );
  });
});

describe('wrapped lists', () => {
  const ALL = "import { one, first, two } from './index.js';";
  test.each([
    ['\t', { '.prettierrc': { printWidth: 35, useTabs: true } }],
    ['    ', { '.prettierrc.yaml': 'printWidth: 35\ntabWidth: 4\noverrides:\n  - options:\n      useTabs: true\n' }],
    [
      '   ',
      {
        '.prettierrc': {
          printWidth: 35,
          useTabs: true,
          overrides: [{ files: '*.ts', options: { useTabs: false, tabWidth: 3 } }],
        },
      },
    ],
    ['\t', { 'biome.json': { json: { formatter: { indentStyle: 'space' } }, formatter: { lineWidth: 35 } } }],
    ['    ', { 'biome.json': { formatter: { lineWidth: 35, indentStyle: 'space', indentWidth: 4 } } }],
    [
      '\t',
      {
        '.prettierrc': { printWidth: 35 },
        '.editorconfig': '[*.{js,ts}]\nindent_style = tab\n[*.md]\nindent_style = space\n',
      },
    ],
    ['    ', { '.editorconfig': '[*]\nindent_size = 4\nmax_line_length = 35\n' }],
  ])('are indented by %j under %j', async (indent, settings) => {
    expect((await bypass(ALL, settings)).head).toBe(
      `import {\n${indent}one,\n${indent}first,\n} from './one.js';\nimport { two } from './two.js';`,
    );
  });

  test('a list under a directive stays on its line', async () => {
    const { head } = await bypass(`// @ts-ignore\n${ALL}`, { '.prettierrc': { printWidth: 35 } });
    expect(head).toContain("// @ts-ignore\nimport { one, first } from './one.js';");
  });
});

describe('a new file with several declarations', () => {
  const functions = (...names: string[]) => names.map((name) => `export function ${name}() {}`).join('\n');
  test.each([
    [
      'round-price.ts',
      'order',
      'digits, roundPrice',
      'export const digits = 2;\nexport const roundPrice = () => digits;',
    ],
    ['date.ts', 'order', 'parseDate, formatDate', functions('parseDate', 'formatDate')],
    ['order-constants.ts', 'order', 'LIMIT, RATE', 'export const LIMIT = 1;\nexport const RATE = 2;'],
    ['order-errors.ts', 'order', 'LateError, LostError', 'export class LateError {}\nexport class LostError {}'],
    ['guards.ts', 'utils', 'isText, isList', functions('isText', 'isList')],
    ['pick.ts', 'utils', 'pick, clamp', functions('pick', 'clamp')],
  ])('is named %s', async (file, old, names, body) => {
    expect((await move(names, body, { old })).account).toContain(`from ${old}.ts to ${file}.`);
  });
});

describe('factories', () => {
  const counter = (start: string) => `let count = ${start};\nexport function next() {\n  return ++count;\n}\n`;

  test('the account says when one becomes public', async () => {
    const { account } = await fix(
      {
        'package.json': { name: 'lib', main: 'index.js' },
        'index.js': "export * from './ids.js';\n",
        'ids.js': counter('0'),
      },
      true,
    );
    expect(account).toContain('It joins the public API, through index.js.');
  });

  test.each([
    ['0', 'export const { next } = /* @__PURE__ */ createCount();'],
    ['Number(prompt())', 'export const { next } = createCount();'],
  ])('the default instance of state that starts at %s', async (start, line) => {
    expect((await fix({ 'ids.js': counter(start) }, true)).tree['ids.js']).toContain(line);
  });

  test('a private cache gets none', async () => {
    const text =
      'const cache = new Map();\nexport function regexFor(key) {\n' +
      '  if (!cache.has(key)) cache.set(key, new RegExp(key));\n  return cache.get(key);\n}\n';
    const { tree, account } = await fix({ 'regex.js': text }, true);
    expect(tree['regex.js']).toBe(text);
    expect(account).toContain('1 left to you');
  });
});

describe('a script that lists a folder', () => {
  test.each([
    ["const config = path.join(process.cwd(), 'tool.config.js');\nawait import(config);", true],
    ["for (const file of files) await import(path.resolve('src', file));", false],
    ['const first = files[0];\nawait import(first);', false],
    ["const url = new URL('file:///');\nurl.pathname = files[0];\nawait import(url);", false],
    ["await import(path.resolve('src', 'text.js'));", false],
  ])('and runs %j lets it be fixed: %s', async (load, isFixed) => {
    const { tree } = await fix({
      'scripts/count.js': `import fs from 'node:fs';\nimport path from 'node:path';\nconst files = fs.readdirSync('src');\n${load}\n`,
      'src/main.js': "import { Text } from './text.js';\nText.cut();\n",
      'src/text.js': 'export class Text {\n  static cut() {}\n}\n',
    });
    expect(tree['src/text.js'] === 'export function cut() {}\n').toBe(isFixed);
  });
});
