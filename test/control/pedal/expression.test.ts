import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../../src/daemon/config/parse.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';
import { parseCue } from '../../../src/render/cues.js';
import { Performance, type Score } from '../../../src/render/performance.js';
import { midiRig, sweep } from '../../support/midi.js';

const presetsIn = (toml: string) => parseConfig('sallen.toml', Buffer.from(toml)).preset;

const SWELL = `
[[preset]]
name = "swell"
sweep.level = ["-40 dB", "-10 dB"]
sweep.env.depth = [2, -2]
Sweep.K = [1.75, 1]
sweep.lfo.shape = ["sine", "saw"]
`;

const PLAIN = `
[[preset]]
name = "plain"
cutoff = 900
[[preset]]
name = "bright"
cutoff = 5000
autoengage = true
[[preset]]
name = "talk"
response = "vowel"
mod2 = { source = "pedal", target = "vowel.position", amount = 1 }
`;

function withSwell(midi: object = {}) {
  const rig = midiRig([], midi);
  rig.presets.configure(presetsIn(SWELL + PLAIN));
  return rig;
}

describe('a sweep', () => {
  it('takes pedal-wah from 350 to 2200 Hz, evenly in pitch', () => {
    const { presets, store, turn, effect } = midiRig();
    presets.recall('pedal-wah');
    const cutoffs = [0, 127].map((value) => (turn(11, value), store.get('cutoff')));
    expect([...cutoffs, effect()]).toEqual([350, 2200, 'cutoff = 2.2 kHz']);
    store.set({ pedal: 0.5 }, 'test');
    expect(store.get('cutoff')).toBeCloseTo(Math.sqrt(350 * 2200), 6);
  });

  it('moves any number of parameters, either way, and leaves the cutoff alone', () => {
    const { presets, store } = withSwell();
    presets.recall('swell');
    store.set({ pedal: 0.5 }, 'test');
    expect(store.values()).toMatchObject({ level: -25, 'env.depth': 0, 'lfo.shape': 1, cutoff: 1000 });
    expect(store.get('q')).toBeCloseTo(2, 9);
  });

  it('starts within its ends while no pedal has been heard', () => {
    const { presets, store } = withSwell();
    presets.recall('swell');
    expect([store.get('level'), presets.edited]).toEqual([-10, false]);
    presets.recall('pedal-wah');
    expect(store.get('cutoff')).toBe(800);
  });

  it('is recalled at the position of the pedal, in one crossfade', () => {
    const { presets, turn, store, pedal } = withSwell();
    turn(11, 0);
    const seen: number[] = [];
    pedal.store.onChange(() => seen.push(store.get('cutoff')));
    presets.recall('pedal-wah');
    expect(new Set(seen)).toEqual(new Set([350]));
    presets.recall('plain');
    expect(store.get('cutoff')).toBe(900);
  });

  it('takes up a pedal that soft takeover was holding back, and then follows it at once', () => {
    const { presets, turn, store, effect } = withSwell({ takeover: true });
    turn(11, 127);
    expect([store.get('cutoff'), effect()]).toEqual([
      1000,
      'soft takeover: move it down to reach cutoff at 1 kHz',
    ]);
    presets.recall('pedal-wah');
    expect(store.get('cutoff')).toBe(2200);
    turn(11, 0);
    expect(store.get('cutoff')).toBe(350);
  });

  it('is played by a learned control too', () => {
    const { presets, turn, store } = midiRig([{ from: 'cc 4', to: 'pedal', travel: [13, 116] }]);
    presets.recall('pedal-wah');
    turn(4, 116);
    expect(store.get('cutoff')).toBe(2200);
  });

  it.each(['pedal-wah', 'plain'])('leaves %s unedited, while a knob on the cutoff edits it', (name) => {
    const { presets, turn } = withSwell();
    presets.recall(name);
    presets.history.steps = { undo: [], redo: [] };
    turn(11, ...sweep(0, 90));
    expect([presets.edited, presets.history.next('undo')]).toEqual([false, undefined]);
    turn(74, 3);
    expect(presets.edited).toBe(true);
  });

  it.each([
    ['heel', 'toe', [400, 1500], [8, 3]],
    ['toe', 'heel', [1500, 400], [3, 8]],
  ] as const)('is set from the knobs, %s first, and saved', (first, second, cutoff, q) => {
    const { presets, store } = midiRig();
    presets.recall('growl');
    store.set({ cutoff: 400, q: 8 }, 'test');
    presets.sound.markEnd(first);
    expect(() => presets.sound.markEnd(second)).toThrow(`as they were for the ${first}`);
    store.set({ cutoff: 1500, q: 3, tempo: 90 }, 'test');
    presets.sound.markEnd(second);
    expect([presets.sound.marked, presets.save('mine').sweep]).toEqual([undefined, { cutoff, q }]);
    presets.sound.setSweep({});
    expect(presets.edited).toBe(true);
  });

  it.each([
    ['sweep.cutof = [1, 2]', 'Did you mean "cutoff"?'],
    ['sweep.cutoff = "350 Hz"', 'takes two values'],
    ['sweep.cutoff = [350, 800, 2200]', 'takes two values'],
    ['sweep.cutoff = [350, "30k"]', 'cutoff must be'],
    ['sweep.mod1.target = ["q", "mix"]', 'mod1.target is set by name'],
    ['sweep.steps.count = [2, 4.5]', 'whole number'],
    ['sweep.pedal = [0, 1]', 'cannot sweep itself'],
    ['sweep = [350, 2200]', 'sweep needs a parameter'],
    ['sweep.q = [1, 2]\nsweep.k = [1, 1.5]', 'a second time'],
  ])('written as %j is refused with its line', (line, words) => {
    expect(() => presetsIn(`[[preset]]\nname = "a"\n${line}`)).toThrow(
      new RegExp(`sallen.toml:[34]: .*${words}`),
    );
  });

  it.each([
    'sweep.cutoff = [350 Hz, 2.2k]',
    'sweep = { cutoff = [350, 2200] }',
    '[preset.sweep]\ncutoff = ["350", "2.2 kHz"]',
  ])('may be written as %j', (line) =>
    expect(presetsIn(`[[preset]]\nname = "a"\n${line}`)[0].sweep).toEqual({ cutoff: [350, 2200] }),
  );

  it('is rendered from the start and from a cue', () => {
    const swell = { name: 'swell', number: 9, values: { mix: 0 }, sweep: { level: [-40, -20] } } as const;
    const lastSample = (score: Partial<Score>, ...cues: string[]) => {
      const samples = new Float32Array(4000).fill(0.5);
      const whole = { values: {}, cues: cues.map((cue) => parseCue(cue, [swell])), ...score };
      new Performance({ rate: 8000, channels: 1, channelMask: 0 }, whole).process(samples, samples);
      return samples[samples.length - 1];
    };
    expect(lastSample({ preset: swell, set: { pedal: 0 } })).toBeCloseTo(0.005, 5);
    expect(lastSample({ preset: swell, set: { pedal: 0 } }, '0.1:pedal=1')).toBeCloseTo(0.05, 5);
    expect(lastSample({ set: { pedal: 0 } }, '0.1:preset=swell')).toBeCloseTo(0.005, 5);
  });
});

