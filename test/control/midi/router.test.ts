import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PARAMETERS } from '../../../src/dsp/parameters/table.js';
import { NO_NOTE, SLOT } from '../../../src/dsp/parameters/targets.js';
import { midiRig } from '../../support/midi.js';

describe('the default map', () => {
  it.each([
    [74, 'cutoff', 20, 20_000],
    [11, 'cutoff', 20, 20_000],
    [71, 'q', 0.5, 40],
    [70, 'mode', 0, 1],
    [75, 'band', 0, 16],
    [76, 'mix', 0, 1],
    [77, 'level', -60, 12],
    [80, 'bypass', 0, 1],
  ] as const)('gives CC %i the whole range of %s, on any channel', (controller, name, min, max) => {
    const { send, store } = midiRig();
    send([0xb0, controller, 127]);
    expect(store.get(name)).toBe(max);
    send([0xbf, controller, 0]);
    expect(store.get(name)).toBe(min);
  });

  it('switches bypass between 63 and 64', () => {
    const { turn, store } = midiRig();
    turn(80, 64);
    expect(store.get('bypass')).toBe(1);
    turn(80, 63);
    expect(store.get('bypass')).toBe(0);
  });

  it('can be switched off', () => {
    const { turn, store } = midiRig([], { defaults: 'off' });
    turn(74, 0);
    expect(store.get('cutoff')).toBe(1000);
  });

  it('keeps to the channel of [midi] along with programs and notes, while a mapping has its own', () => {
    const { send, store, presets, effect } = midiRig([{ from: 'cc 20', to: 'mix' }], { channel: 2 });
    send('B0 4A 00', '90 3C 40', 'B0 14 00', 'C0 01');
    expect([store.get('cutoff'), store.note, presets.current, store.get('mix')]).toEqual([
      1000,
      NO_NOTE,
      undefined,
      0,
    ]);
    expect(effect()).toBe('ignored: [midi] has channel = 2');
    send('B1 4A 00');
    expect(store.get('cutoff')).toBe(20);
  });
});

describe('a program change', () => {
  it('recalls the preset of its number', () => {
    const { send, presets } = midiRig();
    send('C5 00');
    expect(presets.current?.number).toBe(1);
  });

  it('beyond the last preset changes nothing and says so', () => {
    const { send, presets, effect } = midiRig();
    send('C0 7F');
    expect(presets.current).toBeUndefined();
    expect(effect()).toMatch(/no preset 128. The numbers in use are 1 to \d+/);
  });

  it('can be ignored, and then still work as a switch', () => {
    const { send, presets, store } = midiRig([{ from: 'program 5', to: 'bypass' }], { programs: false });
    send('C0 00', 'C0 04', 'C0 04', 'C0 04');
    expect([presets.current, store.get('bypass')]).toEqual([undefined, 1]);
  });

  it('after 100,000 CCs loads its preset at once, with nothing left queued to undo it', () => {
    const { send, presets, wait } = midiRig();
    for (let i = 0; i < 100_000; i++) send([0xb0, 74, i % 128]);
    send('C0 02');
    expect(presets.current?.number).toBe(3);
    wait(60_000);
    expect(presets.edited).toBe(false);
  });
});

