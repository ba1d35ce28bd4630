import { expect, it } from 'vitest';
import { FACTORY_PRESETS } from '../../src/control/presets/factory.js';
import { parseCue } from '../../src/render/cues.js';
import { Performance } from '../../src/render/performance.js';

const RATE = 8000;
const FRAMES = 4000;

/** Plays a steady 0.5 through the dry path, in stereo blocks of 1000 frames. Returns the left channel. */
function play(...cues: string[]): Float32Array {
  const score = { values: { mix: 0 }, cues: cues.map((cue) => parseCue(cue, FACTORY_PRESETS)) };
  const performance = new Performance({ rate: RATE, channels: 2, channelMask: 0 }, score);
  const samples = new Float32Array(2 * FRAMES).fill(0.5);
  for (let at = 0; at < samples.length; at += 2000) {
    performance.process(samples.subarray(at, at + 2000), samples.subarray(at, at + 2000));
  }
  return samples.filter((_, i) => i % 2 === 0);
}

it.each([
  [0, 0],
  [0.00006, 0],
  [0.00007, 1],
  [0.1249, 999],
  [0.125, 1000],
  [0.3333, 2666],
])('a change at %f s takes its first step in frame %i', (seconds, frame) => {
  const output = play(`${seconds}:level=-20`);
  expect(output.findIndex((sample) => sample !== 0.5)).toBe(frame);
  expect(output[frame]).toBeCloseTo(0.5 * (1 - 0.9 * (1 - Math.exp(-1 / (0.01 * RATE)))), 7);
});

it('plays changes in the order of their times, and those of one frame as they were typed', () => {
  const output = play('0.3:level=-40', '0.1:level=6', '0.1:level=-20');
  expect([output[2399], output[3999]]).toEqual([expect.closeTo(0.05, 6), expect.closeTo(0.005, 6)]);
});

it('lets the filter sing for longer than the minute that it gets live', () => {
  const rate = 1000;
  const samples = new Float32Array(62 * rate);
  const score = { values: { regen: 1, cutoff: 200 }, cues: [] };
  new Performance({ rate, channels: 1, channelMask: 0 }, score).process(samples, samples);
  expect(Math.max(...samples.subarray(-100))).toBeGreaterThan(0.2);
});

it('recalls a preset and plays a note', () => {
  const [low, high] = [12, 60].map((note) => play(`0:note=${note}`, '0.1:preset=key-resonance'));
  expect(low.subarray(0, 800)).toEqual(high.subarray(0, 800));
  expect(low.subarray(800)).not.toEqual(high.subarray(800));
});

it.each([
  ['1,5:q=3', 1.5],
  ['250 ms:q=3', 0.25],
  ['2:03.5:lfo.division=1/4', 123.5],
])('reads the time of %s', (text, seconds) => {
  expect(parseCue(text, []).seconds).toBe(seconds);
});

it.each([
  ['q=3', 'takes SECONDS:NAME=VALUE'],
  ['-1:q=3', 'from 0 s upward'],
  ['1:q=99', 'from 0.5 to 40'],
  ['1:note=200', 'from 0 to 127'],
])('refuses %s and says why', (text, message) => {
  expect(() => parseCue(text, [])).toThrow(message);
});
