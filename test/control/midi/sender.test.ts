import { describe, expect, it } from 'vitest';
import { SLOT } from '../../../src/dsp/parameters/targets.js';
import { learn, midiRig, sweep } from '../../support/midi.js';

const rpn = (channel: number, number: number, value: number) =>
  [
    [101, 0],
    [100, number],
    [6, value],
  ].map((data) => [0xaf + channel, ...data]);
const zone = (manager: number, members: number) => rpn(manager, 6, members);

describe('MPE', () => {
  it.each([
    ['lower', 1, 2],
    ['upper', 16, 13],
  ])("in the %s zone bends a note by 48 semitones, and adds the manager's 2", (_, manager, member) => {
    const { send, store } = midiRig([], { bend: 7, channel: manager });
    send(...zone(manager, 5), [0x8f + member, 60, 100], [0xdf + member, 0, 0x48]);
    expect(store.note).toBeCloseTo(66, 2);
    send([0xdf + manager, 0, 0]);
    expect(store.note).toBeCloseTo(64, 2);
  });

  it("starts a note with its channel's bend, and after its release follows only the manager", () => {
    const { send, store } = midiRig();
    const after = (...messages: string[]) => (send(...messages), Math.round(store.note));
    send(...zone(1, 15));
    expect([after('E2 00 48', '92 3C 40'), after('82 3C 00', 'E2 00 40'), after('E0 7F 7F')]).toEqual([
      66, 66, 68,
    ]);
  });

  it("gives one member's bend range to all, and not to the manager", () => {
    const { send, store } = midiRig();
    send(...zone(1, 15), ...rpn(2, 0, 24), '95 3C 40', 'E5 7F 7F', 'E0 7F 7F');
    expect(store.note).toBe(86);
  });

  it('lets the newer zone take channels, ends their notes, and leaves other channels as they were', () => {
    const { send, store, targets } = midiRig();
    send(...zone(1, 15), '9E 3C 40', ...zone(16, 3));
    expect(targets[SLOT.gate]).toBe(0);
    send('9E 3C 40', 'E0 7F 7F', 'EF 00 00');
    expect(store.note).toBe(58);
    send(...zone(16, 0), '9E 3C 40', 'EE 7F 7F');
    expect(store.note).toBe(62);
  });

  it('ignores a configuration on a channel that is no manager', () => {
    const { send, store } = midiRig();
    send(...zone(2, 15), '92 3C 40', 'E2 7F 7F');
    expect(store.note).toBe(62);
  });

  it('is assumed of a device that [midi] names', () => {
    const { send, store } = midiRig([], { mpe: 'pedal' });
    send('91 3C 40', 'E1 00 00');
    expect(store.note).toBe(12);
  });

  it('keeps the default map and program changes to the manager', () => {
    const { send, store, presets } = midiRig();
    send(...zone(1, 15), '93 3C 40', 'B3 4A 00', 'B3 47 00', 'C3 01');
    expect([store.get('cutoff'), store.get('q'), presets.current]).toEqual([1000, 2, undefined]);
    send('B0 4A 00');
    expect(store.get('cutoff')).toBe(20);
  });

  it.each([
    ['timbre', (channel: number, value: number) => [0xb0 + channel, 74, value]],
    ['aftertouch', (channel: number, value: number) => [0xd0 + channel, value]],
  ])('takes %s from the newest key that is down', (from, express) => {
    const { send, store } = midiRig([{ from, to: 'mode', channel: 1 }]);
    const after = (...messages: (string | number[])[]) => (
      send(...messages),
      Math.round(127 * store.get('mode'))
    );
    send(...zone(1, 15));
    expect([
      after(express(1, 10), '91 3C 40'),
      after(express(2, 20)),
      after('92 40 40'),
      after(express(1, 30)),
      after(express(2, 40)),
      after('82 40 00'),
    ]).toEqual([10, 10, 20, 20, 40, 30]);
  });

  it('learns timbre for the whole zone', async () => {
    const rig = midiRig();
    rig.send(...zone(1, 15), '94 3C 40');
    const slide = () => sweep(0, 127).forEach((value) => rig.play([0xb4, 74, value], 10));
    expect(await learn(rig, 'mode', slide)).toMatchObject({ from: 'timbre', channel: 1 });
  });
});

describe('key pressure', () => {
  it('is that of the newest key', () => {
    const { send, store } = midiRig([{ from: 'aftertouch', to: 'mode' }]);
    send('90 3C 40', '90 40 40', 'A0 40 7F', 'A0 3C 05');
    expect(store.get('mode')).toBe(1);
  });
});

