/** The factory presets that have a model to match. test/slow/levels.test.ts holds them all to real recordings. */

import { expect, test } from 'vitest';
import { FACTORY_PRESETS } from '../../src/control/presets/factory.js';
import { findPreset } from '../../src/control/presets/preset.js';
import { valuesAt } from '../../src/control/presets/sweep.js';
import { dB, play, RATE, rmsOf, signal } from '../support/signals.js';
import { hzOf, joined, pluck, readingsOf } from '../support/strings.js';
import { partial } from './filter/measures.js';

/** The gain of Faust's ve.crybaby, which is a zero at DC and two poles, but for a constant. */
function crybabyDb(position: number, hz: number) {
  const pole = (2 * Math.PI * 450 * 2 ** (2.3 * position)) / RATE;
  const radius = 1 - pole / 2 / 2 ** (3 - 2 * position);
  const angle = (2 * Math.PI * hz) / RATE;
  const from = (r: number, at: number) => Math.sqrt(1 + r * r - 2 * r * Math.cos(angle - at));
  return dB(from(1, 0) / (from(radius, pole) * from(radius, -pole)));
}

test.each([0, 0.5, 1])(
  "with the pedal at %f, the wah's curve is within 2 dB RMS of Faust's, after one gain",
  (position) => {
    const { values, sweep } = findPreset(FACTORY_PRESETS, 'wah');
    const impulse = signal(4800, (n) => (n === 0 ? 0.01 : 0));
    const response = play(impulse, { values: { ...values, ...valuesAt(sweep!, position), autolevel: 0 } });
    const frequencies = Array.from({ length: 57 }, (_, n) => 200 * 25 ** (n / 56));
    const errors = frequencies.map((hz) => dB(partial(response, hz).size) - crybabyDb(position, hz));
    const gain = errors.reduce((sum, error) => sum + error) / errors.length;
    expect(rmsOf(errors.map((error) => error - gain))).toBeLessThan(2);
  },
);

test.each([
  ['funk', 52, -6],
  ['funk', 52, -30],
  ['funk-bass', 33, -18],
])('%s moves 1.5 octaves on each sixteenth at 150 bpm, from note %i at %i dBFS', (name, root, dBFS) => {
  const notes = [0, 0, 7, 12, 10, 10, 3, 5].map((step, n) =>
    pluck({ hz: hzOf(root + step), seconds: 0.1, peak: 10 ** ((dBFS - [0, 6, 3, 8][n % 4]) / 20) }),
  );
  const readings = readingsOf(
    joined(new Float32Array(4800), ...notes),
    findPreset(FACTORY_PRESETS, name).values,
  );
  for (let n = 1; n <= notes.length; n++) {
    const cutoffs = readings.slice(75 * n, 75 * n + 50).map(({ cutoffHz }) => cutoffHz);
    const lowest = cutoffs.indexOf(Math.min(...cutoffs));
    expect(Math.log2(Math.max(...cutoffs.slice(lowest)) / cutoffs[lowest])).toBeGreaterThan(1.5);
  }
});
