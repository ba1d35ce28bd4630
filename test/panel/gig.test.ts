import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { until } from '../support/until.js';
import {
  button,
  call,
  centreOf,
  downloadWith,
  eventually,
  field,
  fontSizeOf,
  PHONE,
  press,
  restoreWith,
  see,
  shown,
  slider,
  touch,
  uploadWith,
  useBrowser,
} from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const LONGEST = 'W'.repeat(40);

const open = useBrowser();
let daemon: Daemon;
let fresh: object;

const saved = async () =>
  Object.fromEntries(
    (await daemon.status()).presets.flatMap(({ name, number, source }) =>
      source === 'saved' ? [[name, number]] : [],
    ),
  );
const playing = async () => (await daemon.status()).preset?.name;
const copy = async (...names: string[]) => {
  for (const to of names) await call(daemon, 'presets/copy', { name: 'auto-wah', to });
};
const entry = (name: string) => new RegExp(`^\\d+ ${name}( |$)`);

async function answer(page: Page, label: string, text: string, verb: string) {
  await field(page, label).fill(text);
  await press(page, verb);
}

beforeAll(async () => {
  daemon = await startDaemon();
  fresh = await call(daemon, 'backup');
});
beforeEach(async () => void (await call(daemon, 'restore', fresh)));
afterAll(() => daemon.stop());

describe('presets', () => {
  test('one is chosen, stepped from, edited and saved, and its name stays text', async () => {
    const page = await open(daemon);
    const bar = async () => (await page.locator('#preset').innerText()).replace(/\s+/g, ' ');
    await page.locator('#preset').tap();
    await press(page, entry('synth-low-pass'));
    await eventually(bar).toBe('synth-low-pass No. 1');
    await press(page, 'Next preset');
    await eventually(bar).toBe('auto-wah No. 2');
    await slider(page, 'Cutoff').press('End');
    await eventually(bar).toBe('auto-wah No. 2 Edited');

    await press(page, 'Save');
    await field(page, 'Name').fill('Pedal Wah');
    await see(page, 'Replaces preset 3');
    await answer(page, 'Name', 'next', 'Save');
    await see(page, 'Choose another name');
    await answer(page, 'Name', MARKUP, 'Save');
    await eventually(bar).toBe(`${MARKUP} No. 9`);
    expect(await page.locator('img').count()).toBe(0);
  });

  test('the longest name leaves the unsaved mark whole on the smallest phone', async () => {
    await call(daemon, 'presets/save', { name: LONGEST });
    await call(daemon, 'presets/renumber', { name: LONGEST, number: 16_384 });
    await call(daemon, 'parameters', { q: 7 });
    const page = await open(daemon);
    await page.setViewportSize({ width: 320, height: 548 });
    const [mark, bar] = [
      await page.getByText('Edited').boundingBox(),
      await page.locator('#preset').boundingBox(),
    ];
    expect(mark!.width).toBeGreaterThan(35);
    expect(mark!.x).toBeGreaterThan(bar!.x);
    expect(mark!.x + mark!.width).toBeLessThan(bar!.x + bar!.width);
    expect(bar!.x + bar!.width).toBeLessThan((await button(page, 'Next preset').boundingBox())!.x);
  });

  test('undo takes back an edit and a step away from an unsaved sound, and offers redo', async () => {
    await call(daemon, 'presets/recall', { name: 'synth-low-pass' });
    const page = await open(daemon);
    const before = await shown(page, 'Cutoff');
    await slider(page, 'Cutoff').press('End');
    await see(page, 'Edited');
    await press(page, 'Next preset');
    await see(page, 'auto-wah');
    await press(page, /^Undo /);
    await eventually(() => shown(page, 'Cutoff')).toBe('20 kHz');
    await press(page, /^Undo /);
    await eventually(() => shown(page, 'Cutoff')).toBe(before);
    await press(page, /^Redo /);
    await eventually(() => shown(page, 'Cutoff')).toBe('20 kHz');
  });

  test('one is copied, renamed, renumbered, deleted and had back, also under a name that is a number', async () => {
    const page = await open(daemon, { at: 'presets' });
    await press(page, 'More for auto-wah');
    expect(await button(page, 'Delete').isDisabled()).toBe(true);
    await press(page, 'Copy');
    await answer(page, 'Name of the copy', 'growl', 'Copy');
    await see(page, 'already called "growl"');
    await answer(page, 'Name of the copy', '1', 'Copy');
    await press(page, 'More for 1', 'Rename');
    await answer(page, 'Name', '1999', 'Rename');
    await press(page, 'More for 1999', 'Renumber');
    await field(page, 'Number').fill('3');
    await see(page, 'pedal-wah has that number, and would get 9');
    await press(page, 'Swap');
    await eventually(saved).toEqual({ 1999: 3 });

    await press(page, /^3 1999/);
    await eventually(playing).toBe('1999');
    await press(page, 'More for 1999', 'Delete');
    await eventually(saved).toEqual({});
    await press(page, /^Undo /);
    await eventually(saved).toEqual({ 1999: 3 });
  });

  test('one is shared as a file and loaded again, and a wrong file is refused', async () => {
    await call(daemon, 'parameters', { cutoff: 777 });
    await call(daemon, 'presets/save', { name: 'AC/DC' });
    const page = await open(daemon, { at: 'presets' });
    await press(page, 'More for AC/DC');
    const file = await downloadWith(page, 'Share as a file');
    expect(file.name).toBe('AC_DC.sallen-preset.json');
    await uploadWith(page, 'Load file', { name: 'notes.json', text: '{"songs": []}' });
    await see(page, 'This is not a sallen preset file');

    await call(daemon, 'presets/recall', { name: 1 });
    await uploadWith(page, 'Load file', { ...file, text: file.text.replace('AC/DC', MARKUP) });
    await see(page, `Loaded ${MARKUP} as preset 10`);
    await press(page, /^10 <img/);
    await eventually(async () => (await daemon.status()).parameters.cutoff).toBe(777);
    expect(await page.locator('img').count()).toBe(0);
  });

  test('of a thousand it draws a screenful, opens at the one that plays, scrolls and searches', async () => {
    const presets = Array.from({ length: 1000 }, (_, index) => ({ name: `Café ${index}`, values: {} }));
    await restoreWith(daemon, fresh, presets);
    await call(daemon, 'presets/recall', { name: 'Café 500' });
    const page = await open(daemon, { at: 'presets' });
    const current = await centreOf(page.locator('.entry[aria-current=true]'));
    expect(current.y).toBeGreaterThan(200);
    expect(current.y).toBeLessThan(680);
    expect(await page.getByRole('listitem').count()).toBeLessThan(50);

    await page.locator('#all-presets .scroller').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await press(page, entry('Café 999'));
    await eventually(playing).toBe('Café 999');
    await field(page, 'Search presets').fill('cafe 77');
    await eventually(() => page.getByRole('listitem').count()).toBe(11);
    await press(page, entry('Café 77'));
    await eventually(playing).toBe('Café 77');
  });
});

