import { execFileSync } from 'node:child_process';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

export const PHONE = { viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true };
export const LAPTOP = { viewport: { width: 1280, height: 720 } };

type Point = { x: number; y: number };

/** One Chromium for the file. Each page that it opens fails its test on an exception or a foreign request. */
export function useBrowser() {
  let browser: Browser;
  /** A new page costs more than most tests, so those that need no preparation share one for each screen. */
  const spare = new Map<object, Page>();
  beforeAll(async () => {
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser.close());

  return async (
    port: number,
    screen: BrowserContextOptions = LAPTOP,
    prepare?: (page: Page) => Promise<unknown>,
  ) => {
    const page = (!prepare && spare.get(screen)) || (await browser.newPage(screen));
    await page.setViewportSize(screen.viewport!);
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
    page.on(
      'request',
      (request) => new URL(request.url()).hostname === '127.0.0.1' || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.removeAllListeners().goto('about:blank');
      if (!prepare) spare.set(screen, page);
      expect(faults).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(`http://127.0.0.1:${port}/`);
    await page.waitForSelector('main:not([inert])');
    return page;
  };
}

export function slider(page: Page, name: string): Locator {
  return page.getByRole('slider', { name, exact: true });
}

export function shown(page: Page, name: string): Promise<string | null> {
  return slider(page, name).getAttribute('aria-valuetext');
}

export async function centreOf(locator: Locator): Promise<Point> {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Where the grid's own labels say that a frequency and a gain are. */
export async function gridPoint(page: Page, hz: string, db: string): Promise<Point> {
  const line = async (text: string) =>
    (await page.locator('#grid').getByText(text, { exact: true }).boundingBox())!;
  return { x: (await line(hz)).x, y: (await line(db)).y };
}

/** Puts fingers down at the first list of points and moves them through the others. */
export async function touch(page: Page, ...path: Point[][]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  for (const [index, points] of path.entries()) {
    const touchPoints = points.map((point, id) => ({ ...point, id }));
    await session.send('Input.dispatchTouchEvent', { type: index ? 'touchMove' : 'touchStart', touchPoints });
  }
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

/** The solid curve's highest point, in pixels of the page. */
export function peakOfCurve(page: Page): Promise<Point> {
  return page.locator('#live').evaluate((path) => {
    const plot = path.parentElement!.getBoundingClientRect();
    const points = [...path.getAttribute('d')!.matchAll(/L([\d.]+) ([-\d.]+)/g)].map(([, x, y]) => [+x, +y]);
    const [x, y] = points.reduce((best, point) => (point[1] < best[1] ? point : best));
    return { x: plot.x + (plot.width * x) / 100, y: plot.y + (plot.height * y) / 100 };
  });
}
