import { expect, test } from 'vitest';
import { createProject, runCli, writeFiles } from '../../support/project.js';
import { ODD_NAMES, ODD_PROJECT, SHOP, shownAs } from '../diagram/samples.js';
import { pathsOf, useBrowser } from './browser.js';

const open = useBrowser();
const ONLY = ['--only', 'circular-import,static-only-class'];
const staticClass = (name: string) => `export class ${name} {\n  static run() {}\n}`;
const PROJECT = { ...SHOP, 'src/ui/format.ts': staticClass('Format'), 'tools/maths.ts': staticClass('Maths') };

test('search and filters narrow the findings', async (context) => {
  const page = await open(context, PROJECT, ONLY);
  const places = () => page.locator('.finding summary .place').allTextContents();
  expect(await places()).toEqual(['src/core/user.ts:1', 'src/ui/format.ts:1', 'tools/maths.ts:1']);

  await page.getByLabel('Search findings').fill('STATIC maths');
  expect(await places()).toEqual(['tools/maths.ts:1']);
  await page.getByLabel('Severity').selectOption('error');
  expect(await page.locator('.empty').textContent()).toBe('No finding matches.');
  await page.getByRole('button', { name: 'Clear' }).click();
  await page.getByLabel('Rule', { exact: true }).selectOption('static-only-class');
  expect(await places()).toEqual(['src/ui/format.ts:1', 'tools/maths.ts:1']);

  await page.locator('.box[data-path="tools"]').click({ modifiers: ['Shift'] });
  await page.getByRole('button', { name: 'show 1 finding' }).click();
  expect(await places()).toEqual(['tools/maths.ts:1']);
});

test('a finding opens to its code and suggestions, and leads to the map', async (context) => {
  const page = await open(context, PROJECT, ONLY);
  const card = page.locator('.finding', { hasText: 'Maths' });
  await card.locator('summary').click();
  expect(await card.locator('mark').textContent()).toBe('Maths');
  expect(await card.locator('.line').allTextContents()).toEqual(staticClass('Maths').split('\n'));
  expect(await card.locator('.suggestions').textContent()).toContain('run');
  await card.getByRole('button', { name: 'Show on the map' }).click();
  expect(await pathsOf(page, '.box.selected')).toEqual(['tools/maths.ts']);
});

test('a long list is drawn in parts, and searched whole', async (context) => {
  const classes = Array.from({ length: 100 }, (_, index) => staticClass(`Tool${index}`));
  const page = await open(context, { 'tools.js': classes.join('\n') }, ONLY);
  expect(await page.locator('.finding').count()).toBe(60);
  await page.getByLabel('Search findings').fill('Tool99');
  expect(await page.locator('.finding').count()).toBe(1);
  await page.getByLabel('Search findings').fill('');
  await page.getByRole('button', { name: 'Show 40 more' }).click();
  expect(await page.locator('.finding').count()).toBe(100);
});

test('a narrowed report keeps the whole map, and shows problems', async (context) => {
  const page = await open(context, { ...SHOP, 'tools/seed.ts': `import './gone';` }, ['tools']);
  expect(await pathsOf(page)).toContain('src/main.ts');
  expect(await page.locator('.box.deferred, .finding').count()).toBe(0);
  await page.getByText('The analysis is incomplete: 1 problem').click();
  expect(await page.locator('.problems li').innerText()).toContain('Cannot find "./gone".');
});

test("shows a plugin's rule like any other", async (context) => {
  const page = await open(context, {
    'archlint.config.json': { plugins: ['./rules.js'] },
    'rules.js': `export default [{ name: 'no-seeds', description: 'Seeds belong elsewhere.', severity: 'error',
      check: () => [{ file: 'seed.js', message: 'A seed.', suggestion: 'Move it.' }] }];`,
    'seed.js': 'export {};',
  });
  await page.getByLabel('Rule', { exact: true }).selectOption('no-seeds');
  expect(await page.locator('.finding').textContent()).toMatch(/A seed\..*Move it\..*Seeds belong elsewhere\./);
  expect(await pathsOf(page, '.box:has(.badge.error)')).toEqual(['seed.js']);
});

test('says what a baseline leaves out', async (context) => {
  const root = createProject(SHOP);
  runCli(root, ['baseline']);
  writeFiles(root, { 'tools/maths.ts': staticClass('Maths') });
  const page = await open(context, root);
  expect(await page.locator('.figures li').allTextContents()).toEqual(['8 files', '0 new errors', '1 new warning']);
  expect(await page.locator('.only-new').textContent()).toContain('The baseline accepts 1 finding.');
});

test('file names and source text stay text', async (context) => {
  const title = '</title><i>x</i> &amp;';
  const page = await open(context, { ...ODD_PROJECT, 'package.json': { name: title, type: 'module' } }, ONLY);
  expect(await page.title()).toBe(`${title} · archlint`);
  const places = await page.locator('.finding summary .place').allTextContents();
  expect(places.sort()).toEqual(ODD_NAMES.map((name) => `${shownAs(name)}:2`).sort());
  const titles = await page.locator('.box.file .title').allTextContents();
  expect(titles).toEqual(expect.arrayContaining(ODD_NAMES.filter((name) => !name.includes('/')).map(shownAs)));
  expect(await page.locator('pre').textContent()).toContain(`'</script><b>'`);
  await page.locator('.box[data-path="hub.js"]').click();
  expect(await page.locator('.imports li').count()).toBe(ODD_NAMES.length);
  expect(await page.locator('img, b, h1 i').count()).toBe(0);
  expect(await page.locator('script').count()).toBe(2);
});

test('follows the system theme until the button is pressed', async (context) => {
  const page = await open(context, SHOP);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  await page.getByRole('button', { name: 'Light theme' }).click();
  expect(await background()).toBe(light);
});