describe('set lists', () => {
  const lists = async () =>
    Object.fromEntries(
      (await daemon.status()).setlists.map(({ name, songs }) => [name, songs.map((song) => song.name)]),
    );

  test('one is made, put in order and used, and Next follows it', async () => {
    await copy('Intro', '2');
    const page = await open(daemon, { at: 'setlists' });
    await press(page, 'New set list');
    await field(page, 'Name').fill('Friday');
    await press(
      page,
      'Add songs',
      ...['2', 'growl', 'Intro', 'growl', 'pedal-wah'].map(entry),
      'Done: 5 songs',
    );
    await press(page, 'Remove pedal-wah', 'Move 2 down');
    const grips = page.getByTitle('Drag to move');
    await touch(page, [await centreOf(grips.nth(2))], [await centreOf(grips.nth(0))]);
    await press(page, 'Save');
    await eventually(lists).toEqual({ Friday: ['Intro', 'growl', '2', 'growl'] });

    await press(page, 'Use Friday', '2 growl');
    await see(page, 'Song 2/4');
    await press(page, 'Next preset');
    await eventually(playing).toBe('2');
    await press(page, 'Use Friday');
    await eventually(async () => (await daemon.status()).setlist).toBeNull();
  });

  test('one is renamed, deleted and had back, and another never takes its place', async () => {
    await call(daemon, 'setlists/save', { name: 'Friday', songs: [1, 2] });
    const songs = ['synth-low-pass', 'auto-wah'];
    const page = await open(daemon, { at: 'setlists' });
    await press(page, 'New set list');
    await answer(page, 'Name', 'friday', 'Save');
    await see(page, 'already called');
    await press(page, 'Close', 'Edit Friday');
    await answer(page, 'Name', MARKUP, 'Save');
    await eventually(lists).toEqual({ [MARKUP]: songs });
    await press(page, `Edit ${MARKUP}`, 'Delete this set list');
    await eventually(lists).toEqual({});
    await press(page, /^Undo /);
    await eventually(lists).toEqual({ [MARKUP]: songs });
  });
});