describe('with no sweep', () => {
  const move = fc.oneof(
    fc.record({ cc: fc.constantFrom(11, 11, 74), from: fc.nat(127), to: fc.nat(127) }),
    fc.record({ cutoff: fc.integer({ min: 20, max: 20_000 }) }),
    fc.record({ preset: fc.constantFrom('plain', 'bright') }),
  );

  it.each([false, true])(
    'CC 11 does all that a mapping to the cutoff with soft takeover does, with takeover %s',
    (takeover) => {
      const play = (map: object[], moves: (typeof move extends fc.Arbitrary<infer T> ? T : never)[]) => {
        const { router, turn, store, presets, wait, effect, pedal } = midiRig(map, { takeover });
        presets.configure(presetsIn(PLAIN));
        presets.recall('plain');
        const shown = new Map<number, number>();
        router.feedback.connect('Pedal', ([, controller, value]) => void shown.set(controller, value));
        return moves.map((each) => {
          if ('cc' in each) turn(each.cc, ...sweep(each.from, each.to).filter((_, at) => at % 9 === 0));
          else if ('preset' in each) presets.recall(each.preset);
          else pedal.store.set(each, 'test');
          wait(3000);
          return [store.get('cutoff'), effect(), shown.get(11), shown.get(74)];
        });
      };
      fc.assert(
        fc.property(fc.array(move, { minLength: 4, maxLength: 10 }), (moves) => {
          expect(play([], moves)).toEqual(play([{ from: 'cc 11', to: 'cutoff', takeover: true }], moves));
        }),
        { seed: 11, numRuns: 40 },
      );
    },
  );

  it('a nudge at the heel leaves the sound alone, but for auto engage, until the pedal reaches the cutoff', () => {
    const { presets, turn, store, targets } = withSwell();
    presets.recall('bright');
    turn(11, 3, 2, 1);
    expect([targets[SLOT.cutoff], targets[SLOT.pedal], presets.edited]).toEqual([5000, 1 / 127, false]);
    turn(11, ...sweep(1, 127), ...sweep(127, 0));
    expect([store.get('cutoff'), presets.edited]).toEqual([20, false]);
    presets.recall('plain');
    store.set({ pedal: 1 }, 'osc:phone');
    expect(store.get('cutoff')).toBe(20_000);
  });

  it('a slot that takes the pedal has it alone', () => {
    const { presets, turn, store, effect } = withSwell({ takeover: true });
    presets.recall('talk');
    turn(11, ...sweep(0, 127));
    expect([store.get('cutoff'), effect()]).toEqual([1000, 'pedal = 1']);
  });

  it('a mapping may forbid the wait', () => {
    const { presets, turn, store } = midiRig([{ from: 'cc 11', to: 'pedal', takeover: false }]);
    presets.save('mine');
    turn(11, 0);
    expect(store.get('cutoff')).toBe(20);
  });

  it('and no preset, the heel reaches the audio thread even as the first message', () => {
    const { turn, targets } = midiRig();
    turn(11, 0);
    expect(targets[SLOT.cutoff]).toBe(20);
  });
});
