// Prints the figures of docs/reference/levels.md. SALLEN_RECORDINGS may name more files, with a colon between them.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { FACTORY_PRESETS } from '../../src/control/presets/factory.js';
import { gainsOf, loudnessOf, powersOf, treblePeakDb } from '../support/loudness.js';
import { dB, peakOf, play, RATE, type Slots } from '../support/signals.js';

const FOLDER = '/usr/share/sonic-pi/samples';
const FILES = [
  ...readdirSync(FOLDER).flatMap((name) => (/^(guit|bass)_/.test(name) ? join(FOLDER, name) : [])),
  ...(process.env.SALLEN_RECORDINGS?.split(':') ?? []),
];

/** The first channel, with its peak at full scale. */
function read(path: string): Float32Array {
  const effects = `remix 1 gain -6 rate ${RATE} gain -n 0`.split(' ');
  const bytes = execFileSync('sox', ['-V1', path, '-t', 'f32', '-', ...effects], { maxBuffer: Infinity });
  return new Float32Array(new Uint8Array(bytes).buffer);
}

const RECORDINGS = new Map(FILES.map((path) => [basename(path).split('.')[0], read(path)]));

function atPeak(samples: Float32Array, dBFS: number): Float32Array {
  const gain = 10 ** (dBFS / 20);
  return samples.map((x) => x * gain);
}

const range = (values: number[]) => `${Math.min(...values).toFixed(1)} to ${Math.max(...values).toFixed(1)}`;
const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** How far the gain moves in each 250 ms, from 200 ms into the first note on, wherever the input can be heard. */
function gainMoves(dry: Float32Array, levelled: Float32Array, plain: Float32Array): number[] {
  const powers = powersOf(dry, RATE / 20);
  const audible = Math.max(...powers) / 1000;
  const start = powers.findIndex((power) => power > audible) + 4;
  const gains = gainsOf(levelled, plain);
  return gains.flatMap((gain, n) =>
    n >= start && powers[n] > audible && powers[n + 5] > audible ? gains[n + 5] - gain : [],
  );
}

test.each(FACTORY_PRESETS.slice(0, 8))(
  '$name stays within −5 and +4 LU of real guitars and basses, and does not pump',
  ({ name, values }) => {
    const found = { off: [], integrated: [], loudest: [], moves: [] } as Record<string, number[]>;
    for (const [recording, samples] of RECORDINGS) {
      const sound: Slots = { ...values, note: recording.includes('bass') ? 36 : 52 };
      for (const dBFS of [-6, -18, -30]) {
        const input = atPeak(samples, dBFS);
        const levelled = play(input, { values: sound });
        // 24 dB down, it stays under the limiter.
        const plain = atPeak(play(input, { values: { ...sound, autolevel: 0, level: -24 } }), 24);
        const [dry, wet] = [input, levelled].map(loudnessOf);
        found.off.push(loudnessOf(plain).integrated - dry.integrated);
        found.integrated.push(wet.integrated - dry.integrated);
        found.loudest.push(wet.loudest - dry.loudest);
        found.moves.push(...gainMoves(input, levelled, plain));
      }
    }
    const usualMove = percentile(found.moves.map(Math.abs), 0.95);
    const ranges = Object.entries(found).map(([figure, each]) => `${figure} ${range(each)}`);
    console.log(`${name}: ${ranges.join(', ')}, 95 % under ${usualMove.toFixed(1)}`);
    expect(found.integrated.length).toBeGreaterThanOrEqual(3 * 13);
    for (const differences of [found.integrated, found.loudest]) {
      expect(Math.min(...differences)).toBeGreaterThan(-5);
      expect(Math.max(...differences)).toBeLessThan(4);
    }
    expect(usualMove).toBeLessThan(1.5);
  },
);

/** The guitars are real. The basses here are synths, so a real one counts only if SALLEN_RECORDINGS names it. */
const playedOn = (preset: string) =>
  [...RECORDINGS].filter(([name]) => (/bass/.test(preset) ? /bass(?!_d)/ : /^(?!bass_)/).test(name));

