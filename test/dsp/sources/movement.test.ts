/** The trigger, the steps, the slots and auto engage. */

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { READING } from '../../../src/dsp/parameters/readings.js';
import { PARAMETER } from '../../../src/dsp/parameters/table.js';
import { createProcessor, type Slots, targetsOf } from '../../support/probe.js';
import { dB, guitar, minus, noise, peakOf, play, type Playing, RATE, sine } from '../../support/signals.js';
import { slot, sound } from '../../support/sound.js';
import { joined, pluck, readingsOf } from '../../support/strings.js';
import { clickOf } from '../filter/measures.js';

/** How many octaves the cutoff is over 1 kHz, after each millisecond. */
function octavesOf(
  settings: string,
  ms: number,
  changes: Record<number, Slots> = {},
  input = new Float32Array(0),
) {
  const processor = createProcessor({ rate: RATE, inputChannels: 1, outputChannels: 1 });
  const targets = targetsOf(sound(settings));
  processor.reset(targets);
  return Array.from({ length: ms }, (_, now) => {
    if (changes[now]) processor.setTargets(targetsOf(changes[now], targets));
    processor.input.fill(0, 0, 48).set(input.subarray(48 * now, 48 * now + 48));
    processor.exports.process(48);
    return Math.log2(processor.readings[READING.cutoffHz] / 1000);
  });
}

const key = (strikes: number): Slots => ({ strikes, gate: 1, note: 60 });

describe('the trigger', () => {
  test('falls to 0 within 2 ms, rises in its attack, and decays with its time constant', () => {
    const heard = octavesOf('trigger.depth=1 trigger.attack=40 trigger.decay=100', 300, {
      10: key(1),
      200: key(2),
    });
    expect([9, 29, 49, 149].map((ms) => heard[ms].toFixed(2))).toEqual(['0.00', '0.50', '1.00', '0.37']);
    expect(Math.min(...heard.slice(200, 202))).toBeLessThan(0.02);
    expect(Math.max(...heard.slice(238, 243))).toBeCloseTo(1, 1);
  });

  test('holds at the longest decay', () => {
    expect(octavesOf('trigger.depth=-2 trigger.decay=5000', 500, { 0: key(1) }).at(-1)).toBeCloseTo(-2, 6);
  });

  test.each([0.5, 0.03])('rises as high for a note of peak %f', (peak) => {
    const readings = readingsOf(joined(new Float32Array(2400), pluck({ hz: 110, peak })), {
      'trigger.depth': 1,
    });
    expect(peakOf(readings.map(({ trigger }) => trigger))).toBeGreaterThan(0.99);
    expect(readings.at(-1)!.onsets).toBe(1);
  });

  test('leaves the instrument out while keys are played, and for five seconds more', () => {
    const note = pluck({ hz: 196, seconds: 0.2 });
    const input = joined(new Float32Array(RATE), note, new Float32Array(4.8 * RATE), note);
    const heard = octavesOf('trigger.depth=1 trigger.decay=50', 6200, { 0: key(1), 100: { gate: 0 } }, input);
    expect([0, 1000, 6000].map((ms) => peakOf(heard.slice(ms, ms + 100)) > 0.9)).toEqual([true, false, true]);
  });
});

