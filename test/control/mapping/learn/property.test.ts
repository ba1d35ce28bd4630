/** A modelled controller of each kind, among modelled background traffic, is learned and then plays correctly. */

import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { learn, midiRig, sweep, type Rig } from '../../../support/midi.js';
import { seededRandom } from '../../../support/signals.js';

/** A message, as MIDI bytes or as a value at an OSC address or of a key, and when it is sent. */
type Timed = [
  timeMs: number,
  message: number[] | { address: string; value: number } | { key: string; value: number },
];
type Message = Timed[1];
/** A whole number from one to the other. */
type Pick = (least: number, most: number) => number;

interface Model {
  target: string;
  /** What the player does at the prompt. */
  answer: Timed[];
  check(rig: Rig): void;
}

function deliver(rig: Rig, message: Message) {
  if (Array.isArray(message)) return rig.send(message);
  const { value } = message;
  if ('key' in message)
    rig.mapper.handle({
      control: { kind: 'key', name: message.key },
      value,
      origin: 'key:Foot',
      device: 'Foot',
    });
  else rig.mapper.handle({ control: { kind: 'osc', address: message.address }, value, origin: 'osc:phone' });
}

function spaced(groups: Message[][], gapMs: () => number): Timed[] {
  let timeMs = 0;
  return groups.flatMap((group) => ((timeMs += gapMs()), group.map((message): Timed => [timeMs, message])));
}

function knob(pick: Pick, top: number, encode: (value: number) => Message[]): Model {
  const [heel, toe] = [pick(0, Math.floor(0.2 * top)), pick(Math.ceil(0.75 * top), top)];
  const steps = pick(15, 60);
  const up = sweep(0, steps).map((step) => Math.round(heel + ((toe - heel) * step) / steps));
  const path = [...up.slice(pick(0, steps - 1)), ...up.toReversed().slice(1)];
  return {
    target: 'mode',
    answer: spaced(path.map(encode), () => pick(11, 40)),
    check(rig) {
      for (const value of [toe, up[7], heel]) {
        for (const message of encode(value)) deliver(rig, message);
        rig.wait(50);
        // The coarse byte of a 14-bit heel stands for a moment without its fine one.
        expect(Math.abs(rig.store.get('mode') - (value - heel) / (toe - heel))).toBeLessThan(
          top > 1000 ? 0.015 : 1e-9,
        );
      }
    },
  };
}

function encoder(pick: Pick, encode: (steps: number) => Message[]): Model {
  const fastest = [1, 4, 30][pick(0, 2)];
  // A hand holds each speed for a few messages.
  const turn = (way: number) =>
    sweep(1, pick(3, 5)).flatMap(() => Array<number>(pick(2, 3)).fill(way * pick(1, fastest)));
  return {
    target: 'mode',
    answer: spaced([...turn(1), ...turn(-1)].map(encode), () => pick(15, 120)),
    check(rig) {
      for (const message of [9, 1, -3].flatMap(encode)) deliver(rig, message);
      expect(rig.store.get('mode')).toBeCloseTo(7 / 127, 9);
    },
  };
}

/** `stomp` gives what the switch sends as the foot goes down, and as it comes off. */
function footswitch(pick: Pick, stomp: (count: number) => [Message, Message?]): Model {
  const target = pick(0, 1) ? 'bypass' : 'preset.next';
  const timed = (count: number, atMs: number): Timed[] =>
    stomp(count).flatMap((message, off) => (message ? [[atMs + off * pick(40, 350), message] as Timed] : []));
  return {
    target,
    answer: [...timed(0, 0), ...timed(1, pick(600, 1400))],
    check(rig) {
      for (const count of sweep(2, 6)) {
        const read = () => (target === 'bypass' ? rig.store.get('bypass') : rig.presets.current?.number);
        const expected = target === 'bypass' ? (count - 1) % 2 : count - 1;
        for (const message of stomp(count)) {
          if (message) deliver(rig, message);
          expect(read()).toBe(expected);
          rig.wait(pick(40, 350));
        }
        rig.wait(pick(600, 5000));
      }
    },
  };
}

const CONTROLLERS: Record<
  string,
  (pick: Pick, cc: (number: number, value: number) => number[], n: number) => Model
