import { expect, test } from 'vitest';
import { chainOf, SHOP, TANGLED_FOLDERS } from '../diagram/samples.js';
import { arrowsOf, box, clickArrow, pathsOf, useBrowser } from './browser.js';

const open = useBrowser();

/** Twelve files that a barrel re-exports, and that take `base` from that barrel. */
const PARTS = Array.from({ length: 12 }, (_, index) => `part${index}`);
const BARREL = {
  'index.js': ['base', ...PARTS].map((name) => `export * from './${name}.js';`).join('\n'),
  'base.js': 'export const base = 1;',
  ...Object.fromEntries(
    PARTS.map((name) => [`${name}.js`, `import { base } from './index.js';\nexport const ${name} = () => base;`]),
  ),
};

test('opens on folders, which open to files and close again', async (context) => {
  const page = await open(context, { ...SHOP, 'src/ui/a.ts': '', 'src/api/b.ts': '', 'src/db/c.ts': '' });
  const first = ['src', 'src/api', 'src/core', 'src/db', 'src/main.ts', 'src/ui', 'tools'];
  expect(await pathsOf(page)).toEqual(first);
  expect(await pathsOf(page, '.box.deferred')).toEqual(['src/core']);

  await box(page, 'src/core').click();
  expect(await pathsOf(page, '.box.deferred')).toEqual(['src/core/order.ts', 'src/core/user.ts']);
  expect(await arrowsOf(page, '.arrow.cut')).toHaveLength(1);
  await box(page, 'src/core').click();
  expect(await pathsOf(page)).toEqual(first);
});

test('opens on the packages of a workspace, by name', async (context) => {
  const page = await open(context, {
    'package.json': { name: 'mono', workspaces: ['packages/*'] },
    'packages/app/package.json': { name: '@shop/app' },
    'packages/app/src/main.js': `import '@shop/db';`,
    'packages/db/package.json': { name: '@shop/db', main: 'index.js' },
    'packages/db/index.js': 'export {};',
  });
  expect(await page.locator('.box:not(.open) .title').allTextContents()).toEqual(['@shop/app', '@shop/db']);
  expect(await arrowsOf(page)).toEqual(['packages/app/src/main.js > packages/db/index.js']);
});

test('marks a cycle of folders, and the import against its main direction', async (context) => {
  const page = await open(context, TANGLED_FOLDERS);
  expect(await arrowsOf(page, '.arrow.along')).toEqual(['cart/page.ts > users/name.ts']);
  expect(await arrowsOf(page, '.arrow.against')).toEqual(['users/orders.ts > cart/item.ts']);
  await clickArrow(page, '.arrow.against');
  expect(await page.locator('.inspector .tag.against').textContent()).toBe('against the main direction');
});

test('a crowd of files among folders gets a box of its own', async (context) => {
  const folders = Object.fromEntries([...'abcd'].map((name) => [`${name}/index.js`, `import '../m0.js';`]));
  const page = await open(context, { ...chainOf(90), ...folders });
  expect(await pathsOf(page)).toEqual(['*', 'a', 'b', 'c', 'd']);
  await box(page, '*').click();
  expect(await pathsOf(page, '.box.file')).toHaveLength(90);
});

test('each risk has its own colour', async (context) => {
  const pair = (name: string, use: string) => ({
    [`${name}1.js`]: `import { b } from './${name}2.js';\nexport const a = 1;\nexport const get = () => b;`,
    [`${name}2.js`]: `import { a } from './${name}1.js';\nexport const b = ${use};`,
  });
  const page = await open(context, {
    'main.js': `import './breaks1.js';\nimport './fragile2.js';\nimport './deferred1.js';`,
    ...pair('breaks', 'a'),
    ...pair('fragile', 'a'),
    ...pair('deferred', '() => a'),
    'self.js': `import './self.js';`,
  });
  for (const risk of ['breaks', 'fragile'])
    expect(await pathsOf(page, `.box.${risk}`)).toEqual([`${risk}1.js`, `${risk}2.js`]);
  const fills = await page.locator('.box .body').evaluateAll((all) => all.map((each) => getComputedStyle(each).fill));
  expect(new Set(fills).size).toBe(4);
  expect(await arrowsOf(page, '.arrow.cut')).toContain('self.js > self.js');
});

