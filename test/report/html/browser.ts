import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, expect, type TestContext } from 'vitest';
import { getOrCreate } from '../../../src/base/collections.js';
import { launchChromium } from '../../support/chromium.js';
import { createProject, runCli, type Files } from '../../support/project.js';

/** Returns a function that opens the report on some files or a folder. Any console message, error or request then fails the test. */
export function useBrowser() {
  let browser: Browser | undefined;
  afterAll(() => browser?.close());

  const reports = new Map<string, string>();

  return async (
    context: TestContext,
    project: Files | string,
    args: string[] = [],
    viewport = { width: 1400, height: 900 },
  ) => {
    browser ??= await launchChromium(context);
    const key = JSON.stringify([project, args]);
    const report = getOrCreate(reports, key, () => {
      const root = typeof project === 'string' ? project : createProject(project);
      const { stderr } = runCli(root, ['--format', 'html', '--output', 'report.html', '--no-cache', ...args]);
      expect(stderr).toContain('Report written');
      return fs.readFileSync(path.join(root, 'report.html'), 'utf8');
    });
    const root = createProject({ 'report.html': report });
    const page = await browser.newPage({ viewport, offline: true });
    const url = pathToFileURL(path.join(root, 'report.html')).href;
    const disturbances: string[] = [];
    page.on('console', (message) => disturbances.push(message.text()));
    page.on('pageerror', (error) => disturbances.push(String(error.stack)));
    page.on('request', (request) => request.url().split('#')[0] !== url && disturbances.push(request.url()));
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

/** Whether it lies wholly in the window and in each box that scrolls it, and is not hidden. Asking scrolls nothing. */
export const isInView = (target: Locator) =>
  target.first().evaluate(
    (element) =>
      new Promise<boolean>((resolve) => {
        const isShown = element.checkVisibility({ checkVisibilityCSS: true });
        new IntersectionObserver(([entry]) => resolve(isShown && entry!.intersectionRatio > 0.98)).observe(element);
      }),
  );

/** With the mouse, on the line itself: the middle of a curve's bounds may be beside it. */
export async function clickArrow(page: Page, selector: string) {
  const { x, y } = await page.locator(`${selector} .line`).evaluate((line: SVGPathElement) => {
    const point = line.getPointAtLength(line.getTotalLength() / 2).matrixTransform(line.getScreenCTM()!);
    return { x: point.x, y: point.y };
  });
  await page.mouse.click(x, y);
}