describe('Reset All Controllers', () => {
  it.each([
    ['aftertouch', 'D2 50', 0],
    ['bend', 'E2 7F 7F', 8192 / 16_383],
    ['cc 1', 'B2 01 50', 0],
    ['cc14 1', 'B2 01 50', 0],
    ['cc 11', 'B2 0B 20', 1],
    ['cc 64', 'B2 40 7F', 0],
    ['cc 7', 'B2 07 7F', 1],
    ['cc 74', 'B2 4A 7F', 1],
  ])('leaves %s, after %s, at %d, on its own channel only', (from, message, rest) => {
    const { send, store } = midiRig([{ from, to: 'mode' }]);
    send(message);
    const moved = store.get('mode');
    send('B3 79 00');
    expect(store.get('mode')).toBe(moved);
    send('B2 79 00');
    expect(store.get('mode')).toBeCloseTo(rest, 9);
  });

  it('moves nothing that its controls did not set, and presses no switch', () => {
    const { send, store, presets } = midiRig([
      { from: 'aftertouch', to: 'mode' },
      { from: 'cc 64', to: 'preset.next', mode: 'latching' },
    ]);
    send('D0 50', 'B0 40 7F');
    const before = store.values();
    send('B0 79 00');
    expect([store.values(), presets.current?.number]).toEqual([before, 1]);
  });

  it('is done for the wheel and the pressure of a keyboard that is unplugged', () => {
    const { send, unplug, store } = midiRig([{ from: 'aftertouch', to: 'mode' }]);
    send('D0 50');
    unplug();
    expect(store.get('mode')).toBe(0);
  });
});

describe('the General MIDI sound controllers', () => {
  it.each([
    [[71, 74, 75, 76, 77], 0],
    [[77, 76, 74], 20],
    [[72, 73, 77], 5],
    [[74, 71], 1],
  ])('change nothing when %j are set to 64, %i ms apart, on every channel', (numbers, gapMs) => {
    const { play, store } = midiRig();
    const before = store.values();
    const changes: string[] = [];
    store.onChange((name) => changes.push(name));
    for (const status of sweep(0xb0, 0xbf)) for (const number of numbers) play([status, number, 64], gapMs);
    play(1000);
    expect([changes, store.values()]).toEqual([[], before]);
  });

  it('act on a lone 64, which no later message is overtaken by', () => {
    const { play, store } = midiRig();
    play('B0 4D 40', 50);
    expect(store.get('level')).toBeCloseTo(-60 + (72 * 64) / 127);
    play('B0 4C 40', 'B0 4C 00', 1000, 'B0 4A 40', 'C0 00');
    const recalled = store.values();
    play(1000);
    expect(store.values()).toEqual(recalled);
  });

  it('act at once when two knobs are turned through 64 together, or have mappings of their own', () => {
    const { play, store } = midiRig([{ from: 'cc 72', to: 'lfo.phase' }]);
    play('B0 46 3D', 'B0 4C 3D', 20, 'B0 46 40', 'B0 4C 40', 'B0 48 40');
    expect([store.get('mode'), store.get('mix')]).toEqual([64 / 127, 64 / 127]);
    expect(store.get('lfo.phase')).toBeGreaterThan(0);
  });
});

describe('bank select', () => {
  function withPresets(map: object[] = []) {
    const rig = midiRig(map);
    rig.presets.configure(
      [131, 300, 16_384].map((number) => ({ name: `song ${number}`, number, values: {} })),
    );
    return rig;
  }

  it.each([
    [['B0 00 01', 'C0 02'], 131],
    [['B0 20 01', 'C0 02'], 131],
    [['B0 00 00', 'B0 20 02', 'C0 2B'], 300],
    [['B0 20 02', 'B0 00 00', 'C0 2B'], 300],
    [['B0 00 7F', 'B0 20 00', 'C0 7F'], 16_384],
    [['B0 20 01', 'C0 02', 'B0 00 00', 'C0 02'], 3],
    [['B0 00 01', 'C0 00', 'B0 79 00', 'C0 02'], 131],
    [['B1 00 01', 'C0 02'], 3],
    [['B0 00 79', 'B0 20 00', 'C0 02'], 3],
    [['B0 00 57', 'B0 20 40', 'C0 02'], 3],
    [['B0 00 01', 'C0 03'], undefined],
    [['B0 00 01'], undefined],
  ])('in %j reaches preset %s', (messages, number) => {
    const { send, presets } = withPresets();
    send(...messages);
    expect(presets.current?.number).toBe(number);
  });

  it('is not made by a fader that is mapped as CC 0', () => {
    const { send, presets } = withPresets([{ from: 'cc 0', to: 'mix' }]);
    send('B0 00 01', 'C0 02');
    expect(presets.current?.number).toBe(3);
  });
});

it('a reset of the sound controllers is known though one has a mapping, or stood next to 64', () => {
  const { play, store } = midiRig([{ from: 'cc 74', to: 'mix' }]);
  play('B0 4A 40', 'B0 4D 40', 1000, 'B0 47 41', 5000, 'B0 47 40', 'B0 4D 40', 1000);
  expect(store.values()).toMatchObject({ mix: expect.closeTo(0.5), level: 0 });
});

it("Reset All Controllers on an MPE member takes back that note's pressure", () => {
  const { send, store } = midiRig([{ from: 'aftertouch', to: 'q', range: [2, 20] }]);
  send(...zone(16, 5), '9D 3C 64', 'DD 7F');
  expect(store.get('q')).toBeCloseTo(20);
  send('BD 79 00');
  expect(store.get('q')).toBeCloseTo(2);
});
