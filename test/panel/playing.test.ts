import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { INITIAL_VALUES, PARAMETERS } from '../../src/dsp/parameters/table.js';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { startJack, type Jack } from '../support/jack.js';
import { run } from '../support/process.js';
import { until } from '../support/until.js';
import {
  centreOf,
  gridPoint,
  LAPTOP,
  peakOfCurve,
  PHONE,
  shown,
  slider,
  touch,
  useBrowser,
} from './browser.js';

const open = useBrowser();
let jack: Jack;
let daemon: Daemon;

const values = async () => (await daemon.status()).parameters;
const osc = (...words: string[]) => run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, ...words]);
const post = (path: string, fields: object) =>
  fetch(`http://127.0.0.1:${daemon.httpPort}/api/${path}`, { method: 'POST', body: JSON.stringify(fields) });
const near = (value: number, wanted: number) => Math.abs(value / wanted - 1) < 0.05;

beforeAll(async () => {
  jack = await startJack({ frames: 1024 });
  daemon = await startDaemon({ jack });
});
beforeEach(async () => void (await post('parameters', INITIAL_VALUES)));
afterAll(async () => {
  await daemon.stop();
  await jack.stop();
});

describe('on a phone', () => {
  test('a thumb on the curve sets what the grid says, and the peak lands under it', async () => {
    const page = await open(daemon.httpPort, PHONE);
    const target = await gridPoint(page, '3k', '+24');
    await touch(page, [await gridPoint(page, '100', '0 dB')], [target]);
    await until(async () => near((await values()).cutoff, 3000) && near((await values()).q, 15.85));
    await until(async () => {
      const { x, y } = await peakOfCurve(page);
      return Math.hypot(x - target.x, y - target.y) < 2;
    });
  });

  test('two fingers turn two knobs, and a mere touch turns none', async () => {
    const page = await open(daemon.httpPort, PHONE);
    const [level, mode, mix] = await Promise.all(
      ['Level', 'Mode', 'Mix'].map((name) => centreOf(slider(page, name))),
    );
    await touch(page, [{ x: level.x + 20, y: level.y - 20 }]);
    await touch(
      page,
      [mode, mix],
      [
        { ...mode, y: mode.y - 110 },
        { ...mix, y: mix.y + 55 },
      ],
    );
    await until(async () => near((await values()).mode, 0.5) && near((await values()).mix, 0.75));
    expect((await values()).level).toBe(0);
  });

  test('bypass, the tabs and the menus answer to a tap', async () => {
    const page = await open(daemon.httpPort, PHONE);
    await page.getByRole('switch', { name: 'Bypass' }).tap();
    await page.getByRole('radio', { name: 'LFO' }).tap();
    await page.getByRole('combobox', { name: 'LFO shape' }).selectOption('square');
    await until(async () => (await values()).bypass === 1 && (await values())['lfo.shape'] === 4);
    await page.getByText('Bypass is on').waitFor();
  });
});

test('everything fits on one screen at each size, with targets that a thumb can hit', async () => {
  const page = await open(daemon.httpPort, LAPTOP);
  for (const [width, height] of [
    [320, 548],
    [390, 740],
    [800, 350],
    [820, 1100],
    [900, 560],
    [1280, 720],
  ]) {
    await page.setViewportSize({ width, height });
    const misfits = await page.locator('main :is(button, input, select):visible').evaluateAll((controls) =>
      controls.flatMap((control) => {
        const box = control.getBoundingClientRect();
        const fits =
          box.right <= innerWidth && box.bottom <= innerHeight && Math.min(box.width, box.height) >= 36;
        return fits ? [] : [control.outerHTML];
      }),
    );
    expect(misfits, `${width} × ${height}`).toEqual([]);
  }
});

test('the keyboard reaches and moves every parameter, under the name that a screen reader says', async () => {
  const page = await open(daemon.httpPort);
  const tree = await page.locator('main').ariaSnapshot();
  const left = new Map(PARAMETERS.map((parameter) => [parameter.label, parameter]));
  for (let presses = 0; presses < 40 && left.size > 0; presses++) {
    await page.keyboard.press('Tab');
    const parameter = left.get(await page.evaluate(() => document.activeElement!.ariaLabel!));
    if (!parameter) continue;
    const { label, curve, initial, max } = parameter;
    left.delete(label);
    expect(tree).toContain(
      `${{ switch: 'switch', choice: 'combobox' }[curve as string] ?? 'slider'} "${label}"`,
    );
    await page.keyboard.press(curve === 'switch' ? 'Space' : initial === max ? 'Home' : 'End');
  }
  const ends = PARAMETERS.map(({ name, initial, min, max }) => [name, initial === max ? min : max]);
  await expect.poll(values, { timeout: 30_000 }).toEqual(Object.fromEntries(ends));

  await slider(page, 'Cutoff').press('Delete');
  await slider(page, 'Cutoff').press('PageUp');
  await slider(page, 'Cutoff').press('ArrowDown');
  await until(async () => (await shown(page, 'Cutoff')) === '1.86 kHz');
});

