import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { INITIAL_VALUES, PARAMETERS } from '../../src/dsp/parameters/table.js';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { run } from '../support/process.js';
import { until } from '../support/until.js';
import {
  button,
  call,
  centreOf,
  eventually,
  EVERY_PART,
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
  await field(page, 'Poles').selectOption('four');
  await until(async () => near(await slope(), 24));
});

test('two fingers turn two knobs', async () => {
  const page = await open(daemon, { at: 'play' });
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
  await tab(page, 'Output');
  await type(page, 'level', '40');
  await see(page, 'from -60 to 12 dB');
  expect(await values()).toMatchObject({ cutoff: 1250, level: 0 });
  await field(page, 'Value').fill('-6');
  await page.keyboard.press('Enter');
  await eventually(() => shown(page, 'Level')).toBe('-6 dB');

  await tab(page, 'Filter');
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
  await press(page, 'Add', 'Add LFO');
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
  await tab(page, 'Output');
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
  // With sync on, a depth is a knob of its own.
  const start = { ...INITIAL_VALUES, ...EVERY_PART, sync: 1, 'steps.count': 16 };
  await call(daemon, 'parameters', start);
  const page = await open(daemon, { screen: LAPTOP });
  const tree = await page.locator('main').ariaSnapshot();
  // These take other knobs away, so they come last.
  const LAST = ['tuner', 'sync', 'steps.count'];
  const left = new Map(
    PARAMETERS.filter(({ name }) => !LAST.includes(name)).map((each) => [each.label, each]),
  );
  for (let presses = 0; presses < 140 && left.size > 0; presses++) {
    await page.keyboard.press('Tab');
    const parameter = left.get(await page.evaluate(() => document.activeElement!.ariaLabel!));
    if (!parameter) continue;
    const { name, label, curve, max } = parameter;
    left.delete(label);
    expect(tree).toContain(
      `${{ switch: 'switch', choice: 'combobox' }[curve as string] ?? 'slider'} "${label}"`,
    );
    await page.keyboard.press(curve === 'switch' ? 'Space' : start[name] === max ? 'Home' : 'End');
  }
  await slider(page, 'Cutoff').press('Delete');
  await slider(page, 'Cutoff').press('PageUp');
  await slider(page, 'Cutoff').press('ArrowDown');
  await eventually(() => shown(page, 'Cutoff')).toBe('1.86 kHz');
  await slider(page, 'Cutoff').press('End');
  await slider(page, 'Steps').press('Home');
  await page.getByRole('switch', { name: 'Key sync' }).press('Space');
  await page.getByRole('switch', { name: 'Tuner' }).press('Space');
  const ends = PARAMETERS.map(({ name, min, max }) => [name, start[name] === max ? min : max]);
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
  for (const name of ['play', 'edit', 'stage', 'presets', 'setlists', 'controls', 'setup']) {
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
        !['play', 'edit', 'stage'].includes(name),
      );
      expect(misfits, `${name} at ${width} × ${height}`).toEqual([]);
    }
  }
});