test('an arrow shows its import and the names that it carries', async (context) => {
  const page = await open(context, SHOP);
  await clickArrow(page, '.arrow[data-from="src/ui/admin.ts"]');
  const inspector = page.getByRole('region', { name: 'Selection' });
  expect(await inspector.locator('.name').allTextContents()).toEqual(['user', 'order', 'total']);
  expect(await inspector.textContent()).toContain(
    `src/ui/page.ts:2→src/core/order.tsimportsordertotalfrom'../core/order'`,
  );

  await inspector.getByRole('button', { name: 'src/ui/page.ts:2' }).click();
  expect(await pathsOf(page, '.box.selected')).toEqual(['src/ui/page.ts']);
  expect(await inspector.locator('h3').allTextContents()).toEqual([
    'Imports (1) and 1 of types only',
    'Imported by (1)',
  ]);
  await page.getByLabel('Types').check();
  expect(await arrowsOf(page, '.arrow.type')).toEqual(['src/ui/page.ts > src/core/ids.ts']);
});

test('a barrel is one stack with one cut arrow, and after the cuts its files import directly', async (context) => {
  const page = await open(context, BARREL);
  expect(await page.locator('rect.stack').count()).toBe(1);
  expect(await page.locator('.cut-mark').allTextContents()).toEqual([expect.stringMatching(/ 1$/)]);
  await page.locator('.cut-mark').click();
  expect(await page.locator('.inspector .tag.cut').count()).toBe(12);
  expect(await page.locator('.inspector .tag.cut').first().getAttribute('title')).toContain(
    'In part0.js, part1.js and 10 more',
  );

  await page.getByLabel('After the cuts').check();
  expect(await page.locator('.arrow.cut, .box.deferred').count()).toBe(0);
  expect(await arrowsOf(page, '.arrow.new')).toEqual(['part0.js > base.js']);
  expect(await page.locator('.legend').textContent()).toContain('1 implied arrow hidden');
  await page.getByLabel('All arrows').check();
  expect(await arrowsOf(page)).toContain('index.js > base.js');

  await page.getByLabel('After the cuts').uncheck();
  await page.getByRole('button', { name: 'Show the cycle' }).click();
  expect(await pathsOf(page)).toEqual(['index.js', ...PARTS.map((name) => `${name}.js`)].sort());
});

test('works by keyboard', async (context) => {
  const page = await open(context, SHOP);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate(() => document.activeElement!.getAttribute('data-path'));
  const heading = () => page.locator('.inspector h2').textContent();

  for (let stops = 0; stops < 15 && !(await focused()); stops++) await press('Tab');
  expect(await focused()).toBe('src');
  await press('Enter');
  expect(await pathsOf(page)).toEqual(['src', 'tools']);
  await press('Enter', 'f');
  await page.keyboard.type('main');
  await press('Enter');
  expect([await focused(), await heading()]).toEqual(['src/main.ts', 'src/main.ts']);
  await press('a');
  expect(await heading()).toBe('src/main.ts → 2 files in src/ui');
  await press('ArrowDown', 'Space');
  expect([await focused(), await heading()]).toEqual(['src/ui', 'src/ui']);
  await press('Escape', '/');
  await page.keyboard.type('zebra');
  expect(await page.locator('.inspector').isHidden()).toBe(true);
  expect(await page.getByRole('status').textContent()).toContain('0 of 1 finding');
  await press('Shift+Tab', 'm');
  expect(await focused()).toBe('src/ui');
});

test('zooms, drags without selecting, and fits', async (context) => {
  const page = await open(context, chainOf(40));
  const place = async () => (await box(page, 'm3.js').boundingBox())!;
  const before = await place();
  await page.mouse.move(before.x + 5, before.y + 5);
  await page.mouse.down();
  await page.mouse.move(before.x + 5, before.y - 95, { steps: 3 });
  await page.mouse.up();
  expect((await place()).y).toBeCloseTo(before.y - 100, 0);
  expect(await pathsOf(page, '.box.selected')).toEqual([]);
  await page.getByLabel('Zoom in').click();
  expect((await place()).width).toBeGreaterThan(before.width);
  await page.getByRole('button', { name: 'Fit' }).click();
  expect(await page.locator('.viewport').evaluate((view) => view.scrollHeight - view.clientHeight)).toBe(0);
});

test('a folder of thousands says what it leaves out, and any file can still be found', async (context) => {
  const page = await open(context, { ...chainOf(1600), 'm1599.js': `import './m0.js';` });
  expect(await page.locator('.box .cut-mark').allTextContents()).toEqual([expect.stringMatching(/ 1$/)]);
  expect((await page.locator('.note').allTextContents()).join()).toMatch(
    /1,500 items of 1,600 are shown.*too many to draw/,
  );
  expect(await box(page, 'm999.js').count()).toBe(0);
  await page.getByLabel('Find a file').fill('m999.js');
  await page.keyboard.press('Enter');
  expect(await pathsOf(page, '.box.selected')).toEqual(['m999.js']);
  expect(await arrowsOf(page, '.arrow.outgoing')).toEqual(['m999.js > m1000.js']);
});
