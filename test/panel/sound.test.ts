// What needs a sound to be seen: meters, spectrum, tuner, trim, and the choice of interface.
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { INITIAL_VALUES } from '../../src/dsp/parameters/table.js';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { startJack, takeTurn, type Jack } from '../support/jack.js';
import { guitar, RATE, signal, sine } from '../support/signals.js';
import { until } from '../support/until.js';
import {
  call,
  centreOf,
  eventually,
  field,
  fontSizeOf,
  gridPoint,
  peakOf,
  press,
  see,
  useBrowser,
} from './browser.js';

const open = useBrowser();
let jack: Jack;
let daemon: Daemon;

const stream = async () => (await daemon.status()).audio.stream;
const levelOf = async (page: Page, name: string) =>
  Number(await page.getByRole('meter', { name }).getAttribute('aria-valuenow'));

/** Plays the samples into the pedal again and again, until `watch` has seen what it waits for. */
async function whilePlaying(samples: Float32Array, watch: () => Promise<unknown>, into?: string) {
  let seen = false;
  const watching = watch().finally(() => (seen = true));
  watching.catch(() => undefined);
  while (!seen) await jack.play(samples, into);
  await watching;
}

beforeAll(async () => {
  jack = await startJack({ frames: 1024 });
  daemon = await startDaemon({ jack });
});
beforeEach(async () => void (await call(daemon, 'parameters', INITIAL_VALUES)));
afterAll(async () => {
  await daemon.stop();
  await jack.stop();
});

test('the curve swings with the LFO while the handle stays', async () => {
  const lfo = { 'lfo.depth': Math.log2(3), 'lfo.shape': 'square', 'lfo.rate': 1 };
  await call(daemon, 'parameters', { cutoff: 1000, q: 20, ...lfo });
  const page = await open(daemon);
  const [rest, high] = [await gridPoint(page, '1k', '0 dB'), await gridPoint(page, '3k', '0 dB')];
  for (const x of [high.x, 2 * rest.x - high.x])
    await until(async () => Math.abs((await peakOf(page)).x - x) < 4);
  expect(Math.abs((await centreOf(page.locator('#handle'))).x - rest.x)).toBeLessThan(2);
});

test("the curve follows a slot, the step that plays is lit, and the heel's bypass is told", async () => {
  const slot = { 'mod1.source': 'steps', 'mod1.target': 'filter2.offset', 'mod1.amount': Math.log2(3) / 10 };
  const steps = { 'steps.count': 2, 'steps.division': '1/4', step1: 0, step2: 1 };
  const second = { 'filter2.routing': 'parallel', 'filter2.offset': 0, 'filter2.q': 30 };
  await call(daemon, 'parameters', { ...slot, ...steps, ...second, cutoff: 1000, autoengage: 1, pedal: 1 });
  const page = await open(daemon);
  await page.getByRole('radio', { name: 'Steps' }).tap();
  for (const [step, hz] of [
    ['Step 2', '3k'],
    ['Step 1', '1k'],
  ]) {
    const { x } = await gridPoint(page, hz, '0 dB');
    await until(async () => Math.abs((await centreOf(page.locator('#second'))).x - x) < 4);
    await page.locator('#steps [aria-current]').getByLabel(step).waitFor({ state: 'attached' });
  }
  await call(daemon, 'parameters', { pedal: 0 });
  await see(page, 'Bypassed until the pedal leaves the heel');
  await page.getByRole('link', { name: 'Stage' }).tap();
  await see(page, 'Off at heel');
});

test('a note lights the trigger and opens the gate', async () => {
  await call(daemon, 'parameters', { 'gate.threshold': -50, 'trigger.depth': 2 });
  const page = await open(daemon, { at: 'play' });
  await page.getByRole('img', { name: 'Gate shut' }).waitFor();
  // A flash is too short to be polled for.
  const lights = page.locator('#lights').evaluate(
    (element) =>
      new Promise((resolve) => {
        const lit = new Set();
        new MutationObserver(() => {
          for (const each of element.querySelectorAll('[data-lit=true]')) lit.add(each.ariaLabel);
          if (lit.size === 2) resolve([...lit].sort());
        }).observe(element, { attributes: true, subtree: true });
      }),
  );
  await whilePlaying(guitar(RATE), () => lights);
  expect(await lights).toEqual(['Gate open', 'Trigger fired']);
});