test('it follows OSC, and the curve follows the note while sync is on', async () => {
  const page = await open(daemon.httpPort);
  await osc('/sallen/cutoff', 'f', '1200');
  await until(async () => (await shown(page, 'Cutoff')) === '1.2 kHz');
  await osc('/sallen/note', 'f', '71.21');
  await osc('/sallen/sync', 'i', '1');
  const [from, to] = [await gridPoint(page, '1k', '+12'), await gridPoint(page, '3k', '+12')];
  await until(async () => Math.abs((await centreOf(page.locator('#handle'))).x - from.x) < 2);
  await page.mouse.click(to.x, to.y);
  await until(async () => near((await values()).ratio, 6));
  expect((await values()).cutoff).toBe(1200);
});

test('the curve swings with the LFO while the handle stays', async () => {
  await post('parameters', {
    cutoff: 1000,
    q: 20,
    'lfo.depth': Math.log2(3),
    'lfo.shape': 'square',
    'lfo.rate': 1,
  });
  const page = await open(daemon.httpPort);
  const [rest, high] = [await gridPoint(page, '1k', '0 dB'), await gridPoint(page, '3k', '0 dB')];
  for (const x of [high.x, 2 * rest.x - high.x])
    await until(async () => Math.abs((await peakOfCurve(page)).x - x) < 4);
  expect(Math.abs((await centreOf(page.locator('#handle'))).x - rest.x)).toBeLessThan(2);
});

test('a signal at full scale moves the meters and the envelope, and lights both clip marks', async () => {
  await post('parameters', { cutoff: 300, q: 20, level: 12, 'env.depth': 3 });
  const page = await open(daemon.httpPort);
  expect(await page.getByRole('img', { name: /clipped|limiter/ }).count()).toBe(0);
  expect(await page.locator('#device').innerText()).toMatch(/JACK · system\s+[\d.]+ ms · \d+ xruns?/);
  const signal = Float32Array.from({ length: 48_000 }, (_, frame) => Math.sign(Math.sin(frame / 40)));
  const { x } = await gridPoint(page, '1k', '0 dB');
  const loud = async (name: string) =>
    Number(await page.getByRole('meter', { name }).getAttribute('aria-valuenow')) > -3;
  let seen = false;
  const watching = Promise.all([
    until(async () => (await loud('Input level')) && loud('Output level')),
    until(async () => (await peakOfCurve(page)).x > x),
    page.getByRole('img', { name: 'The input clipped' }).waitFor(),
    page.getByRole('img', { name: 'The output hit the limiter' }).waitFor(),
  ]).finally(() => (seen = true));
  while (!seen) await jack.play(signal);
  await watching;
});

test('presets are stepped, edited, saved and deleted, and a name stays text', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const page = await open(daemon.httpPort);
  const chosen = () => page.locator('#preset option:checked').innerText();
  await page.getByRole('combobox', { name: 'Preset' }).selectOption('synth-low-pass');
  await until(async () => (await daemon.status()).preset?.number === 1);
  await page.getByRole('button', { name: 'Next preset' }).click();
  await until(async () => (await chosen()) === '2 · auto-wah');
  await slider(page, 'Cutoff').press('End');
  await until(async () => (await chosen()) === '2 · auto-wah *');

  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('textbox').fill('Pedal Wah');
  await page.getByText('Replaces preset 3').waitFor();
  await page.getByRole('textbox').fill('7');
  await page.keyboard.press('Enter');
  await page.getByText('Choose another name').waitFor();
  await page.getByRole('textbox').fill(name);
  await page.keyboard.press('Enter');
  await until(async () => (await chosen()).endsWith(name));
  expect(await page.locator('img').count()).toBe(0);

  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('button', { name: `Delete ${name}` }).click();
  await page.getByText('Press again').waitFor();
  await page.getByRole('button', { name: `Delete ${name}` }).click();
  await until(async () => (await daemon.status()).presets.every((preset) => preset.name !== name));
});

test('learn binds an OSC fader to the knob last touched, can be cancelled, and forgets', async () => {
  const page = await open(daemon.httpPort);
  const learning = async () => (await daemon.status()).learning;
  const listen = async () => {
    await page.getByRole('button', { name: 'Learn' }).click();
    await page.getByRole('button', { name: 'Listen' }).click();
    await until(async () => (await learning()) === 'mix');
  };
  await page.locator('[data-name=mix]').click();
  await listen();
  await page.keyboard.press('Escape');
  await until(async () => (await learning()) === null);

  await listen();
  for (const position of ['0', '0.3', '0.7', '1']) await osc('/<b>wet', 'f', position);
  await page.getByText('Learned /<b>wet').waitFor();
  await osc('/<b>wet', 'f', '0.25');
  await until(async () => (await shown(page, 'Mix')) === '0.25');
  await page.getByRole('button', { name: 'Forget' }).click();
  await until(async () => (await daemon.status()).mappings.every(({ source }) => source !== 'learned'));
});

test('tapping sets the tempo', async () => {
  const page = await open(daemon.httpPort);
  await until(async () => {
    await page.getByRole('button', { name: 'Tap tempo' }).click({ delay: 250 });
    return (await values()).tempo !== INITIAL_VALUES.tempo;
  });
});
