import type { Page } from 'playwright-core';
import { describe, expect, test, type TestContext } from 'vitest';
import { ODD_NAMES, ODD_PROJECT } from '../diagram/samples.js';
import { arrowsOf, box, isInView, pathsOf, useBrowser } from './browser.js';
import { MATHS, PARTS, UI, WORKSPACE } from './workspace.js';

const openReport = useBrowser();
const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 390, height: 720 };

const press = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
const places = (page: Page) => page.locator('.finding summary .place').allTextContents();
const rule = (page: Page) => page.getByLabel('Rule', { exact: true });
const picker = (page: Page) => page.getByLabel('What the map shows');
const mark = (page: Page, rank: number) => page.locator('.cut-mark', { hasText: new RegExp(` ${rank}$`) });
const tags = (page: Page) => page.locator('.inspector header .tag').allTextContents();

/** A wide window has tabs only beside a cycle. */
async function turnTo(page: Page, pane: 'map' | 'findings') {
  const tab = page.locator('.tabs button').nth(pane === 'map' ? 0 : 1);
  if (await tab.isVisible()) await tab.click();
}

async function find(page: Page, text: string) {
  await turnTo(page, 'map');
  await page.getByLabel('Find a file').fill(text);
  await page.keyboard.press('Enter');
}

async function unfold(page: Page, text: string) {
  await turnTo(page, 'findings');
  const card = page.locator('.finding', { has: page.locator('summary', { hasText: text }) });
  if ((await card.getAttribute('open')) === null) await card.locator('summary').click();
  return card;
}

async function showLargeCycle(page: Page) {
  await (await unfold(page, '45 files load each other')).getByRole('button', { name: 'Show the cycle' }).click();
}

/** Every control's value, and all that is drawn. */
const viewOf = (page: Page) =>
  page.evaluate(() => {
    const all = (selector: string) => [...document.querySelectorAll<HTMLInputElement>(selector)];
    return {
      controls: all('input, select').map(({ type, checked, value }) => (type === 'checkbox' ? checked : value)),
      map: all('.box, .arrow').map(({ dataset, classList }) => [
        dataset.path ?? dataset.from,
        [...classList].filter((name) => name !== 'lit').sort(),
      ]),
      text: all('.toolbar, .legend, .inspector, .plan, .findings').map(({ innerText }) => innerText),
      unfolded: all('.finding[open] .message').map(({ textContent }) => textContent),
    };
  });

