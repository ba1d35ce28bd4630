import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { fakeInputs } from '../support/keys.js';
import { privatePipeWire } from '../support/pipewire.js';
import { run } from '../support/process.js';
import { listenForShutdown } from '../support/shutdown.js';
import { until } from '../support/until.js';
import {
  button,
  call,
  downloadWith,
  eventually,
  field,
  press,
  see,
  shown,
  STRANGER,
  uploadWith,
  useBrowser,
} from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)>';

const open = useBrowser();
let inputs: ReturnType<typeof fakeInputs>;
let daemon: Daemon;
let fresh: object;

const osc = (...words: string[]) => run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, ...words]);
const learned = async () => (await daemon.status()).mappings.filter(({ source }) => source === 'learned');
const saved = async () =>
  (await daemon.status()).presets.flatMap(({ name, source }) => (source === 'saved' ? name : []));

async function enterPin(page: Page, pin: string) {
  await field(page, 'PIN').and(page.locator('input')).fill(pin);
  await press(page, 'Unlock');
}

beforeAll(async () => {
  inputs = fakeInputs(mkdtempSync(join(tmpdir(), 'sallen-test-')));
  daemon = await startDaemon({ env: { ...inputs.env, DBUS_SYSTEM_BUS_ADDRESS: 'unix:path=/nonexistent' } });
  fresh = await call(daemon, 'backup');
});
beforeEach(async () => void (await call(daemon, 'restore', fresh)));
afterAll(async () => {
  await daemon.stop();
  rmSync(inputs.root, { recursive: true });
});

