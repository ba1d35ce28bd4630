import { describe, expect, it } from 'vitest';
import { minus, peakOf, play, RATE, sine } from '../support/signals.js';

const INPUT = sine(220, RATE / 4, 0.25);
const steepest = (samples: Float32Array) => peakOf(minus(samples.subarray(1), samples));

describe.each(['mute', 'tuner'])('%s', (name) => {
  it('fades even a bypassed pedal to silence and back, without a click', () => {
    const output = play(INPUT, {
      values: { bypass: 1 },
      moves: [
        [2050, { [name]: 1 }],
        [6050, { [name]: 0 }],
      ],
    });
    expect(peakOf(output.subarray(3050, 6050))).toBe(0);
    expect(output.subarray(7100)).toEqual(INPUT.subarray(7100));
    expect(steepest(output)).toBeLessThan(1.02 * steepest(INPUT));
  });

  it('lets nothing through if it is on from the start', () => {
    expect(peakOf(play(INPUT, { values: { [name]: 1 } }))).toBe(0);
  });
});
