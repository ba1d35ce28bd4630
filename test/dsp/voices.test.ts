import FFT from 'fft.js';
import { describe, expect, test } from 'vitest';
import { dB, peakOf, play, type Playing, RATE, rmsOf, sine } from '../support/signals.js';
import { sound } from '../support/sound.js';
import { hzOf, joined, pluck } from '../support/strings.js';
import { cents, clickOf, partial, pitchOf } from './filter/measures.js';

/** The voices alone, through a flat filter. */
const ALONE = 'instrument.level=0 mode=0.5 band=1 level=6.0206';
const silence = (seconds: number) => new Float32Array(seconds * RATE);
const during = (samples: Float32Array, from: number, to: number) => samples.subarray(from * RATE, to * RATE);

function keys(settings: string, seconds: number, moves: [number, string][] = [], rate = RATE) {
  const values = sound(`${ALONE} synth.level=1 gate=1 note=57 ${settings}`);
  return play(new Float32Array(seconds * rate), {
    rate,
    values,
    moves: moves.map(([at, to]) => [at * rate, sound(to)]),
  });
}

describe('the oscillator', () => {
  /** The power that is on no harmonic, against all, in dB. The note has whole cycles in 2^14 frames. */
  function aliasesDb(wave: string, cycles: number, rate: number) {
    const size = 2 ** 14;
    const note = 69 + 12 * Math.log2((cycles * rate) / size / 440);
    const fft = new FFT(size);
    const bins = fft.createComplexArray();
    fft.realTransform(bins, keys(`synth.wave=${wave} note=${note}`, 0.5, [], rate).subarray(-size));
    let [off, all] = [0, 0];
    for (let bin = 1; bin < size / 2; bin++) {
      const power = bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
      all += power;
      if (bin % cycles > 0) off += power;
    }
    return 10 * Math.log10(off / all);
  }

  test.each(['saw', 'square', 'triangle', 'sine'])(
    'has aliases under −100 dB as a %s, from A2 to over E8',
    (wave) => {
      for (const [cycles, rate] of [
        [37, RATE],
        [449, RATE],
        [491, 44_100],
        [1801, RATE],
      ])
        expect(aliasesDb(wave, cycles, rate)).toBeLessThan(-100);
    },
  );

  test.each([
    ['saw', 1 / 2, 1 / 3],
    ['square', 0, 1 / 3],
    ['triangle', 0, 1 / 9],
    ['sine', 0, 0],
  ])('as a %s has the second and third harmonics %f and %f, and the same RMS', (wave, ...sizes) => {
    const output = during(keys(`synth.wave=${wave} velocity=1`, 0.2), 0.1, 0.2);
    const [first, ...others] = [220, 440, 660].map((hz) => partial(output, hz).size);
    others.forEach((size, n) => expect(size / first).toBeCloseTo(sizes[n], 3));
    expect(dB(rmsOf(output))).toBeCloseTo(-18.1, 0);
  });

  test.each([-2, 0, 1])('plays %i octaves from the key', (octave) => {
    expect(
      cents(pitchOf(during(keys(`synth.wave=sine synth.octave=${octave}`, 0.3), 0.1, 0.3)), 220),
    ).toBeCloseTo(1200 * octave, 1);
  });

  test('is softer for a softer key, and ends within 100 ms of its release', () => {
    const [hard, soft] = [1, 0.5].map((velocity) => keys(`velocity=${velocity}`, 0.3, [[0.15, 'gate=0']]));
    expect(dB(rmsOf(during(soft, 0.05, 0.15)) / rmsOf(during(hard, 0.05, 0.15)))).toBeCloseTo(-10.4, 0);
    expect(dB(peakOf(during(hard, 0.25, 0.3)))).toBeLessThan(-90);
  });

  test('glides to a key that is played legato, and to no other', () => {
    const next: [number, string] = [0.2, 'note=69 gate=1'];
    const [legato, detached] = [[next], [[0.1, 'gate=0'], next] as [number, string][]].map((moves) =>
      keys('synth.wave=sine synth.glide=150', 0.6, moves),
    );
    expect(cents(pitchOf(during(legato, 0.24, 0.26)), 440) / 1200).toBeCloseTo(-1 / Math.E, 1);
    expect(cents(pitchOf(during(legato, 0.55, 0.6)), 440)).toBeCloseTo(0, -1);
    expect(cents(pitchOf(during(detached, 0.22, 0.26)), 440)).toBeCloseTo(0, 0);
  });

  test('takes a bend at once, whatever the glide', () => {
    const bent = keys('synth.wave=sine synth.glide=500', 0.3, [[0.2, 'note=57.4']]);
    expect(cents(pitchOf(during(bent, 0.205, 0.225)), 220)).toBeCloseTo(40, 0);
  });

  test('does not slide to a note of the guitar that comes after a rest', () => {
    const input = joined(
      silence(0.1),
      pluck({ hz: 110, seconds: 0.2 }),
      silence(0.2),
      pluck({ hz: 196, seconds: 0.2 }),
    );
    const output = play(input, {
      values: sound(`${ALONE} synth.level=1 synth.wave=sine synth.glide=500 follow=guitar`),
    });
    expect(Math.abs(cents(pitchOf(during(output, 0.2, 0.3)), 110))).toBeLessThan(10);
    expect(Math.abs(cents(pitchOf(during(output, 0.6, 0.7)), 196))).toBeLessThan(10);
  });

  test('changes its wave without a click', () => {
    const [changed, steady] = [[[0.1, 'synth.wave=triangle']] as [number, string][], []].map((moves) =>
      clickOf(during(keys(`synth.wave=${moves.length ? 'sine' : 'triangle'}`, 0.2, moves), 0.05, 0.2)),
    );
    expect(changed).toBeLessThan(1.01 * steady);
  });

  test('is not turned down by auto level when there is no audio input', () => {
    const [levelled, plain] = ['autolevel=on level=0', ''].map((settings) =>
      rmsOf(during(keys(settings, 0.5), 0.3, 0.5)),
    );
    expect(dB(levelled / plain)).toBeCloseTo(0, 0);
  });
});

