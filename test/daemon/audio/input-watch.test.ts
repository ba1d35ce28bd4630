import { expect, test } from 'vitest';
import type { Log } from '../../../src/base/log.js';
import { InputWatch } from '../../../src/daemon/audio/input-watch.js';
import type { AudioSettings } from '../../../src/daemon/audio/settings.js';
import { createShared } from '../../../src/daemon/audio/thread/shared.js';
import { readInput } from '../../../src/daemon/config/settings.js';
import { Processor } from '../../../src/dsp/load.js';
import { READING } from '../../../src/dsp/parameters/readings.js';
import { createTargets } from '../../../src/dsp/parameters/targets.js';

const RATE = 2000;

/** The engine and the watch, joined as in the daemon. */
function open(setting: AudioSettings['input'], card = true) {
  const shared = createShared();
  const logs: string[] = [];
  const watch = new InputWatch(shared, { info: (line: string) => logs.push(line) } as unknown as Log);
  const input = typeof setting === 'number' ? setting : undefined;
  const routing = { rate: RATE, inputChannels: 2, outputChannels: 2, input, findInput: card && !setting };
  const player = new Processor(routing);
  player.reset(createTargets({ bypass: 1 }));
  watch.reset(setting);
  const sounding = (first: number) => [first, first + 1].map((at) => shared.readings[at] > 0.1);
  const play = (peaks: number[], seconds: number) => {
    for (let second = 0; second < seconds; second++) {
      for (let at = 0; at < 2 * RATE; at++) player.input[at] = peaks[at & 1] * Math.sin(at >> 1);
      player.exports.play(RATE, false, false);
      shared.readings.set(player.readings);
      watch.tick();
    }
    const [ins, outs] = [READING.inputPeaks, READING.outputPeaks].map(sounding);
    return { input: watch.input, hints: watch.hints(), ins, outs };
  };
  return { play, logs };
}

test('a lone guitar on a card is routed and reported, until the other input is played', () => {
  const { play, logs } = open(undefined);
  expect(play([0, 0.3], 5)).toEqual({ input: 2, hints: [], ins: [false, true], outs: [true, true] });
  expect(play([0.3, 0], 2)).toEqual({ input: null, hints: [], ins: [true, false], outs: [true, false] });
  expect(logs).toEqual([
    expect.stringMatching(/input 2 .* both outputs/),
    expect.stringContaining('stereo again'),
  ]);
});

test('with "stereo" set, nothing is routed or suggested', () => {
  const { play, logs } = open('stereo');
  expect(play([0, 0.3], 5)).toMatchObject({ input: null, hints: [], outs: [false, true] });
  expect(logs).toEqual([]);
});

test.each([
  ['the input is no card', undefined, false],
  ['the other input is set', 1, true],
])('where %s, a hint offers the input for as long as it is alone', (_, setting, card) => {
  const { play, logs } = open(setting, card);
  const hint = { text: expect.stringContaining('--input 2'), offer: { fields: { input: 2 } } };
  expect(play([0, 0.3], 5)).toMatchObject({ input: setting ?? null, hints: [hint] });
  expect(play([0, 0], 5).hints).toHaveLength(1);
  expect(play([0.3, 0.3], 1).hints).toEqual([]);
  expect(logs).toEqual([hint.text]);
});

test('the input that is set gets no hint', () => {
  expect(open(2).play([0, 0.3], 5)).toMatchObject({ input: 2, hints: [] });
});

test('the setting is a number or "stereo", and a refusal names both', () => {
  expect([2, '2', 'stereo', ' Stereo'].map((given) => readInput('input', given))).toEqual([
    2,
    2,
    'stereo',
    'stereo',
  ]);
  for (const given of [0, 'left', true])
    expect(() => readInput('input', given)).toThrow(/1 to 256.*"stereo"/);
});