describe('the note for sync', () => {
  it('is the newest key down, falls back to older ones, and holds after the last release', () => {
    const { send, targets } = midiRig();
    const after = (hex: string) => (send(hex), [targets[SLOT.note], targets[SLOT.gate]]);
    expect(['90 30 40', '90 3C 40', '90 37 40', '80 3C 00', '90 37 00', '80 30 00'].map(after)).toEqual([
      [48, 1],
      [60, 1],
      [55, 1],
      [55, 1],
      [48, 1],
      [48, 0],
    ]);
  });

  it('bends two semitones each way, also after release, and only by its own channel', () => {
    const { send, store } = midiRig();
    const after = (hex: string) => (send(hex), store.note);
    const played = ['E0 7F 7F', '90 3C 40', '80 3C 00', 'E0 00 00', 'E1 7F 7F', 'E0 00 40'];
    expect(played.map(after)).toEqual([NO_NOTE, 62, 62, 58, 58, 60]);
  });

  it('bends by the configured range until the keyboard sends its own', () => {
    const { send, store } = midiRig([], { bend: 7 });
    send('90 3C 40', 'E0 7F 7F');
    expect(store.note).toBe(67);
    send('B0 65 00', 'B0 64 00', 'B0 06 0C', 'E0 7F 7F');
    expect(store.note).toBe(72);
    send('B0 79 00');
    expect(store.note).toBe(60);
  });

  it('bends by the configured range again after a system reset', () => {
    const { send, store } = midiRig([], { bend: 7 });
    send('B0 65 00', 'B0 64 00', 'B0 06 0C', 'FF', '90 3C 40', 'E0 7F 7F');
    expect(store.note).toBe(67);
  });

  it.each(['B0 7B 00', 'B0 78 00', 'B0 7F 00', 'FF'])('is released by %s', (hex) => {
    const { send, targets } = midiRig();
    send('90 30 40', '90 3C 40', hex);
    expect([targets[SLOT.note], targets[SLOT.gate]]).toEqual([60, 0]);
  });

  it('never falls back to a key of a keyboard that was unplugged', () => {
    const { send, plug, targets } = midiRig();
    const keys = plug('Keys');
    keys.send('90 30 40');
    send('90 3C 40');
    keys.unplug();
    send('80 3C 00');
    expect([targets[SLOT.note], targets[SLOT.gate]]).toEqual([60, 0]);
  });

  it('can come from OSC, and is then left alone by the release of an older key', () => {
    const { send, notes, store } = midiRig();
    send('90 30 40');
    notes.set(57.5);
    send('80 30 00');
    expect(store.note).toBe(57.5);
  });

  it('ignores a key that is a switch, but not one whose velocity is mapped', () => {
    const { send, store } = midiRig([
      { from: 'note 36', to: 'bypass' },
      { from: 'velocity', to: 'mode' },
    ]);
    send('90 3C 7F', '80 3C 00', '90 24 10');
    expect([store.note, store.get('mode'), store.get('bypass')]).toEqual([60, 1, 1]);
  });
});

describe('the last message', () => {
  it('names its device, channel and effect', () => {
    const { send, mapper } = midiRig();
    send('B2 4A 7F', 'F8', 'FE');
    expect(mapper.lastMessage).toMatchObject({
      origin: 'midi:Pedal',
      message: 'cc 74 = 127 on channel 3',
      effect: 'cutoff = 20 kHz',
    });
  });

  it.each([
    [['B0 15 01'], 'not mapped: `sallen learn` binds it'],
    [['B0 14 01'], 'not mapped: the nearest is cc 20, channel 5 → mix'],
    [['B0 50 7F', 'B0 4A 00'], 'cutoff = 20 Hz, but bypass is on'],
    [['B0 4C 00', 'B0 47 00'], 'q = 0.5, but mix is 0'],
    [['B0 4B 7F'], 'band = 16, but band acts only while mode is between 0 and 1'],
    [['90 3C 40'], 'played for sync, but sync is off'],
  ])('says why %j is not heard', (messages, reason) => {
    const { send, effect } = midiRig([{ from: 'cc 20', channel: 5, to: 'mix' }]);
    send(...messages);
    expect(effect()).toBe(reason);
  });
});

it('no bytes throw, or put a parameter out of its range', () => {
  const { send, wait, store, targets, router } = midiRig([
    { from: 'cc14 1', to: 'k', range: [1.9, 0], takeover: true },
    { from: 'cc 2', to: 'omega', mode: 'sign-bit' },
    { from: 'nrpn 0', to: 'lfo.shape' },
    { from: 'bend', to: 'lfo.rate', travel: [8192, 0] },
    { from: 'aftertouch', to: 'tap' },
    { from: 'velocity', to: 'preset.next' },
  ]);
  router.feedback.connect('Pedal', (bytes) =>
    expect(bytes.slice(1).every((byte) => byte === (byte & 127))).toBe(true),
  );
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xb0, 0xf8, 0, 1, 2, 6, 33, 38, 96, 98, 99, 100, 101));
  const property = fc.property(fc.array(byte, { minLength: 100, maxLength: 200 }), (bytes) => {
    for (const each of bytes) send([each]);
    wait(20);
    expect(targets.every(Number.isFinite)).toBe(true);
    expect(PARAMETERS.filter(({ name, min, max }) => store.get(name) < min || store.get(name) > max)).toEqual(
      [],
    );
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
  expect(store.dropped).toBe(0);
});