describe.each([
  ['the synth', 'synth.level=1 synth.wave=sine', 1],
  ['the sub', 'sub.level=1', 0.5],
])('%s', (_, voice, ratio) => {
  const hear = (input: Float32Array, follow: string, playing: Playing = {}) =>
    play(input, { values: sound(`${ALONE} ${voice} follow=${follow}`), ...playing });

  test.each([
    [28, 'bass', 0.5],
    [40, 'guitar', 0.03],
    [64, 'guitar', 0.125],
  ])(
    'follows note %i of a %s at a peak of %f, as loudly, and is silent 100 ms into a rest',
    (note, follow, peak) => {
      const input = joined(silence(0.1), pluck({ hz: hzOf(note), peak, seconds: 0.6 }), silence(0.2));
      const output = hear(input, follow);
      const [played, heard] = [input, output].map((samples) => during(samples, 0.3, 0.7));
      expect(Math.abs(cents(pitchOf(heard), ratio * hzOf(note)))).toBeLessThan(10);
      expect(Math.abs(dB(rmsOf(heard) / rmsOf(played)))).toBeLessThan(1.5);
      expect(dB(peakOf(during(output, 0.8, 0.9)) / peak)).toBeLessThan(-60);
    },
  );

  test('is silent when it is turned up in a rest, though it was turned down in a note', () => {
    const input = joined(pluck({ hz: 110, seconds: 0.5 }), silence(0.3));
    const [down, up] = [sound('sub.level=0 synth.level=0'), sound(voice)];
    const output = hear(input, 'guitar', {
      moves: [
        [0.1 * RATE, down],
        [0.7 * RATE, up],
      ],
    });
    expect(peakOf(during(output, 0.7, 0.8))).toBeLessThan(1e-6);
  });

  test('follows a bend within 10 cents, 20 ms late at most', () => {
    const bend = (seconds: number) => 196 * 2 ** (Math.min(1, Math.max(0, 4 * (seconds - 0.3))) / 6);
    const output = hear(pluck({ hz: bend, seconds: 0.7, fundamental: 1 }), 'guitar');
    for (const seconds of [0.35, 0.45, 0.6]) {
      const heard = pitchOf(during(output, seconds - 0.02, seconds + 0.02)) / ratio;
      expect(cents(heard, bend(seconds))).toBeLessThan(10);
      expect(cents(heard, bend(seconds - 0.02))).toBeGreaterThan(-10);
    }
  });
});

test.each([41.2, 110, 330])('the sub of %f Hz has begun within two periods', (hz) => {
  const period = Math.round(RATE / hz);
  const output = play(joined(silence(0.1), sine(hz, 12 * period, 0.1)), {
    values: sound(`${ALONE} sub.level=1`),
  }).subarray(0.1 * RATE);
  const [early, late] = [2, 10].map(
    (start) => partial(output.subarray(start * period, (start + 2) * period), hz / 2).size,
  );
  expect(dB(early / late)).toBeGreaterThan(-3);
});
