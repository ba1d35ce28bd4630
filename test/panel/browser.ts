import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import type { Daemon } from '../support/daemon.js';
import { scratchFile } from '../support/scratch.js';

export const PHONE = { viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true };
export const LAPTOP = { viewport: { width: 1280, height: 720 } };
/** The daemon takes a request that a proxy has passed on for one from another host. */
export const STRANGER = { ...PHONE, extraHTTPHeaders: { 'X-Forwarded-For': '192.0.2.7' } };

/** Settings with which the editor shows all that it has. */
export const EVERY_PART = {
  ...{
    'gate.threshold': -60,
    'sub.level': 0.5,
    drive: 6,
    response: 3,
    'filter2.routing': 2,
    'lows.level': 0.5,
  },
  ...{ 'env.depth': 2, 'trigger.depth': 1, 'lfo.depth': 1, 'steps.depth': 1, 'synth.level': 0.5 },
  ...{ 'mod1.source': 1, 'mod2.source': 2, 'mod3.source': 3, 'mod4.source': 4, 'mod1.target': 1 },
};

export type Point = { x: number; y: number };

interface Visit {
  /** The page, as the address names it. */
  at?: string;
  screen?: BrowserContextOptions;
  /** Runs before the panel loads, in a browser window that no other test sees. */
  prepare?: (page: Page) => Promise<unknown>;
}

/** One Chromium for the file. Each page that it opens fails its test on an exception or a foreign request. */
export function useBrowser() {
  let browser: Browser;
  /** A new page costs more than most tests, so those that need no preparation share one for each screen. */
  const spare = new Map<object, Page>();
  beforeAll(async () => {
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium-headless-shell'], {
      encoding: 'utf8',
    }).trim();
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser.close());

  return async ({ httpPort }: Daemon, { at = 'edit', screen = PHONE, prepare }: Visit = {}) => {
    const page = (!prepare && spare.get(screen)) || (await browser.newPage(screen));
    await page.setViewportSize(screen.viewport!);
    page.setDefaultTimeout(45_000);
    const origin = `http://127.0.0.1:${httpPort}`;
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().includes('//127.0.0.1:') || faults.push(request.url()));
    onTestFinished(async () => {
      await page.removeAllListeners().goto('about:blank');
      if (!prepare) spare.set(screen, page);
      expect(faults).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(`${origin}/#${at}`);
    await page.waitForSelector('main:not([inert])');
    return page;
  };
}

/** Calls the daemon's API as a script would, and throws its refusals. Without fields it is a GET. */
export async function call({ httpPort }: Daemon, route: string, fields?: object) {
  const request = fields && { method: 'POST', body: JSON.stringify(fields) };
  const response = await fetch(`http://127.0.0.1:${httpPort}/api/${route}`, request);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** As `expect`, for what comes true a little later. */
export function eventually<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: 45_000, interval: 20 });
}

/** The dialog on top if one is open, since nothing else can then be reached. */
function reachable(page: Page): Locator {
  return page.locator('dialog[open], body:not(:has(dialog[open]))').last();
}

export function button(page: Page, name: string | RegExp): Locator {
  return reachable(page).getByRole('button', { name, exact: true });
}

let lastTap = { x: -100, y: -100, timeMs: 0 };

/** Taps these buttons, one after the other. Two at one place are far enough apart in time to be no double tap. */
export async function press(page: Page, ...names: (string | RegExp)[]): Promise<void> {
  for (const name of names) {
    await button(page, name).scrollIntoViewIfNeeded();
    const { x, y } = await centreOf(button(page, name));
    if (Math.hypot(x - lastTap.x, y - lastTap.y) < 40) await sleep(lastTap.timeMs + 420 - Date.now());
    await button(page, name).tap();
    lastTap = { x, y, timeMs: Date.now() };
  }
}

export function field(page: Page, name: string): Locator {
  return reachable(page).getByLabel(name, { exact: true });
}

/** Waits until this can be read. */
export function see(page: Page, text: string | RegExp): Promise<void> {
  return page.getByText(text).filter({ visible: true }).first().waitFor();
}

/** Taps a button, and returns the file that the browser then saves. */
export async function downloadWith(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
}

/** Taps a button, and answers the browser's file chooser. */
export async function uploadWith(
  page: Page,
  name: string,
  file: { name: string; text: string },
): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, name)]);
  await chooser.setFiles(scratchFile(file.name, file.text));
}

/** The height of an element's letters, in pixels. */
export function fontSizeOf(locator: Locator): Promise<number> {
  return locator.evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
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

/** The points of a line on the plot, in pixels of the page. */
export function pointsOf(page: Page, id: string): Promise<Point[]> {
  return page.locator(id).evaluate((path) => {
    const plot = path.parentElement!.getBoundingClientRect();
    return [...path.getAttribute('d')!.matchAll(/L([\d.]+) ([-\d.]+)/g)].map(([, x, y]) => ({
      x: plot.x + (plot.width * +x) / 100,
      y: plot.y + (plot.height * +y) / 100,
    }));
  });
}

/** The highest of them. */
export async function peakOf(page: Page, id = '#live'): Promise<Point> {
  return (await pointsOf(page, id)).reduce((best, point) => (point.y < best.y ? point : best));
}

/** Restores a backup with these presets in it, numbered from 200. */
export function restoreWith(daemon: Daemon, backup: object, presets: { name: string }[]) {
  const numbers = Object.fromEntries(presets.map(({ name }, index) => [name, 200 + index]));
  return call(daemon, 'restore', { ...backup, presets, numbers });
}