describe('mappings', () => {
  const learning = async () => (await daemon.status()).learning;

  test('learn starts from a knob, says what to do, can be cancelled, and binds a fader', async () => {
    const page = await open(daemon);
    await page.getByRole('radio', { name: 'Output' }).tap();
    await page.locator('[data-name=mix]').tap();
    await press(page, 'Learn a control', 'Listen');
    await eventually(learning).toBe('mix');
    await see(page, (await daemon.status()).learnPrompt!);
    await press(page, 'Cancel');
    await eventually(learning).toBeNull();
    await press(page, 'Listen');
    await eventually(learning).toBe('mix');
    await press(page, 'Close');
    await eventually(learning).toBeNull();

    await page.getByRole('link', { name: 'Controls' }).tap();
    await press(page, 'Learn a control', 'Listen');
    await eventually(learning).toBe('mix');
    for (const position of ['0', '0.3', '0.7', '1', '0.6', '0.2', '0']) await osc('/<b>wet', 'f', position);
    await see(page, '/<b>wet');
    await press(page, 'Done');
    await page.getByRole('link', { name: 'Play' }).tap();
    await osc('/<b>wet', 'f', '0.25');
    await eventually(() => shown(page, 'Mix')).toBe('0.25');
  });

  test('a long press is learned beside the short one, and each is changed without the other', async () => {
    await call(daemon, 'mappings/add', { from: '/foot', to: 'preset.next' });
    await call(daemon, 'presets/save', { name: '2' });
    const page = await open(daemon, { at: 'controls' });
    await press(page, 'Learn a control');
    await field(page, 'What it should do').selectOption('Tuner');
    await page.getByRole('switch', { name: 'On a long press' }).tap();
    await press(page, 'Listen');
    await eventually(learning).toBe('tuner');
    for (const value of ['1', '0', '1', '0']) await osc('/foot', 'f', value);
    await press(page, 'Done', /^Next preset · hold: Tuner/);
    await field(page, 'Long press').selectOption('Preset "2"');
    await press(page, 'Save');
    await eventually(learned).toMatchObject([{ from: '/foot', to: 'preset.next', hold: 'preset:"2"' }]);

    await press(page, /^Next preset · hold: Preset/);
    await field(page, 'Target').selectOption('Mix');
    await press(page, 'Save');
    await eventually(learned).toMatchObject([{ to: 'mix', hold: 'preset:"2"' }]);
  });

  test('a footswitch that is a keyboard is picked, learned, missed when unplugged, and removed', async () => {
    inputs.plug('Desk Keyboard');
    const foot = inputs.plug(MARKUP, { letters: false });
    const page = await open(daemon, { at: 'controls' });
    await press(page, 'Pick a footswitch');
    await button(page, 'Desk Keyboard If you type on this one, do not pick it').waitFor();
    await press(page, MARKUP, 'Listen');
    await eventually(learning).toBe('bypass');
    for (const agoMs of [300, 0]) foot.press('pagedown', agoMs);
    await press(page, 'Done');
    await see(page, `key pagedown on ${MARKUP}`);
    expect((await daemon.status()).keys.devices).toMatchObject([{ name: MARKUP, open: true }]);

    foot.unplug();
    await see(page, 'Not connected');
    await press(page, `Remove ${MARKUP}`, 'Remove');
    await eventually(learned).toEqual([]);
    expect((await daemon.status()).keys.devices).toEqual([]);
  });

  test('range, direction and mode are edited, a second target is added, and a mapping is deleted', async () => {
    const page = await open(daemon, { at: 'controls' });
    await press(page, 'Cutoff cc 74');
    await field(page, 'From').fill('5');
    await press(page, 'Save');
    await see(page, 'from 20 to 20000 Hz');
    await field(page, 'From').fill('300');
    await field(page, 'To').fill('2.2k');
    await field(page, 'Mode').selectOption('Switch: on while it is held');
    await press(page, 'Reverse the direction', 'Save');
    const edited = { from: 'cc 74', to: 'cutoff', range: [2200, 300], mode: 'momentary' };
    await eventually(learned).toMatchObject([edited]);

    await press(page, /^Cutoff, 2.2 kHz to 300 Hz/, 'Second target');
    await field(page, 'Target').selectOption('Drive');
    await field(page, 'To').fill('12');
    await press(page, 'Add');
    const second = { from: 'cc 74', to: 'drive', range: [0, 12] };
    await eventually(learned).toMatchObject([edited, second]);
    await press(page, /^Cutoff, 2.2 kHz/, 'Delete this mapping', 'Delete');
    await eventually(learned).toMatchObject([second]);
  });

  test('a missing preset, soft takeover from the file and a button with no release are all told', async () => {
    const { configuration } = fresh as { configuration: { midi: object } };
    await call(daemon, 'restore', {
      ...fresh,
      mappings: [{ from: 'cc 20', to: 'preset:Gone', mode: 'toggle', guessed: true }],
      configuration: { ...configuration, midi: { ...configuration.midi, takeover: true } },
    });
    const page = await open(daemon, { at: 'controls' });
    await press(page, 'Cutoff cc 74');
    await page.getByLabel('Soft takeover', { exact: false }).setChecked(false);
    await press(page, 'Save');
    await eventually(learned).toMatchObject([{}, { from: 'cc 74', takeover: false }]);
    await press(page, /There is no preset Gone/);
    await field(page, 'Long press').selectOption('Bypass');
    await press(page, 'Save');
    await see(page, 'also sends its release');
  });
});

test('a flag that decides the interface or the buffer is named, and a buffer is chosen', async () => {
  const page = await open(daemon, { at: 'setup' });
  await see(page, 'This was fixed when sallen was started');
  await field(page, 'Buffer').selectOption('256 frames, 10.7 ms');
  await see(page, 'Chosen here');
  expect((await call(daemon, 'audio')).settings.frames).toMatchObject({ value: 256, source: 'panel' });
});

test('an output that is turned down is named on the Set-up page, and one button raises it', async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start('box-', 'node.description="Box" device.bus=usb');
  await run('pw-cli', ['set-param', 'box-sink', 'Props', '{ channelVolumes: [0.5, 0.5] }'], pipeWire.env);
  const desktop = await startDaemon({ env: pipeWire.env, args: ['--frames', '1024'], state: 'running' });
  const page = await open(desktop, { at: 'setup' });
  await see(page, 'The output of "Box" is turned down by 6 dB.');
  await press(page, 'Fix the mixer');
  await see(page, 'Nothing is muted or turned down.');
});

