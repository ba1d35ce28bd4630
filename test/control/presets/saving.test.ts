import { describe, expect, it } from 'vitest';
import { presetFile, readPresetFile } from '../../../src/control/presets/file.js';
import { parseKnobs } from '../../../src/control/presets/knobs.js';
import { chooseKnobs } from '../../../src/control/presets/library.js';
import { gigStatus } from '../../../src/control/presets/summary.js';
import { parseConfig } from '../../../src/daemon/config/parse.js';
import { PARAMETERS } from '../../../src/dsp/parameters/table.js';
import { midiRig } from '../../support/midi.js';

const CONFIGURED = `
[[preset]]
name = "wah"
cutoff = 800
knobs = ["k", "Drive"]
sweep.cutoff = [350, 2200]
[[preset]]
name = "plain"
lfo.depth = 1
`;

function rig() {
  const made = midiRig();
  made.presets.configure(parseConfig('sallen.toml', Buffer.from(CONFIGURED)).preset);
  return made;
}

describe('a saved sound', () => {
  it('comes back whole, through a shared file too, with every parameter at either end', () => {
    const { presets, store } = rig();
    for (const end of ['min', 'max'] as const) {
      store.set(Object.fromEntries(PARAMETERS.map((each) => [each.name, each[end]])), 'test');
      const [before, saved] = [store.values(), presets.save(end, { knobs: ['step3'], tempo: true })];
      expect(saved).toMatchObject(readPresetFile(Buffer.from(JSON.stringify(presetFile(saved)))));
      presets.recall('plain');
      presets.recall(end);
      expect(store.values()).toEqual(before);
    }
  });

  it('leaves out the parts that it does not use, but not what it sweeps', () => {
    const { presets, store } = rig();
    store.set({ 'sub.level': 0.5 }, 'test');
    presets.sound.setSweep({ 'lows.level': [0.5, 1] });
    const { values } = presets.save('mine');
    expect([Object.keys(values).length, values['sub.level'], values['lows.level']]).toEqual([25, 0.5, 0]);
    expect(presets.edited).toBe(false);
  });

  it('keeps its tempo only if asked, until asked not to, and undo brings back the tempo before it', () => {
    const { presets, store } = rig();
    store.set({ tempo: 90 }, 'test');
    presets.save('slow', { tempo: true });
    expect(presets.save('other').values.tempo).toBeUndefined();
    store.set({ tempo: 140 }, 'test');
    presets.recall('slow');
    expect(store.get('tempo')).toBe(90);
    presets.history.go('undo');
    expect(store.get('tempo')).toBe(140);
    expect(presets.save('slow').values.tempo).toBe(140);
    expect(presets.save('slow', { tempo: false }).values.tempo).toBeUndefined();
  });
});

describe('the main knobs', () => {
  it('are inherited, chosen, taken back, and guessed where there are none', () => {
    const { presets } = rig();
    const knobs = () => gigStatus(presets).knobs;
    presets.recall('plain');
    expect(knobs()).toEqual(['cutoff', 'q', 'lfo.depth', 'mode']);
    expect(() => chooseKnobs(presets.shelf, presets.recall('wah'), ['mix'])).toThrow('Save it as your own');
    const mine = presets.save('mine');
    presets.apply(chooseKnobs(presets.shelf, mine, ['mix']));
    expect(knobs()).toEqual(['mix']);
    presets.history.go('undo');
    expect(knobs()).toEqual(['q', 'drive']);
  });

  it.each([
    [['q', 'mix', 'mode', 'band', 'level'], 'up to 4'],
    ['q', 'up to 4'],
    [[3], 'up to 4'],
    [['q', 'k'], 'a second time'],
    [['cutof'], 'Did you mean "cutoff"?'],
  ])('cannot be %j', (given, words) => expect(() => parseKnobs(given)).toThrow(words));
});

it('tells of a knob that an inherited sweep would overrule, and drops that sweep if asked', () => {
  const { presets, store, turn } = rig();
  const overruled = () => gigStatus(presets).overruled;
  presets.recall('wah');
  turn(11, 40);
  store.set({ q: 9 }, 'test');
  expect(overruled()).toEqual([]);
  store.set({ cutoff: 5000 }, 'test');
  expect(overruled()).toEqual(['cutoff']);
  presets.sound.setSweep({ cutoff: [300, 5000] });
  expect(overruled()).toEqual([]);
  presets.save('mine', { sweep: false });
  expect(presets.edited).toBe(false);
  presets.recall('mine');
  expect(store.get('cutoff')).toBe(5000);
});

it('moves a whole number by one for each click of an encoder, and maps nothing that is set by name', () => {
  const { turn, store } = midiRig([{ from: 'cc 20', to: 'steps.count', mode: 'twos-complement' }]);
  turn(20, 1, 1, 1, 127);
  expect(store.get('steps.count')).toBe(10);
  expect(() => midiRig([{ from: 'cc 20', to: 'mod1.source' }])).toThrow('mod1.source is set by name');
});