test('a signal at full scale moves the meters and the envelope, and lights both clip marks', async () => {
  await call(daemon, 'parameters', { cutoff: 300, q: 20, level: 12, 'env.depth': 3 });
  const page = await open(daemon);
  expect(await page.getByRole('img', { name: /clipped|limiter/ }).count()).toBe(0);
  const { x } = await gridPoint(page, '1k', '0 dB');
  const square = signal(RATE / 2, (frame) => Math.sign(Math.sin(frame / 40)));
  await whilePlaying(square, () =>
    Promise.all([
      until(
        async () => (await levelOf(page, 'Input level')) > -3 && (await levelOf(page, 'Output level')) > -3,
      ),
      until(async () => (await peakOf(page)).x > x),
      page.getByRole('img', { name: 'The input clipped' }).waitFor(),
      page.getByRole('img', { name: 'The output hit the limiter' }).waitFor(),
    ]),
  );
});

test('both spectra peak at a tone, the output lower by what the filter takes, and the tracked note is marked', async () => {
  await call(daemon, 'parameters', { follow: 'guitar', cutoff: 50 });
  const page = await open(daemon);
  const { x } = await gridPoint(page, '300', '0 dB');
  await whilePlaying(sine(300, RATE / 2, 0.3), async () => {
    await until(async () => {
      const [input, output] = [await peakOf(page, '#spectrum-in'), await peakOf(page, '#spectrum-out')];
      return Math.abs(input.x - x) < 4 && Math.abs(output.x - x) < 4 && output.y > input.y + 40;
    });
    await until(async () => Math.abs((await centreOf(page.locator('#tracked').getByText('D4'))).x - x) < 2);
  });
});

test('the spectrum is asked for only while it can be seen, and again after a lost connection', async () => {
  const asked: boolean[] = [];
  let hangUp = async (): Promise<void> => undefined;
  const prepare = (page: Page) =>
    page.routeWebSocket(/api\/live/, (socket) => {
      const server = socket.connectToServer();
      hangUp = () => socket.close();
      socket.onMessage((message) => {
        const { spectrum } = JSON.parse(String(message));
        if (spectrum !== undefined) asked.push(spectrum);
        server.send(message);
      });
    });
  const page = await open(daemon, { at: 'presets', prepare });
  const go = (name: string) => () => page.getByRole('link', { name, exact: true }).tap();
  const tune = () => page.getByRole('switch', { name: 'Tuner' }).tap();
  // Playwright keeps every page visible.
  const hide = (value: boolean) => () =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  const steps = [go('Play'), tune, tune, hide(true), hide(false), () => hangUp(), go('Stage')];
  for (const [index, step] of steps.entries()) {
    await step();
    await until(() => asked.length > index);
  }
  expect(asked).toEqual([true, false, true, false, true, true, false]);
});

test('the tuner names the string and its error in large figures, on the stage view too', async () => {
  const page = await open(daemon);
  const reading = async () => (await page.locator('#tuner').innerText()).replace(/\s+/g, ' ');
  await page.getByRole('switch', { name: 'Tuner' }).tap();
  await see(page, 'Play a string');
  // F sharp 2 is 92.5 Hz.
  await whilePlaying(sine(92.5 * 2 ** (-20 / 1200), RATE, 0.2), () =>
    eventually(reading).toMatch(/^F ♯ 2 −20 flat/),
  );
  await press(page, 'A = 440 Hz');
  await field(page, 'Value').fill('432');
  await press(page, 'Set');
  await page.getByRole('link', { name: 'Stage' }).tap();
  await whilePlaying(sine(108, RATE, 0.2), () => eventually(reading).toMatch(/^A 2 In tune/));
  expect(await fontSizeOf(page.locator('.pitch b'))).toBeGreaterThan(150);
  await page.getByRole('switch', { name: 'Mute' }).tap();
  await page.getByRole('switch', { name: 'Tuner' }).tap();
  await page.getByRole('alert').getByText('Muted').waitFor();
});

