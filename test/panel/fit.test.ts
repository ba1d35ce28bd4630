import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { call, EVERY_PART, fontSizeOf, useBrowser } from './browser.js';

const open = useBrowser();
let daemon: Daemon;

beforeAll(async () => {
  daemon = await startDaemon();
  await call(daemon, 'presets/save', { name: 'Slow Train Coming' });
  await call(daemon, 'setlists/save', { name: 'Friday at the Anchor', songs: [1, 'Slow Train Coming'] });
  await call(daemon, 'setlists/use', { name: 'Friday at the Anchor', song: 2 });
  await call(daemon, 'parameters', { ...EVERY_PART, q: 7, cutoff: 12_300 });
});
afterAll(() => daemon.stop());

/** Text that leaves the screen or its button, and whatever scrolls sideways. Text that ends in "…" is cut on purpose. */
function overflows(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const root = document.querySelector('dialog[open]') ?? document.body;
    const found = [document.documentElement, root, ...root.querySelectorAll('*')]
      .filter((each) => each === document.documentElement || getComputedStyle(each).overflowX === 'auto')
      .filter((each) => each.scrollWidth > each.clientWidth + 1)
      .map((each) => `${each.tagName}#${each.id}.${each.className} scrolls sideways`);
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const [parent, range] = [texts.currentNode.parentElement!, new Range()];
      range.selectNode(texts.currentNode);
      const text = range.getBoundingClientRect();
      if (text.width === 0 || !parent.checkVisibility() || parent.closest('#plot')) continue;
      if ([parent, parent.parentElement!].some((each) => getComputedStyle(each).textOverflow === 'ellipsis'))
        continue;
      const box = parent
        .closest('button, a, label, .control, .entry, .card, .sheet, #display, main')!
        .getBoundingClientRect();
      // The box of a line is higher than its letters.
      const slack = text.height / 5;
      const isOut = text.left < Math.max(box.left, 0) - 1 || text.right > Math.min(box.right, innerWidth) + 1;
      if (isOut || text.top + slack < box.top || text.bottom - slack > box.bottom)
        found.push(range.toString());
    }
    return found;
  });
}

test.each([100, 200])('at 320 px and %i per cent text, nothing overflows', async (percent) => {
  const prepare = async (page: Page) => {
    const session = await page.context().newCDPSession(page);
    await session.send('Page.enable');
    await session.send('Page.setFontSizes', { fontSizes: { standard: 0.16 * percent } });
  };
  const page = await open(daemon, { prepare });
  await page.setViewportSize({ width: 320, height: 640 });
  expect(await fontSizeOf(page.locator('body'))).toBe(0.15 * percent);
  const found: Record<string, string[]> = {};
  const look = async (name: string) => {
    const here = await overflows(page);
    if (here.length > 0) found[name] = here;
  };
  for (const tab of await page.locator('#tabs input').all()) {
    await tab.dispatchEvent('click');
    await look(`edit ${await tab.evaluate((each) => each.parentElement!.textContent)}`);
  }
  const sheets = {
    edit: ['Add'],
    play: ['Save', 'Choose the main knobs'],
    stage: [],
    presets: ['More for Slow Train Coming'],
    setlists: ['Edit Friday at the Anchor'],
    controls: ['Learn a control', /^Cutoff/],
    setup: ['Change'],
  };
  for (const [name, buttons] of Object.entries(sheets)) {
    await page.evaluate((hash) => (location.hash = hash), name);
    await page.waitForSelector(`main[data-page=${name}]`);
    if (name === 'setup') await page.getByText('Buffer').first().waitFor();
    await look(name);
    for (const button of buttons) {
      await page.getByRole('button', { name: button, exact: true }).first().dispatchEvent('click');
      await page.locator('dialog[open]').waitFor();
      await look(`${name} ${button}`);
      await page.keyboard.press('Escape');
    }
  }
  expect(found).toEqual({});
});
