/** One slip of a finger destroys nothing, and a command acts on what the player saw. */

import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { run } from '../support/process.js';
import {
  button,
  call,
  centreOf,
  eventually,
  field,
  press,
  restoreWith,
  see,
  shown,
  slider,
  useBrowser,
} from './browser.js';

const open = useBrowser();
let daemon: Daemon;
let fresh: object;

const names = async () => (await daemon.status()).presets.map(({ name }) => name);
const songs = async () => (await daemon.status()).setlists[0]?.songs.map(({ number }) => number);

/** Its taps are 150 ms apart by their own time, however long the page takes over the first. */
async function doubleTap(page: Page, target: Locator, between: () => Promise<unknown>) {
  const [session, point] = [await page.context().newCDPSession(page), await centreOf(target)];
  const start = Date.now() / 1000;
  const tap = async (timestamp: number) => {
    await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [point], timestamp });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [], timestamp });
  };
  await tap(start);
  await between();
  await tap(start + 0.15);
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 50))));
}

beforeAll(async () => {
  daemon = await startDaemon();
  fresh = await call(daemon, 'backup');
});
beforeEach(async () => {
  await call(daemon, 'restore', fresh);
  await call(daemon, 'presets/recall', { name: 1 });
});
afterAll(() => daemon.stop());

test('the notice covers no button on the Play page, and has none of its own', async () => {
  const page = await open(daemon);
  await page.getByRole('radio', { name: 'Pedal' }).tap();
  await press(page, 'Save');
  await field(page, 'Name').fill('Verse');
  await press(page, 'Save');
  const notice = (await page.locator('#toast p').boundingBox())!;
  expect(await page.locator('#toast button').count()).toBe(0);
  const buttons = await page
    .locator('button, input')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  expect(buttons.length).toBeGreaterThan(15);
  expect(buttons.filter(({ top, bottom }) => top < notice.y + notice.height && bottom > notice.y)).toEqual(
    [],
  );
});

test('Redo is there on a phone for as long as there is something to redo', async () => {
  await call(daemon, 'parameters', { cutoff: 777 });
  await call(daemon, 'undo', {});
  const page = await open(daemon);
  await press(page, /^Redo /);
  await eventually(() => shown(page, 'Cutoff')).toBe('777 Hz');
});

test('undo of a knob keeps the heel that was just set', async () => {
  const page = await open(daemon);
  await page.getByRole('radio', { name: 'Pedal' }).tap();
  await press(page, 'Set heel');
  await see(page, 'The heel is set');
  await slider(page, 'Resonance').press('End');
  await press(page, 'Undo the change to Resonance');
  await see(page, 'Undid');
  await slider(page, 'Cutoff').press('End');
  await page.locator('#hint').getByRole('button', { name: 'Set toe' }).tap();
  await eventually(async () => Object.keys((await daemon.status()).sweep)).toEqual(['cutoff']);
});

describe('the second tap of a double tap', () => {
  test('does not press what the first one opened', async () => {
    for (const to of 'ABCDEF') await call(daemon, 'presets/copy', { name: 1, to });
    await call(daemon, 'presets/recall', { name: 'F' });
    const page = await open(daemon, { at: 'presets' });
    await press(page, 'More for F');
    const { y } = await centreOf(button(page, 'Delete'));
    await press(page, 'Close');
    // Brings a row's button to where Delete will be.
    const more = button(page, 'More for A');
    const offPx = (await centreOf(more)).y - y;
    await page.locator('#all-presets .scroller').evaluate((list, px) => list.scrollBy(0, px), offPx);
    expect(Math.abs((await centreOf(more)).y - y)).toBeLessThan(20);
    await doubleTap(page, more, () => button(page, 'Delete').waitFor());
    expect(await names()).toContain('A');
    await press(page, 'Delete');
    await eventually(names).not.toContain('A');
  });

  test('does not remove the song that has moved up, and still counts on a button that stays', async () => {
    await call(daemon, 'setlists/save', { name: 'Friday', songs: [1, 2, 3] });
    const page = await open(daemon, { at: 'setlists' });
    await press(page, 'Edit Friday');
    const remove = button(page, 'Remove synth-low-pass');
    await doubleTap(page, remove, () => remove.waitFor({ state: 'detached' }));
    await press(page, 'Save');
    await eventually(songs).toEqual([2, 3]);
    await doubleTap(page, button(page, 'Next preset'), () => see(page, 'No. 2'));
    await see(page, 'No. 3');
  });
});

test('an unsaved set list outlasts ✕, Back and a reload, until it is saved or discarded', async () => {
  const page = await open(daemon, { at: 'presets' });
  await page.getByRole('link', { name: 'Set lists' }).tap();
  await press(page, 'New set list');
  await field(page, 'Name').fill('Friday');
  await press(page, 'Add songs', /^2 /, 'Done: 1 song', 'Close', /^Friday 1 song/, 'Add songs', /^3 /);
  await see(page, 'Done: 2 songs');
  await page.goBack();
  await page.reload();
  await page.getByRole('link', { name: 'Set lists' }).tap();
  await press(page, /^Friday 2 songs.*Not saved/, 'Save');
  await eventually(songs).toEqual([2, 3]);

  await press(page, 'Edit Friday', 'Remove auto-wah', 'Close');
  await see(page, 'Not saved');
  await press(page, 'Edit Friday', 'Discard changes', 'Discard');
  await eventually(() => page.getByText('Not saved').count()).toBe(0);
  expect(await songs()).toEqual([2, 3]);
});

