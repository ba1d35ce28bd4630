import { describe, expect, it } from 'vitest';
import { UsageError } from '../../../src/base/errors.js';
import { FACTORY_PRESETS } from '../../../src/control/presets/factory.js';
import { Presets } from '../../../src/control/presets/index.js';
import { sweepStatus } from '../../../src/control/presets/summary.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';

/** How many factory presets come before the user's. */
const FACTORY = 8;
const LAST = Math.max(FACTORY + 2, ...FACTORY_PRESETS.map(({ number }) => number));

function setUp() {
  const published: Float64Array[] = [];
  const store = new ParameterStore((targets) => published.push(targets.slice()));
  const presets = new Presets(store);
  presets.configure([
    { name: 'Thin Peak', values: { q: 40, band: 16, mode: 0.5 } },
    { name: 'hollow', values: { q: 0.5, band: 0 } },
  ]);
  return { store, presets, published };
}

describe('presets', () => {
  it('are numbered from 1: factory, then configured, then saved', () => {
    const { presets } = setUp();
    presets.save('mine');
    expect(presets.list().slice(FACTORY - 1, FACTORY + 3)).toMatchObject([
      { number: FACTORY, source: 'factory' },
      { number: FACTORY + 1, source: 'config', name: 'Thin Peak' },
      { number: FACTORY + 2, source: 'config', name: 'hollow' },
      { number: FACTORY + 3, source: 'saved', name: 'mine' },
    ]);
  });

  it.each(['Thin Peak', ' thin-peak', 'THIN_PEAK', FACTORY + 1, `${FACTORY + 1}`])(
    'are found as %j',
    (wanted) => {
      expect(setUp().presets.recall(wanted).name).toBe('Thin Peak');
    },
  );

  it.each([
    ['holow', 'Did you mean "hollow"?'],
    [0, `in use are 1 to ${FACTORY + 2}`],
    [1.5, `in use are 1 to ${FACTORY + 2}`],
  ])('answer %j with a hint', (wanted, hint) => {
    expect(() => setUp().presets.recall(wanted)).toThrow(hint);
  });

  it('with opposite q and band reach the audio thread whole, as one crossfade', () => {
    const { presets, published } = setUp();
    published.length = 0;
    presets.recall('thin peak');
    presets.recall('hollow');
    expect(
      published.map((targets) => [SLOT.q, SLOT.band, SLOT.mode, SLOT.recalls].map((slot) => targets[slot])),
    ).toEqual([
      [40, 16, 0.5, 1],
      [0.5, 0, 0, 2],
    ]);
  });

  it('neither save nor reset bypass and tempo', () => {
    const { presets, store } = setUp();
    presets.save('mine');
    store.set({ bypass: 1, tempo: 90 }, 'test');
    expect(presets.edited).toBe(false);
    presets.recall('mine');
    expect(store.values()).toMatchObject({ bypass: 1, tempo: 90 });
  });

  it('bring back the live sound that was saved', () => {
    const { presets, store } = setUp();
    store.set({ cutoff: 432, 'lfo.shape': 3 }, 'test');
    presets.save('mine');
    store.set({ cutoff: 100 }, 'test');
    expect(presets.edited).toBe(true);
    presets.recall('hollow');
    presets.recall('mine');
    expect(store.values()).toMatchObject({ cutoff: 432, 'lfo.shape': 3, q: 2 });
  });

  it('wrap round in both directions, starting from either end', () => {
    const { presets } = setUp();
    expect(([-1, 1, 1, -1, -1] as const).map((way) => presets.step(way).number)).toEqual([
      LAST,
      1,
      2,
      1,
      LAST,
    ]);
    expect(setUp().presets.step(1).number).toBe(1);
  });

  it('keep their number when saved over, and come back when that is removed', () => {
    const { presets } = setUp();
    presets.save('thin peak');
    expect(presets.save('Thin-Peak')).toMatchObject({ number: FACTORY + 1, source: 'saved' });
    expect(presets.saved()).toHaveLength(1);
    presets.remove('thin peak');
    expect(presets.recall(FACTORY + 1)).toMatchObject({ source: 'config', values: { q: 40 } });
    expect(() => presets.remove('thin peak')).toThrow('comes from the configuration file');
  });

  it('leave a gap when one is removed, which next and previous step over and a new one fills', () => {
    const { presets } = setUp();
    for (const name of ['a', 'b', 'c']) presets.save(name);
    presets.remove(12);
    expect(presets.recall(13).name).toBe('c');
    expect(([-1, 1] as const).map((way) => presets.step(way).name)).toEqual(['a', 'c']);
    expect(() => presets.recall(12)).toThrow('in use are 1 to 11, 13');
    expect(presets.save('d').number).toBe(12);
  });

  it.each(['', '  ', 'Next', 'two\nlines', 'x'.repeat(41)])('cannot be saved as %j', (name) => {
    expect(() => setUp().presets.save(name)).toThrow(UsageError);
  });

  it('are reloaded and restored without a change to the sound', () => {
    const { presets, published } = setUp();
    let changes = 0;
    presets.onChange(() => changes++);
    published.length = 0;
    presets.restore({ saved: [{ name: 'mine', values: { q: 9 } }], preset: 'mine' });
    presets.configure([]);
    expect(presets.current).toMatchObject({ name: 'mine', number: FACTORY + 3 });
    expect([published.length, changes]).toEqual([0, 2]);
  });
});

it('the status leaves out of a stored sweep what is no parameter', () => {
  const { presets } = setUp();
  const sweep = { shimmer: [0, 1], q: [2, 9] } as const;
  presets.restore({ saved: [{ name: 'later', values: {}, sweep }] });
  presets.recall('later');
  expect(sweepStatus(presets).sweep).toEqual({ q: [2, 9] });
});
