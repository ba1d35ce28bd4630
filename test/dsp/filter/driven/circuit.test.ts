import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, type Run } from '../../../../scripts/docs/driven.js';
import { MAIN, run } from '../../../support/process.js';
import { scratchDir } from '../../../support/scratch.js';
import { dB, peakOf, play, RATE, sine } from '../../../support/signals.js';
import { floatWav, readWav } from '../../../support/wav.js';
import { cents, partial, pitchOf, readFixture } from '../measures.js';

test.each<[Run, number]>([
  ['driven-resonance', -110],
  ['driven-sweep', -90],
  ['driven-oscillation', -60],
])("in %s vc2 follows ngspice's to %i dB", (name, limit) => {
  expect(compare(name).errorDb).toBeLessThan(limit);
});

test("through sallen render, the odd harmonics up to the 11th are within 0.1 dB of ngspice's", async () => {
  const tones = readFixture('driven-harmonics');
  const frames = 0.4 * RATE;
  const input = new Float32Array(tones.length * frames);
  const cues = tones.flatMap(([hz, peak, drive, cutoff, q, regen, mode, band], n) => {
    input.set(sine(hz, frames, peak), n * frames);
    const values = Object.entries({ drive, cutoff, q, regen, mode, band });
    return values.map(([name, value]) => `--at=${(n * frames) / RATE}:${name}=${value}`);
  });
  const dir = scratchDir();
  const [from, to] = ['in.wav', 'out.wav'].map((name) => join(dir, name));
  writeFileSync(from, floatWav(input));
  const places = ['--config', '/dev/null', '--state-dir', dir];
  expect((await run(process.execPath, [MAIN, 'render', from, to, ...places, ...cues])).stderr).toBe('');

  const { samples } = await readWav(to);
  const errors = tones.flatMap((tone, n) => {
    const settled = samples.subarray((n + 1) * frames - RATE / 10, (n + 1) * frames);
    const [first, ...odd] = [1, 3, 5, 7, 9, 11].map((harmonic) => partial(settled, harmonic * tone[0]).size);
    return odd.map((size, index) => dB(size / first) - tone[8 + index]);
  });
  expect(errors).toHaveLength(40);
  expect(peakOf(errors)).toBeLessThan(0.1);
});

test.each(readFixture('driven-pitch'))(
  "with the cutoff at %i Hz the oscillation is within a cent of ngspice's %f Hz",
  (cutoff, pitchHz) => {
    const output = play(new Float32Array(RATE / 2), { values: { cutoff, regen: 1 } });
    expect(Math.abs(cents(pitchOf(output.subarray(RATE / 4)), pitchHz))).toBeLessThan(1);
  },
);

/** The power under 18 kHz that is on no harmonic, against the harmonics, in dB. */
function aliasesDb(hz: number, rate: number) {
  // In 20 ms a tone at a multiple of 50 Hz has whole cycles, and so have its aliases.
  const values = { drive: 24, cutoff: 12_000, q: 5 };
  const output = play(sine(hz, rate / 10, 0.25, rate), { values, rate }).subarray(-rate / 50);
  let [harmonics, others] = [0, 0];
  for (let bin = 50; bin < 18_000; bin += 50) {
    const power = partial(output, bin, rate).size ** 2;
    if (bin % hz === 0) harmonics += power;
    else others += power;
  }
  return 10 * Math.log10(others / harmonics);
}

test.each([
  [1300, 48_000],
  [2650, 48_000],
  [1300, 96_000],
  [2650, 96_000],
])('the aliases of a hard-driven tone of %i Hz are under −100 dB at %i Hz', (hz, rate) => {
  expect(aliasesDb(hz, rate)).toBeLessThan(-100);
});