describe.for([
  { name: 'on a desktop', size: DESKTOP },
  { name: 'on a phone', size: PHONE },
])('$name', ({ size }) => {
  const open = (context: TestContext) => openReport(context, WORKSPACE, [], size);

  test('Back undoes one move on the map', async (context) => {
    const page = await open(context);
    for (const path of ['packages/core', 'packages/core/src', 'packages/core/src/a.ts']) await box(page, path).click();
    await page.goBack();
    expect(await pathsOf(page, '.box.selected')).toEqual([]);
    expect(await isInView(box(page, 'packages/core/src'))).toBe(true);
    expect(await pathsOf(page, '.box.open')).toEqual(['packages', 'packages/core', 'packages/core/src']);
    await page.goBack();
    expect(await pathsOf(page, '.box.open')).toEqual(['packages', 'packages/core']);
  });

  test('the address brings the view back, after a reload and in another tab', async (context) => {
    const page = await open(context);
    await find(page, 'maths.ts');
    await turnTo(page, 'findings');
    await rule(page).selectOption('static-only-class');
    await unfold(page, 'Format');
    await turnTo(page, 'map');
    const view = await viewOf(page);
    await page.reload();
    expect(await viewOf(page)).toEqual(view);
    expect(await isInView(box(page, MATHS))).toBe(true);

    await picker(page).selectOption({ label: '@shop/user-interface: 45 files at app.ts' });
    await mark(page, 1).first().click();
    const ofArrow = await viewOf(page);
    expect(await page.locator('.inspector h2').textContent()).toContain(`→ ${UI}/app.ts`);
    const other = await page.context().browser()!.newPage({ viewport: size, offline: true });
    context.onTestFinished(() => other.close());
    await other.goto(page.url());
    expect(await viewOf(other)).toEqual(ofArrow);
  });

  test('controls and content go back and forward together', async (context) => {
    const page = await open(context);
    const first = await viewOf(page);
    await page.getByLabel('After the cuts').check();
    const after = await viewOf(page);
    await turnTo(page, 'findings');
    await rule(page).selectOption('static-only-class');
    const byRule = await viewOf(page);
    await page.getByLabel('Search findings').pressSequentially('maths');
    expect(await places(page)).toEqual([`${MATHS}:1`]);
    const searched = await viewOf(page);

    await page.goBack();
    expect(await viewOf(page)).toEqual(byRule);
    await page.goBack();
    if (size === PHONE) await page.goBack();
    expect(await viewOf(page)).toEqual(after);
    await page.goBack();
    expect(await viewOf(page)).toEqual(first);
    expect(after.map).not.toEqual(first.map);
    for (let moves = size === PHONE ? 4 : 3; moves > 0; moves--) await page.goForward();
    expect(await viewOf(page)).toEqual(searched);
  });

  test('what a button or key leads to comes into view', async (context) => {
    const page = await open(context);
    await (await unfold(page, 'Maths')).getByRole('button', { name: 'Show on the map' }).click();
    expect(await isInView(box(page, MATHS))).toBe(true);
    await press(page, 'show 1 finding');
    expect(await isInView(page.locator('.finding summary'))).toBe(true);
    await page.keyboard.press('m');
    expect(await isInView(page.locator('.box:focus'))).toBe(true);

    await find(page, 'app.ts');
    expect(await isInView(page.locator('.inspector .imports li').nth(2))).toBe(true);
    expect(await isInView(box(page, `${UI}/app.ts`))).toBe(true);
  });

  test('a large cycle opens on its first step, with the command that makes it', async (context) => {
    const page = await open(context);
    await showLargeCycle(page);
    const command = page.locator('.plan .command');
    for (const part of [mark(page, 1), box(page, `${UI}/app.ts`), page.locator('[aria-current]'), command]) {
      expect(await isInView(part)).toBe(true);
    }
    expect(await page.locator('[aria-current]').textContent()).toMatch(/Step 1.*42 imports.*Move theme/);
    const id = new URLSearchParams(page.url().split('#')[1]).get('step');
    expect(await command.textContent()).toBe(`archlint --fix --step ${id}`);
    await page.locator('.plan .imports button').first().click();
    expect(await isInView(page.locator('.box.selected'))).toBe(true);
  });

  test('each step is marked with its rank, and the map can be seen as it would be afterwards', async (context) => {
    const page = await open(context);
    await showLargeCycle(page);
    for (const rank of [3, 2]) {
      await press(page, new RegExp(`Step ${rank}`));
      expect(await isInView(mark(page, rank))).toBe(true);
      expect(await arrowsOf(page, '.arrow.cut')).toEqual([expect.stringMatching(/(menu|dialog)-item.ts > .*\1.ts/)]);
    }
    await page.getByLabel('Whole cycle').check();
    expect(await pathsOf(page)).toHaveLength(PARTS.length + 5);
    expect([await isInView(mark(page, 2)), await mark(page, 3).count()]).toEqual([true, 1]);

    await page.getByLabel('After step 2').check();
    expect(await page.locator('.cut-mark').allTextContents()).toEqual([expect.stringMatching(/ 3$/)]);
    expect(await pathsOf(page, '.box.deferred')).toHaveLength(2);
    expect(await pathsOf(page, '.box.new')).toEqual([expect.stringMatching(/width/i), `${UI}/theme.ts`]);
    expect(await arrowsOf(page, '.arrow.new')).toContain(`${UI}/menu.ts > ${UI}/theme.ts`);
    await press(page, /The whole plan/);
    expect(await page.locator('.box.deferred, .cut-mark').count()).toBe(0);
  });

  test('a freed file has no tag of its cycle', async (context) => {
    const page = await open(context);
    await find(page, 'src/a.ts');
    expect(await tags(page)).toEqual(expect.arrayContaining(['in a breaks cycle of 2 files', 'fails if loaded first']));
    await page.getByLabel('After the cuts').check();
    expect((await tags(page)).filter((tag) => !tag.startsWith('show'))).toEqual(['freed by step 1']);
  });

  test('badges, links, menus and the list count alike', async (context) => {
    const page = await open(context);
    await turnTo(page, 'findings');
    await rule(page).selectOption('circular-import');
    expect(await page.getByLabel('Severity').locator('option').allTextContents()).toEqual([
      'Any severity',
      'error (2)',
      'warning (0)',
    ]);
    await find(page, 'maths.ts');
    await press(page, 'show 1 finding');
    expect([await places(page), await rule(page).inputValue()]).toEqual([[`${MATHS}:1`], '']);
    expect(await rule(page).locator('option').allTextContents()).toContain('static-only-class (1)');

    await find(page, 'packages/ui');
    const badge = await box(page, 'packages/ui').locator('.badge').textContent();
    await press(page, `show ${badge} findings`);
    expect(await places(page)).toHaveLength(Number(badge));
  });

  test('a package cycle is in the header and the menu, and shows its packages', async (context) => {
    const page = await open(context);
    expect(await page.locator('.figures li').allTextContents()).toContain('1 package cycle');
    await (await unfold(page, 'package-cycle')).getByRole('button', { name: 'Show on the map' }).click();
    expect(await pathsOf(page)).toEqual(['packages/core', 'packages/ui']);
    for (const path of await pathsOf(page)) expect(await isInView(box(page, path!))).toBe(true);
    expect(await picker(page).locator(':checked').textContent()).toBe('@shop/core ⇄ @shop/user-interface');
    expect(await page.locator('.plan .imports li').count()).toBe(1);
  });

  test('finds what people paste', async (context) => {
    const page = await open(context);
    const wanted = {
      '@shop/core': 'packages/core',
      './a.ts': 'packages/core/src/a.ts',
      'b.ts:444': 'packages/core/src/b.ts',
      '../tools/maths.js': MATHS,
      '@shop/core/src/view': 'packages/core/src/view.ts',
      'C:\\mono\\packages\\core\\build.ts:3:1': 'packages/core/build.ts',
    };
    for (const [text, path] of Object.entries(wanted)) {
      await find(page, text);
      expect(await pathsOf(page, '.box.selected')).toEqual([path]);
    }
    await turnTo(page, 'findings');
    await page.getByLabel('Search findings').fill('ReferenceError ./b.ts:2');
    expect(await page.locator('.finding .rule').allTextContents()).toContain('circular-import');
  });
});

