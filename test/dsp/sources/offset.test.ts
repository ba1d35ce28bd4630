import { describe, expect, it } from 'vitest';
import { minus, noise, peakOf, play, RATE, signal } from '../../support/signals.js';
import { joined, pluck, readingsOf } from '../../support/strings.js';

const WAH = { cutoff: 350, 'env.depth': 3 };
const envelopeOf = (input: Float32Array, slots = {}) =>
  readingsOf(input, slots).map(({ envelope }) => envelope);

describe('DC at the input', () => {
  it('never opens the envelope if it is there from the start', () => {
    const input = noise(1, RATE / 2, 1e-4).map((x) => x + 0.05);
    expect(Math.max(...readingsOf(input, WAH).map(({ cutoffHz }) => cutoffHz))).toBeLessThan(351);
  });

  it('lets it close again within a second if it comes later', () => {
    const input = signal(1.1 * RATE, (n) => (n < RATE / 10 ? 0 : -0.05));
    expect(readingsOf(input, WAH).at(-1)!.cutoffHz).toBeLessThan(351);
  });

  it('does not change how a note opens it, even if the note never stops', () => {
    const note = pluck({ hz: 82.4, seconds: 1 });
    const difference = minus(envelopeOf(note.map((x) => x + 0.05)), envelopeOf(note));
    expect(peakOf(difference.slice(-150))).toBeLessThan(0.005);
  });
});

it.each([31, 82.4, 660])('the envelope of a note at %f Hz is that of a plain peak follower', (hz) => {
  const input = joined(new Float32Array(640), pluck({ hz }));
  const [attack, release] = [0.008, 0.12].map((seconds) => 1 - Math.exp(-1 / (seconds * RATE)));
  let level = 0;
  const plain = input
    .map((x) => (level += (Math.abs(x) - level) * (Math.abs(x) > level ? attack : release)))
    .map((x) => (5 * x) / Math.hypot(1, 5 * x))
    .filter((_, n) => n % 64 === 63);
  expect(peakOf(minus(envelopeOf(input), plain))).toBeLessThan(1e-4);
});

describe('trim', () => {
  const note = joined(new Float32Array(64), pluck({ hz: 110, seconds: 0.2, peak: 0.05 }));

  it('moves the envelope as a louder instrument would', () => {
    const louder = envelopeOf(note.map((x) => 10 * x));
    expect(peakOf(minus(envelopeOf(note, { trim: 20 }), louder))).toBeLessThan(1e-3);
  });

  it('leaves the loudness alone', () => {
    expect(play(note, { values: { trim: 20 } })).toEqual(play(note));
  });
});