test('past faults are shown without the advice for a terminal, and saved whole', async () => {
  const page = await open(daemon, { at: 'setup' });
  await press(page, 'Show past faults');
  const lost = page.locator('.faults li', { hasText: 'No audio device is named like' });
  expect(await lost.first().innerText()).toMatch(/after switching on[^]*start its sound server\.$/);
  const file = await downloadWith(page, 'Save as a file');
  expect(file.name).toMatch(/^sallen-faults-\d{4}/);
  expect(file.text).toMatch(/"host": "sallen \d[^]*lists the names/);
});

test('a backup is saved and restored, a restore is undone, and bad files are refused', async () => {
  await call(daemon, 'presets/save', { name: 'Before' });
  const page = await open(daemon, { at: 'setup' });
  const file = await downloadWith(page, 'Back up');
  expect(file.name).toMatch(/^sallen-\d{4}-\d\d-\d\d\.json$/);
  await call(daemon, 'presets/save', { name: 'After' });

  for (const [text, refusal] of [
    [file.text.slice(0, 200), 'The backup is damaged'],
    [' '.repeat(65 * 2 ** 20), 'too large for a backup'],
  ]) {
    await uploadWith(page, 'Restore', { ...file, text });
    await press(page, 'Restore');
    await see(page, refusal);
    await press(page, 'Cancel');
  }
  expect(await saved()).toEqual(['Before', 'After']);

  await uploadWith(page, 'Restore', { ...file, text: file.text.replace(/before/gi, MARKUP) });
  await press(page, 'Restore');
  await see(page, 'The pedal has 1 preset, 0 set lists and 0 mappings');
  await press(page, 'Done');
  for (const name of ['Presets', 'Stage']) {
    await page.getByRole('link', { name, exact: true }).tap();
    await see(page, MARKUP);
    expect(await page.locator('img').count()).toBe(0);
  }
  await page.goBack();
  await page.goBack();
  await page.getByText('After a restore').tap();
  await press(page, 'Undo the last restore', 'Go back', 'Done');
  expect(await saved()).toEqual(['Before', 'After']);
  await press(page, 'Redo the restore', 'Redo', 'Done');
  expect(await saved()).toEqual([MARKUP]);

  const configured = async () => (await daemon.status()).mappings.filter(({ source }) => source === 'config');
  const foreign = JSON.parse(file.text);
  foreign.configuration.mappings.push({ from: 'cc 20', to: 'q' });
  await call(daemon, 'restore', foreign);
  expect(await configured()).toHaveLength(1);
  await press(page, 'Follow the configuration file', 'Follow it');
  await eventually(configured).toEqual([]);
});

test('another host plays freely, and gives the PIN once for what could end a show', async () => {
  await call(daemon, 'presets/save', { name: 'Verse' });
  const own = await open(daemon, { at: 'setup' });
  const pin = await own.locator('#pin').innerText();
  const page = await open(daemon, { at: 'presets', screen: STRANGER });
  await press(page, 'More for Verse', 'Rename');
  await field(page, 'Name').fill('Chorus');
  await press(page, 'Rename');
  await see(page, 'Enter the PIN');
  await press(page, 'Close');
  await see(page, 'Nothing was done');
  await press(page, 'Rename');
  await enterPin(page, '000000');
  await see(page, 'That is not the PIN');
  expect(await saved()).toEqual(['Verse']);
  await enterPin(page, pin);
  await eventually(saved).toEqual(['Chorus']);

  await page.reload();
  await page.getByRole('link', { name: 'Set-up' }).tap();
  await page.getByRole('switch', { name: /before playing/ }).tap();
  await until(async () => (await call(daemon, 'access')).guards === 'all');
  await press(own, 'Change', 'Change it');
  await see(page, 'This pedal is locked');
  expect(await page.locator('main').count()).toBe(0);
  await eventually(() => own.locator('#pin').innerText()).not.toBe(pin);
  await enterPin(page, await own.locator('#pin').innerText());
  await see(page, 'This browser is unlocked');
  await page.getByRole('switch', { name: /before playing/ }).tap();
  await until(async () => (await call(daemon, 'access')).guards === 'set-up');
  await press(page, 'Lock');
  await see(page, 'This browser is locked');
});

test('the PIN is asked for only as long as it is needed', async () => {
  const page = await open(daemon, { at: 'setup', screen: STRANGER, prepare: async () => undefined });
  const isAsking = () => page.getByRole('textbox', { name: 'PIN' }).isVisible();
  await press(page, 'Unlock');
  await call(daemon, 'access/guard', { guards: 'all' });
  await see(page, 'This pedal is locked');
  await call(daemon, 'access/guard', { guards: 'set-up' });
  await see(page, 'This browser is locked');
  expect(await isAsking()).toBe(false);

  await press(page, 'Unlock');
  await eventually(isAsking).toBe(true);
  // As from another tab.
  await page.evaluate(
    (body) => fetch('/api/unlock', { method: 'POST', body }),
    JSON.stringify({ pin: (await call(daemon, 'pin')).pin }),
  );
  await eventually(isAsking).toBe(false);
  await see(page, 'This browser is unlocked');
  await call(daemon, 'pin/renew', {});
  await see(page, 'This browser is locked');
});

test('no page shows a command, a flag, a path or an internal name', async () => {
  await call(daemon, 'mappings/add', { from: 'key a', to: 'bypass' });
  await call(daemon, 'parameters', { 'env.depth': 1.5 });
  const page = await open(daemon);
  await press(page, /^Undo /);
  await see(page, 'Undid the change to Envelope depth');
  await see(page, 'no such device');
  for (const [name, last] of [
    ['Controls', 'no footswitch is picked'],
    ['Set-up', 'cannot switch this computer off'],
  ]) {
    await page.getByRole('link', { name }).first().tap();
    await see(page, last);
    expect(await page.locator('body').innerText()).not.toMatch(
      /`|--\w|sudo|systemctl|"sallen |\/dev\/|xrun|env\.\w/,
    );
  }
});

test('switching off asks first and needs the PIN, and the silence after it is no fault', async () => {
  const own = await open(daemon, { at: 'setup' });
  await see(own, 'cannot switch this computer off');
  expect(await button(own, 'Switch off').isDisabled()).toBe(true);

  const host = await listenForShutdown();
  const service = await startDaemon({ env: host.env });
  const page = await open(service, { at: 'setup', screen: STRANGER });
  await press(page, 'Switch off', 'Cancel', 'Switch off', 'Switch off');
  await see(page, 'Enter the PIN');
  expect(host.requests).toEqual([]);
  await enterPin(page, (await call(service, 'pin')).pin);
  await see(page, 'Switching off');
  expect(host.requests).toEqual(['shutdown\n']);
  await Promise.all([
    page.waitForEvent('requestfailed', (request) => request.url().endsWith('/live')),
    service.stop(),
  ]);
  expect(await page.locator('#alert').innerText()).toMatch(/^Switching off/);
});

describe('Bluetooth', () => {
  test('a computer without it says so', async () => {
    const page = await open(daemon, { at: 'setup' });
    await press(page, 'Pair or forget a footswitch');
    await see(page, /has no Bluetooth|Bluetooth is not running/);
    expect(await button(page, 'Search').isDisabled()).toBe(true);
  });

  // test/platforms gets these answers from BlueZ.
  test('search, pair and forget', async () => {
    const stomp = { address: '00:AA:01:01:00:01', name: 'Stomp', kind: 'midi' };
    const after: Record<string, object[]> = {
      scan: [{ ...stomp, paired: false, connected: false }],
      pair: [{ ...stomp, paired: true, connected: true }],
      forget: [],
    };
    let devices: object[] = [];
    const sent: unknown[] = [];
    const prepare = (page: Page) =>
      page.route(/api\/bluetooth/, (route, request) => {
        devices = after[request.url().split('/').at(-1)!] ?? devices;
        if (request.method() === 'POST') sent.push(request.postDataJSON().address);
        return route.fulfill({ json: { problem: null, scanning: false, devices } });
      });
    const page = await open(daemon, { at: 'setup', prepare });
    await press(page, 'Pair or forget a footswitch', 'Search', /^Pair Stomp/);
    await see(page, 'Connected. On Controls, learn its switches');
    await press(page, 'Forget Stomp', 'Forget');
    await button(page, 'Search').waitFor();
    expect([sent, await button(page, /Stomp/).count()]).toEqual([
      [undefined, stomp.address, stomp.address],
      0,
    ]);
  });
});