test('no label is cut off at 1280 px', async (context) => {
  const page = await openReport(context, WORKSPACE, [], DESKTOP);
  const tooNarrow = await page.locator('select').evaluateAll((menus: HTMLSelectElement[]) =>
    menus.flatMap((menu) => {
      const ruler = document.createElement('canvas').getContext('2d')!;
      ruler.font = getComputedStyle(menu).font;
      const arrow = 20;
      return [...menu.options]
        .map(({ text }) => text)
        .filter((text) => ruler.measureText(text).width + arrow > menu.clientWidth);
    }),
  );
  expect(tooNarrow).toEqual([]);
});

test('every colour on the map is in the legend', async (context) => {
  const page = await openReport(context, WORKSPACE, [], DESKTOP);
  await page.mouse.move(0, 0);
  const unexplained = () =>
    page.evaluate(() => {
      const colours = (selector: string, ...properties: string[]) =>
        [...document.querySelectorAll(selector)].flatMap((element) =>
          properties.map((property) => getComputedStyle(element).getPropertyValue(property)),
        );
      const explained = colours('.legend i', 'border-top-color', 'background-color');
      const used = [
        ...colours('.arrow:not(.lit) .line', 'stroke'),
        ...colours('.badge rect, .box:is(.breaks, .fragile, .deferred, .new):not(.open) .body', 'fill'),
      ];
      return used.length === 0 ? ['nothing is drawn'] : used.filter((colour) => !explained.includes(colour));
    });
  expect(await unexplained()).toEqual([]);
  await find(page, 'menu.ts');
  await page.getByLabel('After the cuts').check();
  expect(await page.locator('.legend').textContent()).toMatch(/from the selection.*to the selection.*new file/);
  expect(await unexplained()).toEqual([]);
});

test('a stale or garbled address keeps what it can, and its text stays text', async (context) => {
  const page = await openReport(context, WORKSPACE, [], DESKTOP);
  const [url, first] = [page.url(), await viewOf(page)];
  const stale = 'cycle=0&step=0&open=gone&select=gone.ts&from=packages&rule=gone&in=__proto__&unfold=0&whole=1';
  for (const fragment of [stale, '%E0%A4%A&&=&after=maybe', `select=${UI}/theme.ts&open=${MATHS}`]) {
    await page.goto(`${url}#${fragment}`);
    expect(await viewOf(page)).toEqual(first);
  }
  await page.goto(`${url}#cycle=0&select=${MATHS}&search=${encodeURIComponent('<img src=x>')}`);
  expect(await pathsOf(page, '.box.selected')).toEqual([MATHS]);
  expect(await page.getByLabel('Search findings').inputValue()).toBe('<img src=x>');
  expect(await page.locator('img').count()).toBe(0);
  await press(page, 'Reset');
  expect(await viewOf(page)).toEqual(first);
});

test('an address can name any file', async (context) => {
  const page = await openReport(context, ODD_PROJECT);
  const name = ODD_NAMES.find((each) => each.includes('&'))!;
  await page.locator('.box', { hasText: name }).click();
  await page.reload();
  expect(await page.locator('.inspector h2').textContent()).toBe(name);
});