test.each(FACTORY_PRESETS.filter(({ number }) => number > 106))(
  '$name is within 3 LU of the dry signal, and its recall peaks at most 6 dB over its settled level',
  ({ name, values }) => {
    const found = { level: [], recall: [] } as Record<string, number[]>;
    for (const [, samples] of playedOn(name)) {
      for (const dBFS of [-6, -18, -30]) {
        const input = atPeak(samples.subarray(0, 5 * RATE), dBFS);
        const settled = play(input, { values });
        found.level.push(loudnessOf(settled).integrated - loudnessOf(input).integrated);
        const recalled = play(input.subarray(0, RATE), {
          values: { mix: 0 },
          moves: [[RATE / 4, { mix: 1, ...values, recalls: 1 }]],
        });
        found.recall.push(dB(peakOf(recalled.subarray(0.3 * RATE)) / peakOf(settled.subarray(0, 2 * RATE))));
      }
    }
    console.log(`${name}: level ${range(found.level)}, recall ${range(found.recall)}`);
    expect(Math.max(...found.level.map(Math.abs))).toBeLessThan(3);
    expect(Math.max(...found.recall)).toBeLessThan(6);
  },
);

/** The first four seconds of the guitars, and of any recordings that were added. */
const PLAYED = [...RECORDINGS].flatMap(([name, samples]) =>
  name.startsWith('bass_') ? [] : [{ name, samples: samples.subarray(0, 4 * RATE) }],
);

test.each(PLAYED)('with drive, trim changes the loudness of $name by less than 3 LU', ({ name, samples }) => {
  const changes = [-6, -18, -30].flatMap((dBFS) =>
    [6, 24].flatMap((drive) => {
      const input = atPeak(samples, dBFS);
      const [plain, ...trimmed] = [0, -12, 12, 24].map(
        (trim) => loudnessOf(play(input, { values: { drive, trim } })).integrated,
      );
      return trimmed.map((loudness) => loudness - plain);
    }),
  );
  console.log(`trim on ${name}: ${range(changes)}`);
  expect(Math.max(...changes.map(Math.abs))).toBeLessThan(3);
});

/** The last figure is that of the first release's limiter, whose gain dropped at once. */
test.each([
  ['guit_e_fifths', -6, -43.7],
  ['guit_e_fifths', -12, -48.8],
  ['guit_e_fifths', 0, -41.2],
  ['guit_em9', -6, -46.7],
  ['guit_em9', 0, -45.1],
])('the limiter ticks 20 dB less than a sudden one on %s at %i dBFS', (recording, dBFS, suddenDb) => {
  const input = atPeak(RECORDINGS.get(recording)!, dBFS);
  const sound = { cutoff: 250, q: 20 };
  const limitedDb = treblePeakDb(play(input, { values: sound }));
  const freeDb = treblePeakDb(play(input, { values: { ...sound, level: -24 } })) + 24;
  console.log(`${recording} at ${dBFS}: ${freeDb.toFixed(1)} unlimited, ${limitedDb.toFixed(1)} limited`);
  expect(limitedDb).toBeLessThan(suddenDb - 20);
});

test.each([
  ['guit_e_fifths', 500, 4],
  ['guit_e_fifths', 1000, 20],
  ['guit_em9', 1000, 20],
  ['guit_harmonics', 500, 4],
  ['guit_harmonics', 1000, 4],
])('%s at full scale gets no tick from a resonance at %i Hz with a q of %i', (recording, cutoff, q) => {
  const input = RECORDINGS.get(recording)!;
  const freeDb = treblePeakDb(play(input, { values: { cutoff, q, level: -24 } })) + 24;
  expect(treblePeakDb(play(input, { values: { cutoff, q } }))).toBeLessThan(freeDb + 3);
});

test.each([...RECORDINGS.keys()])('the limiter leaves %s as it is at −3 dBFS', (recording) => {
  const input = atPeak(RECORDINGS.get(recording)!, -3);
  expect(play(input, { values: { mix: 0 } }).findIndex((x, n) => x !== input[n])).toBe(-1);
});
