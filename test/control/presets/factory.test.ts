import { describe, expect, it } from 'vitest';
import { FACTORY_PRESETS } from '../../../src/control/presets/factory.js';
import { findPreset } from '../../../src/control/presets/preset.js';
import { Performance } from '../../../src/render/performance.js';

const RATE = 24_000;
const NOTE = { number: 45, hz: 110 };

/** A held sawtooth note. */
function saw(peak: number, seconds = 1): Float32Array {
  return Float32Array.from(
    { length: seconds * RATE },
    (_, n) => peak * (2 * (((n * NOTE.hz) / RATE) % 1) - 1),
  );
}

function play(name: string, input: Float32Array): Float32Array {
  const score = { values: findPreset(FACTORY_PRESETS, name).values, note: NOTE.number, cues: [] };
  const output = new Float32Array(input.length);
  new Performance({ rate: RATE, channels: 1, channelMask: 0 }, score).process(input, output);
  return output;
}

/** The size of one frequency over a tenth of a second, which is a whole count of the note's cycles. */
function amplitude(samples: Float32Array, hz: number, seconds: number): number {
  const window = samples.subarray(seconds * RATE, seconds * RATE + RATE / 10);
  const part = (wave: typeof Math.sin) =>
    window.reduce((sum, x, n) => sum + x * wave((2 * Math.PI * hz * n) / RATE), 0);
  return Math.hypot(part(Math.sin), part(Math.cos));
}

/** The harmonics that the preset turns down the most and up the most, at that time. */
function extremes(name: string, input: Float32Array, seconds = 0.5) {
  const output = play(name, input);
  const harmonics = Array.from({ length: 40 }, (_, index) => (index + 1) * NOTE.hz);
  const gains = harmonics.map((hz) => amplitude(output, hz, seconds) / amplitude(input, hz, seconds));
  const [dipHz, peakHz] = [Math.min, Math.max].map((pick) => harmonics[gains.indexOf(pick(...gains))]);
  return { dipHz, peakHz };
}

it.each(FACTORY_PRESETS)('$name is within 3 dB of the dry level', ({ name }) => {
  const input = saw(0.15, 2.5);
  const powerDb = (samples: Float32Array) => 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0));
  // This one is an instrument itself, and plays the note.
  const heard = play(name, name === 'keyboard-synth' ? saw(0, 2.5) : input);
  expect(Math.abs(powerDb(heard) - powerDb(input))).toBeLessThan(3);
});

describe('a preset does what its name says', () => {
  it('auto-wah opens by more than an octave from a soft note to a hard one', () => {
    const [soft, hard] = [0.02, 0.3].map((peak) => extremes('auto-wah', saw(peak)).peakHz);
    expect(hard / soft).toBeGreaterThan(2);
  });

  it('key-resonance lifts the fourth harmonic', () => {
    expect(extremes('key-resonance', saw(0.1)).peakHz).toBe(4 * NOTE.hz);
  });

  it('notch-sweep moves its notch by more than three octaves', () => {
    const [high, low] = [0.5, 1.75].map((seconds) => extremes('notch-sweep', saw(0.1, 2), seconds).dipHz);
    expect(high / low).toBeGreaterThan(8);
  });

  it('tempo-pulse is open at the start of each eighth note, and closed at its end', () => {
    const output = play('tempo-pulse', saw(0.1));
    const treble = (seconds: number) => amplitude(output, 12 * NOTE.hz, seconds);
    for (const start of [0.25, 0.5, 0.75]) expect(treble(start) / treble(start + 0.125)).toBeGreaterThan(4);
  });

  it('growl puts sidebands between the harmonics', () => {
    const input = saw(0.1);
    const output = play('growl', input);
    expect(amplitude(output, 4 * NOTE.hz + 70, 0.5)).toBeGreaterThan(amplitude(input, 4 * NOTE.hz, 0.5) / 10);
  });
});
