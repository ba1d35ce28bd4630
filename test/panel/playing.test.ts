import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { INITIAL_VALUES, PARAMETERS } from '../../src/dsp/parameters/table.js';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { run } from '../support/process.js';
import { until } from '../support/until.js';
import {
  button,
  call,
  centreOf,
  eventually,
  field,
  gridPoint,
  LAPTOP,
  peakOf,
  pointsOf,
  press,
  see,
  shown,
  slider,
  touch,
  useBrowser,
} from './browser.js';

const open = useBrowser();
let daemon: Daemon;

const values = async () => (await daemon.status()).parameters;
const osc = (...words: string[]) => run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, ...words]);
const near = (value: number, wanted: number) => Math.abs(value / wanted - 1) < 0.05;
const tab = (page: Page, name: string) => page.getByRole('radio', { name }).tap();

/** This daemon has no audio, and says so over the curve. */
async function openCurve() {
  const page = await open(daemon);
  await press(page, 'Hide this hint');
  return page;
}

async function type(page: Page, knob: string, text: string) {
  await page.locator(`[data-name="${knob}"]`).tap();
  await field(page, 'Value').fill(text);
  await press(page, 'Set');
}

beforeAll(async () => void (daemon = await startDaemon()));
beforeEach(async () => {
  await call(daemon, 'sweep', { sweep: {} });
  await call(daemon, 'parameters', INITIAL_VALUES);
});
afterAll(() => daemon.stop());

test('a thumb drags the handle to what the grid says, and the peak lands under it', async () => {
  const page = await openCurve();
  const target = await gridPoint(page, '3k', '+24');
  await touch(page, [await centreOf(page.locator('#handle'))], [target]);
  await until(async () => near((await values()).cutoff, 3000) && near((await values()).q, 15.85));
  await until(async () => {
    const { x, y } = await peakOf(page);
    return Math.hypot(x - target.x, y - target.y) < 2;
  });
});

test('a tap on the curve moves nothing, and a drag that starts far from the handle makes no jump', async () => {
  const page = await openCurve();
  const [corner, beside] = [await gridPoint(page, '100', '+24'), await gridPoint(page, '300', '+24')];
  await touch(page, [corner]);
  await touch(page, [corner], [{ x: corner.x + 5, y: corner.y - 5 }]);
  await page.mouse.click(corner.x, corner.y);
  expect([await shown(page, 'Cutoff'), await shown(page, 'Resonance')]).toEqual(['1 kHz', '2']);

  await touch(page, [corner], [beside]);
  await until(async () => near((await values()).cutoff, 3000));
  expect((await values()).q).toBeCloseTo(2);
});

test('the curve falls 12 dB an octave with two poles, and 24 with four', async () => {
  await call(daemon, 'parameters', { cutoff: 100, q: 1 });
  const page = await openCurve();
  const [zero, down12] = [await gridPoint(page, '100', '0 dB'), await gridPoint(page, '1k', '−12')];
  const [octavePx, decibelPx] = [(down12.x - zero.x) / Math.log2(10), (down12.y - zero.y) / 12];
  const slope = async () => {
    const points = await pointsOf(page, '#live');
    const [from, to] = [1.7, 2.2].map((octaves) => points.find(({ x }) => x > zero.x + octaves * octavePx)!);
    return (to.y - from.y) / decibelPx / ((to.x - from.x) / octavePx);
  };
  expect(near(await slope(), 12)).toBe(true);
  await tab(page, 'Drive');
  await field(page, 'Poles').selectOption('four');
  await until(async () => near(await slope(), 24));
});

test('two fingers turn two knobs', async () => {
  const page = await open(daemon);
  const [mode, mix] = await Promise.all(['Mode', 'Mix'].map((name) => centreOf(slider(page, name))));
  await touch(
    page,
    [mode, mix],
    [
      { ...mode, y: mode.y - 110 },
      { ...mix, y: mix.y + 55 },
    ],
  );
  await until(async () => near((await values()).mode, 0.5) && near((await values()).mix, 0.75));
  expect(await page.getByRole('dialog').count()).toBe(0);
});

test('a tap on a knob turns nothing and lets a value be typed, and a wrong one is refused with the range', async () => {
  const page = await open(daemon);
  await type(page, 'cutoff', '1,25k');
  await eventually(() => shown(page, 'Cutoff')).toBe('1.25 kHz');
  await type(page, 'level', '40');
  await see(page, 'from -60 to 12 dB');
  expect(await values()).toMatchObject({ cutoff: 1250, level: 0 });
  await field(page, 'Value').fill('-6');
  await page.keyboard.press('Enter');
  await eventually(() => shown(page, 'Level')).toBe('-6 dB');

  await page.locator('[data-name=band]').tap();
  await see(page, 'band acts only while mode is between 0 and 1');
  await press(page, 'Close');
  await page.locator('[data-name=cutoff]').tap();
  await press(page, 'Reset to 1 kHz');
  await eventually(values).toMatchObject({ cutoff: 1000, level: -6 });
});

test('with a mouse, the figures open the typing and a double click on the dial resets', async () => {
  const page = await open(daemon, { screen: LAPTOP });
  await page.locator('[data-name=q] .value').click();
  await page.keyboard.type('12\n');
  await eventually(() => shown(page, 'Resonance')).toBe('12');
  await page.locator('[data-name=q] .dial').dblclick();
  await eventually(values).toMatchObject({ q: 2 });
});

