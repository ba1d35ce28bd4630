/** A 7-bit pedal, through the mapper, the store and the processor. */

import { describe, expect, it } from 'vitest';
import { READING } from '../../../src/dsp/parameters/readings.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';
import { Processor } from '../../../src/dsp/load.js';
import { midiRig, sweep, type Rig } from '../../support/midi.js';
import { RATE, seededRandom, signal } from '../../support/signals.js';

const WAH = { from: 'cc 4', to: 'cutoff', range: [350, 2200] };
const SWEEP_MS = 8000;
const FRAMES_PER_MS = RATE / 1000;
/** A sawtooth of 125 Hz. */
const PERIOD = 384;
const CYCLE = signal(
  PERIOD,
  (n) => sweep(1, 40).reduce((x, k) => x + Math.sin((2 * Math.PI * k * n) / PERIOD) / k, 0) / 200,
);

/** Calls `move` before each millisecond of sound. */
function listen(rig: Rig, move: (ms: number) => void) {
  const processor = new Processor({ rate: RATE, inputChannels: 1, outputChannels: 1 });
  const samples = signal(SWEEP_MS * FRAMES_PER_MS, (n) => CYCLE[n % PERIOD]);
  rig.store.set({ q: 20, cutoff: 350 }, 'test');
  processor.reset(rig.targets);
  for (let ms = 0; ms < SWEEP_MS; ms++) {
    move(ms);
    processor.setTargets(rig.targets);
    const block = samples.subarray(ms * FRAMES_PER_MS);
    processor.process(block, block, FRAMES_PER_MS);
    rig.wait(1);
  }
  return samples;
}

/** The share of the energy that lies between the harmonics, by a comb with a zero of the third order on each. */
function offHarmonicsDb(samples: Float32Array) {
  let [off, all] = [0, 0];
  for (let n = RATE / 2; n < samples.length; n++) {
    const at = (periods: number) => samples[n - periods * PERIOD];
    off += ((at(0) - 3 * at(1) + 3 * at(2) - at(3)) / 8) ** 2;
    all += at(0) ** 2;
  }
  return 10 * Math.log10(off / all);
}

describe('a slow 7-bit sweep from 350 to 2200 Hz at q 20', () => {
  const whole = (hz: number) => (127 * Math.log(hz / 20)) / Math.log(1000);

  it.each<[string, object[], number, [number, number], number]>([
    ['over that range', [WAH], 4, [0, 127], 0],
    ['by an unsteady foot', [WAH], 4, [0, 127], 0.3],
    ['by CC 11 over the whole cutoff', [], 11, [whole(350), whole(2200)], 0],
  ])(
    '%s has at least 15 dB less off the harmonics than its stairs',
    (name, map, number, [heel, toe], wobble) => {
      const random = seededRandom(1);
      const steps = sweep(Math.round(heel), Math.round(toe));
      const stepMs = SWEEP_MS / steps.length;
      const valueAt = new Map(
        steps.map((value, at) => [Math.round(stepMs * (at + wobble * random())), value]),
      );
      const [pedal, stairs] = [true, false].map((isMidi) => {
        const rig = midiRig(map);
        // The same values, each taken at once.
        if (!isMidi) rig.store.glide = (_, change) => change();
        return offHarmonicsDb(
          listen(rig, (ms) => valueAt.has(ms) && rig.send([0xb0, number, valueAt.get(ms)!])),
        );
      });
      if (process.env.SHOW_STAIRS) console.log(name, stairs.toFixed(1), pedal.toFixed(1));
      expect(pedal).toBeLessThan(stairs - 15);
    },
  );
});

describe('the sound', () => {
  /** A rig whose engine plays while time passes. `lag` is how far the sound's cutoff is behind the store's, in Hz. */
  function playing(map: object) {
    const rig = midiRig([map]);
    const processor = new Processor({ rate: RATE, inputChannels: 1, outputChannels: 1 });
    const hear = (frames: number) => {
      processor.setTargets(rig.targets.with(SLOT.smoothing, 0));
      processor.process(new Float32Array(frames), new Float32Array(frames), frames);
    };
    const wait = (ms: number) => (hear(ms * FRAMES_PER_MS), rig.wait(ms));
    processor.reset(rig.targets);
    return {
      ...rig,
      wait,
      play: (ms: number, bytes: number[]) => (wait(ms), rig.send(bytes)),
      lag: () => (hear(1), Math.fround(rig.store.get('cutoff')) - processor.readings[READING.cutoffHz]),
    };
  }
  const creep = (rig: Rig) => sweep(10, 14).forEach((value) => rig.play(100, [0xb0, 4, value]));

  it.each([
    [1, 2],
    [1, 10],
    [3, 30],
    [8, 100],
  ])('is not late at all for a move of %i steps every %i ms, even out of a slow one', (size, gapMs) => {
    const rig = playing(WAH);
    creep(rig);
    for (let value = 14 + size; value < 128; value += size) {
      rig.play(gapMs, [0xb0, 4, value]);
      expect(rig.lag()).toBe(0);
    }
  });

  it('arrives when the next step is due, while the store has the value at once', () => {
    const rig = playing(WAH);
    creep(rig);
    expect(rig.store.get('cutoff')).toBeCloseTo(350 * (2200 / 350) ** (14 / 127));
    expect(rig.lag()).toBeGreaterThan(0);
    rig.wait(103);
    expect(rig.lag()).toBe(0);
  });

  it('stops gliding for a preset or another hand', () => {
    const rig = playing(WAH);
    for (const change of [() => rig.store.recall({ q: 3 }), () => rig.store.set({ cutoff: 900 }, 'web')]) {
      creep(rig);
      change();
      expect(rig.lag()).toBe(0);
    }
  });

  it('takes each OSC value at its exact time', () => {
    const rig = playing({ ...WAH, from: '/fader', travel: [0, 127] });
    for (const value of sweep(10, 14)) {
      rig.wait(100);
      rig.mapper.handle({ control: { kind: 'osc', address: '/fader' }, value, origin: 'osc:phone' });
      expect(rig.lag()).toBe(0);
    }
  });
});
