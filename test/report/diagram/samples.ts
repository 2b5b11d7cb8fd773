import type { Files } from '../../support/project.js';

/** One cycle (order, user), a type import, a lazy import, and a file that nothing touches. */
export const SHOP: Files = {
  'src/main.ts': `import { show } from './ui/page';\nshow();\nexport const admin = () => import('./ui/admin');`,
  'src/ui/page.ts': `import type { Id } from '../core/ids';\nimport { order, total } from '../core/order';\nexport const show = (id?: Id) => order(total);`,
  'src/ui/admin.ts': `import { user } from '../core/user';\nexport const name = () => user();`,
  'src/core/order.ts': `import { user } from './user';\nexport const total = 1;\nexport function order(n) { return user() + n; }`,
  'src/core/user.ts': `import { total } from './order';\nexport function user() { return total; }`,
  'src/core/ids.ts': `export type Id = string;`,
  'tools/seed.ts': `export {};`,
};

const PORTABLE_NAMES = [
  "it's [x] (y) {z}.js",
  'a&amp;b #35; `c`.js',
  '日本語 é 🙂.js',
  '%%{init}%% $$x$$ __b__.js',
  'end.js',
];
const POSIX_NAMES = [
  'say "hi".js',
  '</script><img src=x>.js',
  '<!--<script>.js',
  'back\\slash\\N\\".js',
  'two\nlines.js',
  'two\rlines.js',
  'a-->b|c:d.js',
];

export const ODD_NAMES = process.platform === 'win32' ? PORTABLE_NAMES : [...PORTABLE_NAMES, ...POSIX_NAMES];

/** Each of the files imports hub.js, and has a finding. */
export const ODD_PROJECT: Files = {
  'hub.js': 'export const hub = 1;',
  ...Object.fromEntries(
    ODD_NAMES.map((name) => [
      name,
      `import { hub } from '${name.includes('/') ? '..' : '.'}/hub.js';\nexport class Tools { static tag = '</script><b>' + hub; static get() { return 1; } }`,
    ]),
  ),
};

/** As a name is drawn: control characters are replaced. */
export const shownAs = (name: string) => name.replace(/[\n\r]/g, '\ufffd');

export function chainOf(length: number): Files {
  const link = (index: number) => (index + 1 < length ? `import './m${index + 1}.js';` : 'export {};');
  return Object.fromEntries(Array.from({ length }, (_, index) => [`m${index}.js`, link(index)]));
}

/** No file is on a cycle. One import of types runs against the two from `cart` to `users`. */
export const TANGLED_FOLDERS = {
  'archlint.config.json': { rules: { 'package-cycle': ['warn', { folders: ['*'] }] } },
  'cart/item.ts': 'export interface Item { name: string }',
  'cart/page.ts': "import '../users/name.js';",
  'cart/view.ts': "import '../users/name.js';",
  'help/page.ts': "import '../cart/view.js';",
  'users/name.ts': 'export {};',
  'users/orders.ts': "import type { Item } from '../cart/item.js';\nexport const orders: Item[] = [];",
};