describe('a sound with many parts', () => {
  const tabs = (page: Page) => page.locator('#tabs label').allInnerTexts();

  test('shows its main knobs and the pedal, which its owner chooses, and keeps a tempo', async () => {
    await call(daemon, 'parameters', { 'env.depth': 2, tempo: 96 });
    await call(daemon, 'presets/save', { name: 'Mine', knobs: ['env.depth', 'drive'] });
    const page = await open(daemon, { at: 'play' });
    const knobs = () => page.getByRole('slider').evaluateAll((all) => all.map((each) => each.ariaLabel));
    expect([await knobs(), await shown(page, 'Envelope end')]).toEqual([
      ['Envelope end', 'Drive', 'Pedal'],
      '4 kHz',
    ]);
    await press(page, 'Choose the main knobs');
    await field(page, 'Knob 1').selectOption('Drive');
    await field(page, 'Knob 4').selectOption('Sub');
    await press(page, 'Apply');
    await eventually(knobs).toEqual(['Drive', 'Envelope end', 'Sub', 'Pedal']);
    await press(page, 'Save');
    await page.getByRole('switch', { name: 'Keep the tempo, 96 bpm' }).tap();
    await press(page, 'Replace');
    await see(page, 'Saved as preset');
    const { preset } = await call(daemon, 'presets/export', { name: 'Mine' });
    expect(preset).toMatchObject({ knobs: ['drive', 'env.depth', 'sub.level'], values: { tempo: 96 } });
    await page.getByRole('link', { name: 'Edit' }).tap();
    await eventually(() => tabs(page)).toEqual(['Input', 'Filter', 'Output', 'Envelope', 'Pedal']);
  });

  test('gains and loses parts, and keeps one whose knob is at zero', async () => {
    const page = await open(daemon);
    await press(page, 'Add', 'Add Slot 1', 'Add', 'Add Gate');
    await slider(page, 'Gate').press('Home');
    await eventually(values).toMatchObject({ 'gate.threshold': -90, 'mod1.source': 3 });
    expect(await tabs(page)).toEqual(['Input', 'Gate', 'Filter', 'Output', 'LFO', 'Slot 1', 'Pedal']);
    await press(page, 'Add', 'Remove Slot 1', 'Add', 'Remove Gate', 'Add', 'Remove LFO');
    await eventually(() => tabs(page)).toEqual(['Input', 'Filter', 'Output', 'Pedal']);
    await eventually(values).toEqual(INITIAL_VALUES);
  });

  test.each([
    ['Envelope', 'env.depth', 3200, -3],
    ['LFO', 'lfo.depth', 800 * Math.SQRT2, -1.5],
  ])("has the %s's sweep set by its ends in Hz", async (part, depth, cutoff, octaves) => {
    const page = await open(daemon);
    await press(page, 'Add', `Add ${part}`);
    for (const [end, text] of [
      ['end', '400 Hz'],
      ['start', '3,2k'],
    ]) {
      await slider(page, `${part} ${end}`).press('Enter');
      await field(page, 'Value').fill('loud');
      await page.keyboard.press('Enter');
      await see(page, 'must be a frequency from 20 Hz to 20 kHz');
      await field(page, 'Value').fill(text);
      await page.keyboard.press('Enter');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
      await eventually(() => shown(page, `${part} end`)).toBe('400 Hz');
    }
    await eventually(values).toMatchObject({
      cutoff: expect.closeTo(cutoff),
      [depth]: expect.closeTo(octaves),
    });
  });

  test('has its steps drawn by one stroke', async () => {
    const page = await open(daemon);
    await press(page, 'Add', 'Add Steps');
    const { x, y, width, height } = (await page.locator('#steps').boundingBox())!;
    await touch(page, ...[1.5, 4.5].map((bars) => [{ x: x + (bars * width) / 8, y: y + height / 2 }]));
    const half = expect.closeTo(0.5, 1);
    await eventually(values).toMatchObject({
      step1: 0,
      step2: half,
      step3: half,
      step4: half,
      step5: half,
      step6: 0.75,
    });
  });

  test('is saved with a warning if an inherited sweep would overrule a knob, and may drop that sweep', async () => {
    await call(daemon, 'presets/recall', { name: 'pedal-wah' });
    await call(daemon, 'parameters', { cutoff: 5000 });
    const page = await open(daemon);
    await press(page, 'Save');
    await see(page, 'will overrule your setting of Cutoff');
    await page.getByRole('switch', { name: 'Drop the sweep' }).tap();
    await field(page, 'Name').fill('Parked');
    await press(page, 'Save');
    await see(page, 'Saved as preset');
    expect(await call(daemon, 'presets/export', { name: 'Parked' })).not.toHaveProperty('preset.sweep');

    await call(daemon, 'presets/recall', { name: 'pedal-wah' });
    await call(daemon, 'parameters', { cutoff: 5000 });
    const save = async (...flags: string[]) =>
      (await daemon.cli('preset', 'save', 'Parked', ...flags)).stdout;
    expect(await save('--tempo')).toMatch(/at 120 bpm\n.*overrules your setting of cutoff.\n.*--no-sweep/);
    expect(await save('--no-sweep', '--no-tempo', '--knobs', 'k,mix')).toMatch(/Parked\n$/);
    expect(await daemon.status()).toMatchObject({ knobs: ['q', 'mix'] });
    expect((await daemon.status()).sweep).toEqual({});
  });
});
