import { describe, expect, test } from 'vitest';
import { PARAMETER } from '../../../src/dsp/parameters/table.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';
import type { Processor } from '../../../src/dsp/load.js';
import { BLOCK, createProcessor, Part, targetsOf } from '../../support/probe.js';
import { guitar, minus, noise, peakOf, play, RATE, signal, sine, type Slots } from '../../support/signals.js';

const QUARTER = PARAMETER['lfo.division'].choices!.indexOf('1/4');

/** How many octaves each side's cutoff is moved, once a millisecond. */
function sweepOf(input: Float32Array, values: Slots, changes: Record<number, Slots> = {}) {
  const part = new Part('cutoff', values, { channels: 2 });
  const resting = (Math.PI / RATE) * part.targets[SLOT.cutoff];
  const [left, right]: number[][] = [[], []];
  for (let n = 0; n < input.length; n++) {
    if (changes[n / 48]) part.aim(changes[n / 48]);
    part.dry.fill(input[n], 0, 2);
    part.insides.runPart(1, n % BLOCK === BLOCK - 1);
    if (n % 48 > 0) continue;
    left.push(Math.log2(part.state('leftAngle') / resting));
    right.push(Math.log2(part.state('rightAngle') / resting));
  }
  return { left, right };
}

const silence = (seconds: number) => new Float32Array(seconds * RATE);

describe('sync', () => {
  const input = noise(1, 2000);

  test('puts the cutoff at ratio × the note', () => {
    const synced = play(input, { values: { sync: 1, ratio: 3, note: 57 } });
    expect(peakOf(minus(synced, play(input, { values: { cutoff: 660 } })))).toBeLessThan(1e-10);
  });

  test('leaves the cutoff alone until a note is played, and while it is off', () => {
    expect(play(input, { values: { sync: 1 } })).toEqual(play(input));
    expect(play(input, { values: { note: 40 } })).toEqual(play(input));
  });
});

describe('the envelope', () => {
  test('sweeps over a good part of its depth on a guitar, with nothing else set', () => {
    const { left } = sweepOf(guitar(RATE), { 'env.depth': 3 });
    expect(Math.max(...left)).toBeGreaterThan(1.4);
    expect(Math.max(...left) - Math.min(...left.slice(100))).toBeGreaterThan(0.5);
  });

  test('sweeps down as far as up, and never past its depth', () => {
    const [up, down] = [2, -2].map((depth) => sweepOf(sine(200, 4800, 50), { 'env.depth': depth }).left);
    expect(Math.max(...up)).toBeCloseTo(2, 3);
    expect(Math.min(...down)).toBeCloseTo(-2, 3);
  });

  test('rises and falls with its time constants', () => {
    const input = signal(RATE, (n) => (n < RATE / 2 ? 0.001 * (-1) ** n : 0));
    const { left } = sweepOf(input, { 'env.depth': 1, 'env.attack': 20, 'env.release': 200 });
    expect(left[20] / left[499]).toBeCloseTo(1 - 1 / Math.E, 2);
    expect(left[700] / left[499]).toBeCloseTo(1 / Math.E, 2);
  });

  test('makes up for a quiet instrument with sensitivity', () => {
    const loud = sweepOf(guitar(9600, 0.3), { 'env.depth': 3 }).left;
    const quiet = sweepOf(guitar(9600, 0.03), { 'env.depth': 3, 'env.sensitivity': 20 }).left;
    expect(peakOf(minus(loud, quiet))).toBeLessThan(1e-5);
  });
});

describe('the LFO', () => {
  test.each([
    ['sine', [0.707, 0.707, -0.707, -0.707]],
    ['triangle', [0.5, 0.5, -0.5, -0.5]],
    ['saw', [0.75, 0.25, -0.25, -0.75]],
    ['ramp', [-0.75, -0.25, 0.25, 0.75]],
    ['square', [1, 1, -1, -1]],
  ] as const)('draws a %s', (shape, eighths) => {
    const { left } = sweepOf(silence(1), {
      'lfo.depth': 2,
      'lfo.rate': 1,
      'lfo.shape': PARAMETER['lfo.shape'].choices!.indexOf(shape),
    });
    eighths.forEach((value, n) => expect(left[125 + 250 * n]).toBeCloseTo(2 * value, 2));
  });

  test('holds a new random value for each cycle', () => {
    const { left } = sweepOf(silence(2), {
      'lfo.depth': 1,
      'lfo.rate': 20,
      'lfo.shape': PARAMETER['lfo.shape'].choices!.indexOf('random'),
    });
    const at = (ms: number) => left.filter((_, n) => n % 50 === ms);
    expect(at(15)).toEqual(at(45));
    expect(new Set(at(15)).size).toBe(40);
    expect([Math.min(...left) < -0.7, Math.max(...left) > 0.7, peakOf(left) <= 1]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('runs behind on the right by the stereo phase', () => {
    const { left, right } = sweepOf(silence(1), { 'lfo.depth': 1, 'lfo.rate': 2, 'lfo.phase': 90 });
    expect(peakOf(minus(right.slice(125), left))).toBeLessThan(1e-6);
  });

  test('takes its rate from the tempo once it has a division', () => {
    const locked = sweepOf(silence(1), { 'lfo.depth': 1, 'lfo.division': QUARTER, tempo: 90 }).left;
    expect(peakOf(minus(locked, sweepOf(silence(1), { 'lfo.depth': 1, 'lfo.rate': 1.5 }).left))).toBeLessThan(
      1e-6,
    );
  });

  test('eases onto the beat rather than jumping to it', () => {
    const values = { 'lfo.depth': 1, 'lfo.division': QUARTER, tempo: 60 };
    const { left } = sweepOf(silence(2), values, { 300: { beat: 8, beatMarks: 1 } });
    expect(left[1300]).toBeCloseTo(0, 2);
    expect(left[1550]).toBeCloseTo(1, 2);
    expect(peakOf(minus(left.slice(1), left))).toBeLessThan(0.02);
  });
});

describe("the demo's oscillator", () => {
  function listen(riff: Processor, seconds: number, slots: Slots) {
    const output = silence(seconds);
    const notes = new Set<number>();
    riff.targets.set(targetsOf(slots));
    for (let at = 0; at < output.length; at += 64) {
      riff.exports.play(64, at === 0, false);
      output.set(riff.input.subarray(0, 64), at);
      notes.add(riff.targets[SLOT.note]);
    }
    return { output, notes, cycles: output.filter((x, n) => x >= 0 && output[n - 1] < 0).length };
  }

  test('plays a riff, gives way to the keyboard, and comes back', () => {
    const riff = createProcessor({ rate: RATE, inputChannels: 0, outputChannels: 1 });
    riff.reset(targetsOf({}));
    expect(listen(riff, 2, {}).notes.size).toBeGreaterThan(3);
    expect(Math.abs(listen(riff, 1, { note: 69, gate: 1 }).cycles - 440)).toBeLessThanOrEqual(1);
    expect(peakOf(listen(riff, 4, { note: 69, gate: 0 }).output.subarray(RATE / 10))).toBeLessThan(1e-6);
    expect(peakOf(listen(riff, 2, { note: 69, gate: 0 }).output)).toBeGreaterThan(0.1);
  });
});