test('the trim button asks for hard playing and sets the trim, beside meters that read in dB', async () => {
  const page = await open(daemon);
  await page.getByRole('radio', { name: 'Input' }).tap();
  await whilePlaying(sine(200, RATE, 10 ** (-18 / 20)), async () => {
    await press(page, 'Measure trim');
    await see(page, 'Play your hardest for five seconds');
    await eventually(() => levelOf(page, 'Input 1 level')).toBe(-18);
    await see(page, /Your loudest peak was −18 dB. Trim is set to\s*12 dB/);
  });
  expect((await daemon.status()).parameters.trim).toBeCloseTo(12, 0);
});

test('an input is chosen, and a hint offers the one that is being played', async () => {
  const page = await open(daemon, { at: 'setup' });
  await field(page, 'Instrument input').selectOption('1');
  await see(page, 'Chosen here');
  await eventually(stream).toMatchObject({ input: 1 });
  await whilePlaying(guitar(RATE), () => see(page, 'Only input 2 carries signal.'), 'sallen:in_1');
  expect(await page.locator('main').innerText()).not.toContain('--input');
  await press(page, 'Play it on both sides');
  await eventually(stream).toMatchObject({ input: 2 });
  await eventually(() => field(page, 'Instrument input').inputValue()).toBe('2');
  await eventually(() => page.locator('.advice', { hasText: 'Only input 2' }).count()).toBe(0);
  await press(page, 'Forget these choices');
  await eventually(() => field(page, 'Instrument input').inputValue()).toBe('auto');
});

test('an interface shows up and is chosen, and one that has gone leaves the last one playing', async () => {
  // Holds the list still, as it is between two refreshes.
  let frozen = false;
  const prepare = (page: Page) =>
    page.route('**/api/audio', (route) => (frozen ? route.abort() : route.continue()));
  const page = await open(daemon, { at: 'setup', prepare });
  const device = (name: RegExp) => page.getByRole('radio', { name });
  const cable = await jack.cable(0);
  await device(/^cable/).tap();
  await device(/^cable.*Playing/).waitFor();
  expect(await stream()).toMatchObject({ inputDevice: 'cable' });
  await field(page, 'Instrument input').selectOption('1');
  await eventually(stream).toMatchObject({ input: 1 });
  await device(/^cable/).tap();
  await field(page, 'Output').selectOption('system');
  await eventually(stream).toMatchObject({ outputDevice: 'system' });
  expect((await call(daemon, 'audio')).settings.input.chosen).toBe(1);
  frozen = true;
  await device(/^system/).tap();
  await device(/^system.*Playing/).waitFor();

  await cable.stop();
  await device(/^cable/).tap();
  await see(page, '"cable" was not found. Plug it in, or choose another interface.');
  expect(await device(/^system/).isChecked()).toBe(true);
  expect(await stream()).toMatchObject({ inputDevice: 'system' });
  frozen = false;
  await see(page, 'That choice was taken back');
});

// These two come last, since they end the server.
test('when the server goes, the last refusal goes too, and a hint that was hidden shows at the next outage', async () => {
  const page = await open(daemon);
  onTestFinished(await takeTurn());
  const outage = async () => {
    await jack.stop();
    await see(page, 'The sound comes back when it does');
  };
  await outage();
  expect(await call(daemon, 'audio')).toMatchObject({
    failure: null,
    audio: { trouble: { cause: 'server-gone' } },
  });
  await press(page, 'Hide this hint');
  jack = await startJack();
  await page.locator('nav .troubled').waitFor({ state: 'detached' });
  await outage();
});

test('a server that hangs is named as the cause', async () => {
  jack = await startJack({ patient: false });
  const page = await open(daemon);
  await page.locator('nav .troubled').waitFor({ state: 'detached' });
  jack.child.kill('SIGSTOP');
  await see(page, 'The sound system does not answer');
  jack.child.kill('SIGCONT');
});