test('with a mouse, a drag right after a click is no double click', async () => {
  const page = await open(daemon, { screen: LAPTOP });
  const { x, y } = await centreOf(page.locator('[data-name=level] .dial'));
  await page.mouse.click(x, y);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.move(x, y + 110);
  await page.mouse.up({ clickCount: 2 });
  // A later move on the same socket shows that any reset has arrived too.
  await slider(page, 'Mix').press('Home');
  await eventually(values).toMatchObject({ mix: 0 });
  expect((await values()).level).toBeCloseTo(-36, 0);
});

test('the switches, the tabs and the menus answer to a tap', async () => {
  const page = await open(daemon);
  await page.getByRole('switch', { name: 'Bypass' }).tap();
  await page.getByRole('switch', { name: 'Mute' }).tap();
  await tab(page, 'LFO');
  await field(page, 'LFO shape').selectOption('square');
  await eventually(values).toMatchObject({ bypass: 1, mute: 1, 'lfo.shape': 4 });
  await until(async () => {
    await button(page, 'Tap tempo').click({ delay: 250 });
    return (await values()).tempo !== INITIAL_VALUES.tempo;
  });
});

test("a hint's button does what the hint says, and the hint goes away", async () => {
  await call(daemon, 'parameters', { mix: 0 });
  const page = await openCurve();
  await see(page, 'Mix is 0');
  await press(page, 'Turn it up');
  await eventually(() => page.locator('#hint').innerText()).toBe('');
  expect((await values()).mix).toBe(1);
});

test('the knobs are set for the heel and then for the toe, and the ends can be typed', async () => {
  const sweep = async () => (await daemon.status()).sweep;
  const page = await open(daemon);
  await type(page, 'cutoff', '350');
  await tab(page, 'Pedal');
  await press(page, 'Set heel');
  await tab(page, 'Filter');
  await type(page, 'cutoff', '2.2k');
  await type(page, 'mix', '50%');
  await see(page, 'The heel is set');
  await press(page, 'Set toe');
  await eventually(sweep).toEqual({ cutoff: [350, 2200], mix: [1, 0.5] });

  await tab(page, 'Pedal');
  await press(page, 'Set heel', 'Cancel');
  await slider(page, 'Pedal').press('End');
  await slider(page, 'Pedal').press('Home');
  await eventually(() => shown(page, 'Cutoff')).toBe('350 Hz');
  await press(page, /^Cutoff \+1/, 'Remove Mix');
  await field(page, 'Add a knob').selectOption('Resonance');
  await field(page, 'Resonance, toe').fill('9');
  await press(page, 'Apply');
  await eventually(sweep).toEqual({ cutoff: [350, 2200], q: [2, 9] });
});

test('it follows OSC, and while sync follows a note the curve sets the ratio', async () => {
  const page = await openCurve();
  await osc('/sallen/cutoff', 'f', '1200');
  await eventually(() => shown(page, 'Cutoff')).toBe('1.2 kHz');
  await osc('/sallen/note', 'f', '71.21');
  await osc('/sallen/sync', 'i', '1');
  const [from, to] = [await gridPoint(page, '1k', '+12'), await gridPoint(page, '3k', '+12')];
  await until(async () => Math.abs((await centreOf(page.locator('#handle'))).x - from.x) < 2);
  await touch(page, [from], [to]);
  await until(async () => near((await values()).ratio, 6));
  expect((await values()).cutoff).toBe(1200);
});

test('the keyboard reaches and moves every parameter, under the name that a screen reader says', async () => {
  // With a sweep of its own the pedal leaves the cutoff alone.
  await call(daemon, 'sweep', { sweep: { q: [2, 40] } });
  const page = await open(daemon, { screen: LAPTOP });
  const tree = await page.locator('main').ariaSnapshot();
  // The tuner takes the place of the knobs, so it comes last.
  const left = new Map(PARAMETERS.filter(({ name }) => name !== 'tuner').map((each) => [each.label, each]));
  for (let presses = 0; presses < 80 && left.size > 0; presses++) {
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
  await slider(page, 'Cutoff').press('Delete');
  await slider(page, 'Cutoff').press('PageUp');
  await slider(page, 'Cutoff').press('ArrowDown');
  await eventually(() => shown(page, 'Cutoff')).toBe('1.86 kHz');
  await slider(page, 'Cutoff').press('End');
  await page.getByRole('switch', { name: 'Tuner' }).press('Space');
  const ends = PARAMETERS.map(({ name, initial, min, max }) => [name, initial === max ? min : max]);
  await eventually(values).toEqual(Object.fromEntries(ends));
});

test('at each size the playing pages fit on one screen and no page scrolls sideways, with targets for a thumb', async () => {
  const page = await open(daemon, { screen: LAPTOP });
  const sizes = [
    [320, 548],
    [390, 740],
    [800, 350],
    [820, 1100],
    [900, 560],
    [1280, 720],
  ];
  for (const name of ['play', 'stage', 'presets', 'setlists', 'controls', 'setup']) {
    await page.evaluate((hash) => (location.hash = hash), name);
    await page.waitForSelector(`main[data-page=${name}]`);
    for (const [width, height] of sizes) {
      await page.setViewportSize({ width, height });
      const misfits = await page.evaluate(
        (mayScroll) =>
          [...document.querySelectorAll('main :is(a, button, input, select)')].flatMap((control) => {
            const box = control.getBoundingClientRect();
            const fits = box.right <= innerWidth && (mayScroll || box.bottom <= innerHeight);
            return !control.checkVisibility() || (fits && Math.min(box.width, box.height) >= 36)
              ? []
              : control.outerHTML;
          }),
        !['play', 'stage'].includes(name),
      );
      expect(misfits, `${name} at ${width} × ${height}`).toEqual([]);
    }
  }
});