describe('the steps', () => {
  const PATTERN = 'steps.depth=4 steps.count=3 step1=0.25 step2=1 step3=0.5';
  const at = (heard: number[], ...times: number[]) => times.map((ms) => Number(heard[ms].toFixed(2)));

  test('play in turn from the downbeat, and start again after steps.count', () => {
    expect(at(octavesOf(PATTERN, 600), 0, 123, 129, 248, 254, 379, 504)).toEqual([1, 1, 4, 4, 2, 1, 4]);
  });

  test('glide over a share of their length', () => {
    expect(at(octavesOf(`${PATTERN} steps.glide=0.8`, 250), 124, 174, 225)).toEqual([1, 2.5, 4]);
  });

  test('move on by one with each note, and the first note takes the first', () => {
    const heard = octavesOf(`${PATTERN} steps.division=note`, 900, {
      100: key(1),
      300: key(2),
      700: key(3),
      800: key(4),
    });
    expect(at(heard, 50, 290, 310, 690, 710, 810)).toEqual([1, 1, 4, 4, 2, 1]);
  });

  test('go straight to a new place in the song', () => {
    expect(at(octavesOf(PATTERN, 200, { 50: { beat: 1.25, beatMarks: 1 } }), 49, 55, 170, 180)).toEqual([
      1, 2, 2, 1,
    ]);
  });

  test('are within 2 ms of a clock after ten minutes, though the tempo that they were told is a little off', () => {
    const [rate, bpm] = [4000, 133];
    const processor = createProcessor({ rate, inputChannels: 1, outputChannels: 1 });
    const targets = targetsOf({ ...sound('steps.depth=1 steps.count=16'), tempo: bpm + 0.1 });
    const beatAt = (frame: number) => (frame * bpm) / (60 * rate);
    processor.reset(targets);
    const lateMs: number[] = [];
    for (let frame = 0, step = 0; frame < 603 * rate;) {
      if (frame % 400 === 0)
        processor.setTargets(targetsOf({ beat: beatAt(frame), beatMarks: frame }, targets));
      const frames = frame < 600 * rate ? 400 : 1;
      processor.exports.process(frames);
      const now = processor.readings[READING.step];
      const sixteenth = Math.round(4 * beatAt(frame));
      if (frame > 600 * rate && now !== step) {
        lateMs.push((60_000 * (beatAt(frame) - sixteenth / 4)) / bpm);
        expect(now).toBe(sixteenth % 16);
      }
      [step, frame] = [now, frame + frames];
    }
    expect(lateMs.length).toBeGreaterThan(20);
    expect(peakOf(lateMs)).toBeLessThan(2);
  });
});

describe('a slot', () => {
  const INPUT = guitar(9000, 0.1);

  test.each([
    ['cutoff', 'cutoff=3981.0717', ''],
    ['q', 'q=4.8044977', 'poles=four mode=0.3'],
    ['q', 'q=4.8044977', 'regen=0.2'],
    ['q', 'q=4.8044977', 'response=vowel'],
    ['mode', 'mode=0.3', 'mode=0.1 poles=four'],
    ['mix', 'mix=0.7', 'mix=0.5'],
    ['level', 'level=-5.6', 'level=-20'],
    ['drive', 'drive=7.2', ''],
    ['filter2.offset', 'filter2.offset=3', 'filter2.routing=series'],
    ['vowel.position', 'vowel.position=0.2', 'response=vowel'],
    ['sub.level', 'sub.level=0.2', ''],
    ['synth.level', 'synth.level=0.2', 'note=50 gate=1'],
  ])('that adds 0.2 to %s sounds as %s does, with "%s"', (target, moved, rest) => {
    const [heard, expected, plain] = [`pedal=0.5 ${slot(`pedal>${target}=0.4`)}`, moved, ''].map((settings) =>
      play(INPUT, { values: sound(`${rest} ${settings}`) }),
    );
    expect(dB(peakOf(minus(heard, expected)) / peakOf(expected))).toBeLessThan(-100);
    expect(dB(peakOf(minus(heard, plain)) / peakOf(expected))).toBeGreaterThan(-30);
  });

  test('moves the rate of the LFO', () => {
    const heard = octavesOf(
      `lfo.depth=1 lfo.rate=1 pedal=1 ${slot(`pedal>lfo.rate=${Math.log(10) / Math.log(2e5)}`)}`,
      990,
    );
    expect(heard.filter((x, ms) => x < 0 && heard[ms - 1] >= 0)).toHaveLength(10);
  });

  test('is added to the others before the range holds the sum', () => {
    const up = `pedal=1 ${slot('pedal>cutoff=1')}`;
    expect(octavesOf(up, 1)[0]).toBeCloseTo(Math.log2(20), 5);
    expect(octavesOf(`${up} ${slot('pedal>cutoff=-0.9', 4)}`, 1)[0]).toBeCloseTo(Math.log2(1000) / 10, 5);
  });

  test("takes the note on the cutoff's scale", () => {
    expect(1000 * 2 ** octavesOf(`cutoff=20 note=69 ${slot('pitch>cutoff=1')}`, 1)[0]).toBeCloseTo(440, 2);
  });

  test('of any source into any target, at any speed, is bounded and the same for any block size', () => {
    const index = (name: 'mod1.source' | 'mod1.target') => fc.nat(PARAMETER[name].max);
    const patch = fc.tuple(index('mod1.source'), index('mod1.target'), fc.constantFrom(-1, -0.3, 0.3, 1));
    const setting = fc.record({
      patches: fc.array(patch, { minLength: 4, maxLength: 4 }),
      'lfo.rate': fc.constantFrom(0.5, 30, 2000),
      'lfo.shape': fc.nat(5),
      'lfo.phase': fc.constantFrom(0, 90),
      'steps.division': fc.constantFrom(0, PARAMETER['steps.division'].max),
      'filter2.routing': fc.nat(2),
      response: fc.nat(3),
      q: fc.constantFrom(0.5, 40),
      regen: fc.constantFrom(0, 0, 1),
      poles: fc.nat(1),
      follow: fc.nat(2),
      recalls: fc.nat(1),
      strikes: fc.nat(2),
    });
    const input = joined(guitar(2500, 0.5), noise(1, 2500, 0.9));
    const slotsOf = ({ patches, ...rest }: { patches: number[][] }): Slots => {
      const rows = patches.flatMap((values, n) =>
        ['source', 'target', 'amount'].map((part, at) => [`mod${n + 1}.${part}`, values[at]]),
      );
      return {
        ...rest,
        ...Object.fromEntries(rows),
        tempo: 300,
        pedal: 0.7,
        note: 45,
        gate: 1,
        smoothing: 1,
      };
    };
    fc.assert(
      fc.property(setting, setting, fc.integer({ min: 1, max: 100 }), (first, second, size) => {
        const playing: Playing = {
          values: slotsOf(first),
          moves: [[1777, slotsOf(second)]],
          outputChannels: 2,
        };
        const [whole, cut] = [2048, size].map((frames) => play(input, { ...playing, block: () => frames }));
        return whole.every((x, n) => Math.abs(x) <= 1 && x === cut[n]);
      }),
      { seed: 21, numRuns: 60 },
    );
  });
});