> = {
  'a 7-bit pedal': (pick, cc, n) => knob(pick, 127, (value) => [cc(n, value)]),
  'a 14-bit fader': (pick, cc, n) =>
    knob(pick, 16_383, (value) => [cc(n, value >> 7), cc(n + 32, value & 127)]),
  'a 14-bit fader with its fine byte first': (pick, cc, n) =>
    knob(pick, 16_383, (value) => [cc(n + 32, value & 127), cc(n, value >> 7)]),
  'an NRPN': (pick, cc, n) =>
    knob(pick, 16_383, (v) => [cc(99, 1), cc(98, n), cc(6, v >> 7), cc(38, v & 127)]),
  'an OSC fader': (pick) => knob(pick, 1000, (value) => [{ address: '/fader', value: value / 1000 }]),
  "an encoder in two's complement": (pick, cc, n) => encoder(pick, (steps) => [cc(n, steps & 127)]),
  'an encoder with an offset': (pick, cc, n) => encoder(pick, (steps) => [cc(n, 64 + steps)]),
  'an encoder with a sign bit': (pick, cc, n) =>
    encoder(pick, (steps) => [cc(n, steps > 0 ? steps : 64 - steps)]),
  'an encoder with a rest value': (pick, cc, n) => encoder(pick, (steps) => [cc(n, 64), cc(n, 64 + steps)]),
  'a momentary switch': (pick, cc, n) => {
    const down = [127, 100, 64][pick(0, 2)];
    return footswitch(pick, () => [cc(n, down), cc(n, 0)]);
  },
  'a normally closed switch': (pick, cc, n) => footswitch(pick, () => [cc(n, 0), cc(n, 127)]),
  'a latching switch': (pick, cc, n) => footswitch(pick, (count) => [cc(n, count % 2 ? 0 : 127)]),
  'a switch with one value': (pick, cc, n) => {
    const value = [0, 1, 127, pick(2, 126)][pick(0, 3)];
    return footswitch(pick, () => [cc(n, value)]);
  },
  'a pad': (pick, _, n) =>
    footswitch(pick, () => [
      [0x99, n, pick(1, 127)],
      [0x89, n, 0],
    ]),
  'a program change': (pick, _, n) => footswitch(pick, () => [[0xc9, n]]),
  'an OSC button': (pick) =>
    footswitch(pick, () => [
      { address: '/push', value: 1 },
      { address: '/push', value: 0 },
    ]),
  'a page turner': (pick) =>
    footswitch(pick, () => [
      { key: 'pagedown', value: 1 },
      { key: 'pagedown', value: 0 },
    ]),
};

/** Each lasts for the whole of learn. None moves `mode`, `bypass` or a preset that is there. */
const BACKGROUND: ((pick: Pick) => Timed[])[] = [
  (pick) =>
    spaced(
      sweep(1, 150).map(() => [[0xb0, 9, pick(60, 68)]]),
      () => pick(20, 150),
    ),
  (pick) =>
    spaced(
      sweep(1, 60).map((n) => [[0xb0, 3, 126 + (n % 2)]]),
      () => pick(20, 300),
    ),
  (pick) =>
    spaced(
      sweep(1, 4).map((n) => [
        [0xb2, 0, pick(0, 127)],
        [0xb2, 32, pick(0, 127)],
        [0xc2, 60 + n],
        [0xb2, 7, pick(0, 127)],
        [0xb2, 64, 0],
      ]),
      () => pick(200, 900),
    ),
  (pick) =>
    spaced(
      sweep(0, 39).map((n) => [
        [0x83, 48 + ((n + 11) % 12), 0],
        [0x93, 48 + (n % 12), pick(1, 127)],
      ]),
      () => pick(100, 300),
    ),
  (pick) =>
    spaced(
      sweep(0, 200).map((n) => [[0xa3, 72, Math.abs(((8 * n) % 254) - 127)]]),
      () => pick(10, 60),
    ),
  (pick) => [[pick(0, 2000), [0xb0, 64, 0]]],
  (pick) =>
    spaced(
      sweep(1, 200).map(() => [[0xfe], { address: '/gyro', value: pick(-400, 400) / 100 }]),
      () => 50,
    ),
];

const RUNS = Number(process.env.LEARN_RUNS ?? 8);

it.each(Object.keys(CONTROLLERS))('%s is learned among other traffic, and then plays', async (kind) => {
  const traffic = fc.subarray(sweep(0, BACKGROUND.length - 1));
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 1e6 }), traffic, async (seed, chosen) => {
    const random = seededRandom(seed);
    const pick: Pick = (least, most) => least + Math.floor(random() * (most - least + 1));
    const channel = pick(0, 15);
    const model = CONTROLLERS[kind](pick, (number, value) => [0xb0 + channel, number, value], pick(12, 31));
    const startMs = pick(0, 2500);
    const script = [
      ...model.answer.map(([timeMs, message]): Timed => [startMs + timeMs, message]),
      ...chosen.flatMap((index) => BACKGROUND[index](pick)),
    ].sort(([a], [b]) => a - b);
    const rig = midiRig();
    await learn(rig, model.target, () => {
      for (const [at, [timeMs, message]] of script.entries()) {
        rig.wait(timeMs - (script[at - 1]?.[0] ?? 0));
        if (rig.mapper.learning) deliver(rig, message);
      }
    });
    model.check(rig);
    vi.clearAllTimers();
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
});
