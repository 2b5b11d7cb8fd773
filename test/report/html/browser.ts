import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, expect, type TestContext } from 'vitest';
import { launchChromium } from '../../support/chromium.js';
import { createProject, runCli, type Files } from '../../support/project.js';

/** Returns a function that opens the report on some files or a folder. Any console message, error or request then fails the test. */
export function useBrowser() {
  let browser: Browser | undefined;
  afterAll(() => browser?.close());

  return async (context: TestContext, project: Files | string, args: string[] = []) => {
    browser ??= await launchChromium(context);
    const root = typeof project === 'string' ? project : createProject(project);
    expect(runCli(root, ['--format', 'html', '--output', 'report.html', '--no-cache', ...args]).stderr).toContain(
      'Report written',
    );
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true });
    const url = pathToFileURL(path.join(root, 'report.html')).href;
    const disturbances: string[] = [];
    page.on('console', (message) => disturbances.push(message.text()));
    page.on('pageerror', (error) => disturbances.push(String(error.stack)));
    page.on('request', (request) => request.url() !== url && disturbances.push(request.url()));
    context.onTestFinished(async () => {
      await page.close();
      expect(disturbances).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const box = (page: Page, file: string) => page.locator(`.box[data-path="${file}"]`);

export const pathsOf = (page: Page, selector = '.box') =>
  page.locator(selector).evaluateAll((boxes) => boxes.map((each) => each.getAttribute('data-path')).sort());

/** Each arrow as the first import that it stands for. */
export const arrowsOf = (page: Page, selector = '.arrow') =>
  page.locator(selector).evaluateAll((arrows) => arrows.map(({ dataset }) => `${dataset.from} > ${dataset.to}`).sort());

/** With the mouse, on the line itself: the middle of a curve's bounds may be beside it. */
export async function clickArrow(page: Page, selector: string) {
  const { x, y } = await page.locator(`${selector} .line`).evaluate((line: SVGPathElement) => {
    const point = line.getPointAtLength(line.getTotalLength() / 2).matrixTransform(line.getScreenCTM()!);
    return { x: point.x, y: point.y };
  });
  await page.mouse.click(x, y);
}