test('auto engage bypasses after half a second at the heel, and comes back as the pedal moves', () => {
  const input = sine(3000, 2 * RATE, 0.1);
  const moves: Playing['moves'] = [
    [0.2 * RATE, { pedal: 0 }],
    [0.4 * RATE, { pedal: 1 / 127 }],
    [RATE, { pedal: 0.05 }],
  ];
  const output = play(input, { values: sound('autoengage=on pedal=0.5'), moves });
  const isDry = (seconds: number) =>
    minus(output, input)
      .slice(seconds * RATE, seconds * RATE + 99)
      .every((x) => x === 0);
  expect([0.68, 0.73, 0.99, 1.005, 1.9].map(isDry)).toEqual([false, true, true, false, false]);
});

describe.each(['', 'drive=12 poles=four mix=0.8'])('with "%s", no click above −60 dB', (rest) => {
  const TONE = sine(200, 16_000, 0.02);
  const TREMOLO = `lfo.rate=3 ${slot('lfo>level=-0.1')}`;

  test.each([
    ['response=morph', 'response=bandpass'],
    ['response=bandpass', 'response=allpass'],
    ['response=morph', 'response=vowel'],
    ['response=vowel vowel.from=oo', 'vowel.from=ee'],
    ['filter2.routing=off', 'filter2.routing=series'],
    ['filter2.routing=series', 'filter2.routing=parallel'],
    ['filter2.routing=series filter2.response=lowpass', 'filter2.response=highpass'],
    ['lows.level=0', 'lows.level=1'],
    ['gate.threshold=-90', 'gate.threshold=-20'],
    ['instrument.level=1', 'instrument.level=0.7'],
    [TREMOLO, 'mod1.target=mix'],
    [TREMOLO, 'mod1.source=off'],
    [`${TREMOLO} mod1.amount=0 mod1.target=drive`, 'mod1.amount=0.3'],
    ['steps.depth=1 steps.count=8 steps.glide=0.2', 'steps.count=3 steps.division=1/8'],
  ])('from %s to %s, and back', (from, to) => {
    const [before, after] = [sound(`${rest} ${from}`), sound(`${rest} ${from} ${to}`)];
    for (const [values, move] of [
      [before, after],
      [after, before],
    ]) {
      const output = play(TONE, { values, moves: [[9660, move]] });
      expect(dB(clickOf(output.subarray(9560)) / 0.02)).toBeLessThan(-60);
    }
  });
});