describe('the stage view', () => {
  test('it shows the song, the next one, bypass and tempo in large letters, and no touch edits the sound', async () => {
    await copy('Slow Train', 'Night Shift', LONGEST);
    await call(daemon, 'setlists/save', { name: 'Friday', songs: ['Slow Train', 'Night Shift', LONGEST] });
    await call(daemon, 'setlists/use', { name: 'Friday', song: 1 });
    const page = await open(daemon);
    const knobs = await Promise.all(['Cutoff', 'Mode'].map((name) => centreOf(slider(page, name))));
    await page.getByRole('link', { name: 'Stage' }).tap();
    // On a phone, capitals of 44 px are 5 mm high: 1.7 times what normal sight needs at two metres.
    for (const text of ['Slow Train', 'Night Shift', 'Filter on', '120']) {
      await eventually(() => fontSizeOf(page.getByText(text, { exact: true }))).toBeGreaterThanOrEqual(44);
    }
    const before = (await daemon.status()).parameters;
    for (const knob of knobs) await touch(page, [knob], [{ x: knob.x + 40, y: knob.y - 30 }]);
    expect(await page.getByRole('slider').count()).toBe(0);
    await page.getByRole('switch', { name: 'Bypass' }).tap();
    await eventually(async () => (await daemon.status()).parameters).toEqual({ ...before, bypass: 1 });

    await press(page, 'Next preset', 'Next preset');
    await see(page, '3 of 3');
    const song = page.locator('#song').getByText(LONGEST);
    await until(async () => (await fontSizeOf(song)) > 30);
    expect(await song.evaluate((text) => text.scrollWidth <= innerWidth)).toBe(true);
  });

  test('it holds a wake lock for as long as it is shown', async () => {
    // A browser with a screen grants it unasked.
    const screen = { ...PHONE, permissions: ['screen-wake-lock'] };
    // The real one, which this only watches.
    const prepare = (page: Page) =>
      page.addInitScript(() => {
        const request = navigator.wakeLock.request.bind(navigator.wakeLock);
        navigator.wakeLock.request = async (type) =>
          Object.assign(window, { lock: await request(type) }).lock;
      });
    const page = await open(daemon, { at: 'stage', screen, prepare });
    await see(page, 'The screen stays on');
    expect(await page.evaluate('lock.released')).toBe(false);
    await page.getByRole('link', { name: 'Leave' }).tap();
    await eventually(() => page.evaluate('lock.released')).toBe(true);
  });

  test('with no wake lock, as over plain HTTP, it plays a blank video and says that the screen may sleep', async () => {
    const prepare = (page: Page) => page.addInitScript('delete Navigator.prototype.wakeLock');
    const page = await open(daemon, { at: 'stage', prepare });
    await see(page, 'If the screen sleeps');
    await until(() =>
      page.locator('video').evaluate((video: HTMLVideoElement) => !video.paused && video.videoWidth),
    );
    await page.getByRole('link', { name: 'Leave' }).tap();
    await eventually(() => page.locator('video').count()).toBe(0);
  });

  test('on an iPhone the video has sound, is not muted and does not loop, and a tap starts it again', async () => {
    const prepare = (page: Page) =>
      page.addInitScript('delete Navigator.prototype.wakeLock; CSS.supports = () => true');
    const page = await open(daemon, { prepare });
    await page.getByRole('link', { name: 'Stage' }).tap();
    const video = page.locator('video');
    const state = () =>
      video.evaluate(({ paused, muted, loop, srcObject, webkitAudioDecodedByteCount }) => {
        return { paused, muted, loop, srcObject, hasSound: webkitAudioDecodedByteCount > 0 };
      });
    const awake = { paused: false, muted: false, loop: false, srcObject: null, hasSound: true };
    await eventually(state).toEqual(awake);
    await video.evaluate((each) => (each.currentTime = 11));
    await eventually(() => video.evaluate((each) => each.currentTime)).toBeLessThan(5);
    await video.evaluate((each) => each.pause());
    await page.getByText('Tap here to keep the screen on').tap();
    await eventually(state).toEqual(awake);
  });
});