test('a set list that only the disk refused is not blamed on another phone', async () => {
  await call(daemon, 'setlists/save', { name: 'Friday', songs: [2, 3] });
  const page = await open(daemon, { at: 'presets' });
  await page.getByRole('link', { name: 'Set lists' }).tap();
  await page.route(
    '**/api/setlists/save*',
    async (route) =>
      route.fulfill({ response: await route.fetch(), status: 507, json: { error: 'The disk is full.' } }),
    { times: 1 },
  );
  await press(page, 'Edit Friday', 'Remove auto-wah', 'Save');
  await see(page, 'The disk is full.');
  await eventually(() => page.locator('dialog[open]').count()).toBe(0);
  expect(await songs()).toEqual([3]);
});

describe('after a change from elsewhere', () => {
  test('an open sheet does not write into the new preset', async () => {
    const page = await open(daemon);
    await page.getByRole('radio', { name: 'Pedal' }).tap();
    for (const [opener, submit, name] of [
      ['[data-name=cutoff]', 'Set', 2],
      ['button.sweep', 'Apply', 3],
    ] as const) {
      await page.locator(opener).first().tap();
      await button(page, submit).waitFor();
      await call(daemon, 'presets/recall', { name });
      await press(page, submit);
      await see(page, 'nothing was changed');
      await press(page, 'Close');
    }
  });

  test('Replace does not store the other sound under the first name', async () => {
    await call(daemon, 'parameters', { cutoff: 777 });
    await call(daemon, 'presets/save', { name: 'Verse' });
    const page = await open(daemon);
    await press(page, 'Save');
    await call(daemon, 'presets/recall', { name: 2 });
    await see(page, 'Another sound is playing now');
    await press(page, 'Replace');
    await see(page, 'nothing was changed');
    await call(daemon, 'presets/recall', { name: 'Verse' });
    expect((await daemon.status()).parameters.cutoff).toBe(777);
  });

  test.each(['#plot', '[data-name=cutoff]'])(
    'a drag of %s does not carry on into the new preset',
    async (what) => {
      const page = await open(daemon);
      const { x, y } = await centreOf(page.locator(what).first());
      await page.mouse.move(x, y - 10);
      await page.mouse.down();
      await page.mouse.move(x + 20, y - 10);
      await see(page, 'Edited');
      await call(daemon, 'presets/recall', { name: 2 });
      await page.mouse.move(x + 60, y - 10, { steps: 5 });
      await page.mouse.up();
      // It goes the same way, so it arrives after the drag.
      await page.getByRole('switch', { name: 'Tuner' }).press('Enter');
      await eventually(async () => (await daemon.status()).parameters.tuner).toBe(1);
      expect((await daemon.status()).preset).toMatchObject({ number: 2, edited: false });
      await call(daemon, 'parameters', { tuner: 0 });
    },
  );

  test('a set list is overwritten only by a player who has been told', async () => {
    await call(daemon, 'setlists/save', { name: 'Friday', songs: [1, 2] });
    const page = await open(daemon, { at: 'setlists' });
    await press(page, 'Edit Friday', 'Remove auto-wah');
    await call(daemon, 'setlists/save', { name: 'Friday', songs: [1, 2, 3] });
    await press(page, 'Save');
    await see(page, 'so it was left as it is');
    expect(await songs()).toEqual([1, 2, 3]);
    await press(page, 'Keep mine', 'Save');
    await eventually(songs).toEqual([1]);
  });
});

test('a save that does not reach the disk is not called saved, and the fault shows until one does', async () => {
  const limit = (bytes: string) => run('prlimit', ['--pid', `${daemon.pid}`, `--fsize=${bytes}:`]);
  const page = await open(daemon);
  await limit('10');
  await press(page, 'Hide this hint', 'Save', 'Replace');
  await page.locator('dialog').getByText("Not saved: the pedal's storage").waitFor();
  await press(page, 'Close');
  await see(page, 'only until the pedal is switched off');
  await limit('unlimited');
  await eventually(() => page.getByText('Not saved').count()).toBe(0);
});

test('Share says that it leaves out unsaved edits', async () => {
  const page = await open(daemon, { at: 'presets' });
  await press(page, 'More for synth-low-pass');
  expect(await page.getByText('unsaved edits').count()).toBe(0);
  await call(daemon, 'parameters', { q: 9 });
  await see(page, 'leaves out your unsaved edits');
});

test('long lists follow the preset and the song that play, and a search puts an exact match first', async () => {
  const presets = Array.from({ length: 60 }, (_, at) => ({
    name: at < 59 ? `Wah ${at}` : 'Wah',
    values: {},
  }));
  await restoreWith(daemon, fresh, presets);
  await call(daemon, 'setlists/save', { name: 'Friday', songs: presets.map(({ name }) => name) });
  const page = await open(daemon, { at: 'presets' });
  const isInView = () =>
    page.locator('.entry[aria-current=true]:visible').evaluate((row) => {
      const { x, y, height } = row.getBoundingClientRect();
      return row.contains(document.elementFromPoint(x + 20, y + height / 2));
    });
  await call(daemon, 'setlists/use', { name: 'Friday', song: 50 });
  await see(page, 'Song 50/60');
  await eventually(isInView).toBe(true);
  await field(page, 'Search presets').fill('wah');
  await eventually(() => page.locator('#all-presets .entry b').first().innerText()).toBe('Wah');
  await page.getByRole('link', { name: 'Set lists' }).tap();
  await eventually(isInView).toBe(true);
});
