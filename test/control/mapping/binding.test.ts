import { describe, expect, it } from 'vitest';
import { midiRig, sweep } from '../../support/midi.js';

describe('a mapping', () => {
  it.each([
    ['cc 20', ['B0 14 20'], 32 / 127],
    ['cc14 1', ['B0 01 20', 'B0 21 01'], 4097 / 16_383],
    ['nrpn 300', ['B0 63 02', 'B0 62 2C', 'B0 06 20', 'B0 26 01'], 4097 / 16_383],
    ['bend', ['E0 01 20'], 4097 / 16_383],
    ['aftertouch', ['D0 20'], 32 / 127],
    ['velocity', ['90 3C 20', '80 3C 7F'], 32 / 127],
  ])('follows %s at its full resolution', (from, messages, expected) => {
    const { send, store } = midiRig([{ from, to: 'mode' }]);
    send(...messages);
    expect(store.get('mode')).toBeCloseTo(expected, 10);
  });

  it('keeps CC 1 and CC 33 apart unless it is 14-bit', () => {
    const { send, store } = midiRig([
      { from: 'cc 1', to: 'mode' },
      { from: 'cc 33', to: 'mix' },
    ]);
    send('B0 01 7F', 'B0 21 00');
    expect([store.get('mode'), store.get('mix')]).toEqual([1, 0]);
  });

  it.each(['cc 11', 'cc14 11'])('of %s takes that control from the default map, and no other', (from) => {
    const { turn, store } = midiRig([{ from, to: 'mode' }]);
    turn(11, 127);
    expect(store.get('cutoff')).toBe(1000);
    turn(74, 127);
    expect(store.get('cutoff')).toBe(20_000);
  });

  it('to nothing silences a default', () => {
    const { turn, store, effect } = midiRig([{ from: 'cc 11', to: 'nothing' }]);
    turn(11, 5);
    expect([store.get('cutoff'), effect()]).toEqual([1000, 'mapped to nothing']);
  });

  it('hears only its device and channel, and leaves the others to the default map', () => {
    const { send, plug, store } = midiRig([{ from: 'cc 74', to: 'mode', device: 'pedal 20:0', channel: 16 }]);
    plug('Keys').send('BF 4A 7F');
    send('B0 4A 7F');
    expect([store.get('mode'), store.get('cutoff')]).toEqual([0, 20_000]);
    send('BF 4A 7F');
    expect(store.get('mode')).toBe(1);
  });

  it('spreads its travel over its range along the curve, and stops at the ends', () => {
    const { turn, store } = midiRig([
      { from: 'cc 4', to: 'cutoff', travel: [20, 100], range: ['200 Hz', '3.2k'] },
    ]);
    const at = (value: number) => (turn(4, value), Math.round(store.get('cutoff')));
    expect([0, 20, 60, 100, 127].map(at)).toEqual([200, 200, 800, 3200, 3200]);
  });

  it('lets one pedal move several parameters, each in its own direction', () => {
    const { turn, store } = midiRig([
      { from: 'cc 4', to: 'mode', range: [1, 0.5] },
      { from: 'cc 4', to: 'mix', travel: [127, 0] },
    ]);
    turn(4, 127);
    expect([store.get('mode'), store.get('mix')]).toEqual([0.5, 0]);
  });

  it.each([
    ['omega', 2000 * Math.PI, 'cutoff', 1000],
    ['k', 1.9, 'q', 10],
    ['p', 0.25, 'mode', 0.25],
    ['g', 3, 'band', 3],
  ] as const)('takes a range for %s in that unit', (to, end, name, expected) => {
    const { turn, store } = midiRig([{ from: 'cc 4', to, range: [to === 'omega' ? 200 : 0, end] }]);
    turn(4, 0, 127);
    expect(store.get(name)).toBeCloseTo(expected, 6);
  });

  it('takes one argument of an OSC address, and drops what is not finite', () => {
    const { mapper, store } = midiRig([{ from: '/pad', argument: 2, to: 'mode', travel: [-1, 1] }]);
    const send = (argument: number, value: number) =>
      mapper.handle({ control: { kind: 'osc', address: '/pad' }, argument, value, origin: 'osc' });
    expect([send(2, 0), send(1, 1), send(2, NaN)]).toEqual([true, false, true]);
    expect([store.get('mode'), store.dropped]).toEqual([0.5, 1]);
  });
});

describe('an endless encoder', () => {
  it.each([
    ['twos-complement', 5, 126],
    ['offset', 69, 62],
    ['sign-bit', 5, 66],
  ])('in %s goes five steps up with %i and two down with %i', (mode, up, down) => {
    const { turn, store } = midiRig([{ from: 'cc 16', to: 'mode', mode, steps: 100 }]);
    turn(16, up, down);
    expect(store.get('mode')).toBeCloseTo(0.03);
  });

  it('goes on from where a preset left the parameter, and turns back at once from the end', () => {
    const { turn, store } = midiRig([{ from: 'cc 16', to: 'mode', mode: 'offset', steps: 10 }]);
    store.recall({ mode: 0.8 });
    turn(16, 65);
    expect(store.get('mode')).toBeCloseTo(0.9);
    turn(16, 70, 70, 63);
    expect(store.get('mode')).toBeCloseTo(0.9);
  });

  it('takes one choice for each step', () => {
    const { turn, store } = midiRig([{ from: 'cc 16', to: 'lfo.shape', mode: 'offset' }]);
    turn(16, 65, 65, 65, 63);
    expect(store.get('lfo.shape')).toBe(2);
  });

  it('may be an NRPN with increment and decrement', () => {
    const { send, store } = midiRig([{ from: 'nrpn 1', to: 'mode', steps: 10 }]);
    send('B0 63 00', 'B0 62 01', 'B0 60 00', 'B0 60 7F', 'B0 60 00', 'B0 61 00');
    expect(store.get('mode')).toBeCloseTo(0.2);
  });
});

describe('a switch', () => {
  it.each([
    ['momentary', [127, 0, 127, 0], [1, 0, 1, 0]],
    ['toggle', [127, 0, 127, 0], [1, 1, 0, 0]],
    ['toggle', [127, 127, 127], [1, 0, 1]],
    ['toggle', [60, 70, 80, 80, 90, 10, 90], [0, 1, 1, 1, 1, 1, 0]],
    ['latching', [0, 127, 0, 127], [1, 0, 1, 0]],
  ])('in mode %s turns %j into %j', (mode, values, expected) => {
    const { turn, store } = midiRig([{ from: 'cc 64', to: 'bypass', mode }]);
    expect(values.map((value) => (turn(64, value), store.get('bypass')))).toEqual(expected);
  });

  it('may be a key, however softly it is struck', () => {
    const { send, store } = midiRig([
      { from: 'note 36', to: 'sync' },
      { from: 'note 36', to: 'level', range: [0, '6 dB'], mode: 'momentary' },
    ]);
    const after = (hex: string) => (send(hex), [store.get('sync'), Math.round(store.get('level'))]);
    expect(['90 24 01', '80 24 40', '90 24 7F'].map(after)).toEqual([
      [1, 6],
      [1, 0],
      [0, 6],
    ]);
  });

  it('in mode momentary is let go when its device is unplugged, and no other', () => {
    const { turn, plug, unplug, store } = midiRig([{ from: 'cc 20', to: 'mute', mode: 'momentary' }]);
    turn(20, 127);
    plug('Keys').unplug();
    expect(store.get('mute')).toBe(1);
    unplug();
    expect(store.get('mute')).toBe(0);
  });

  it('that never reaches half of its travel says so', () => {
    const { turn, effect } = midiRig([{ from: 'cc 64', to: 'tap' }]);
    turn(64, 1);
    expect(effect()).toBe('no press: that takes the upper half of 0 to 127');
  });

  it('toggles from where the parameter is, whoever put it there', () => {
    const { turn, store } = midiRig([{ from: 'cc 64', to: 'bypass', mode: 'toggle' }]);
    turn(64, 127, 0);
    store.set({ bypass: 0 }, 'web');
    turn(64, 127, 0);
    expect(store.get('bypass')).toBe(1);
  });

  it('steps through presets once for each press, and recalls one by name', () => {
    const { turn, presets, effect } = midiRig([
      { from: 'cc 81', to: 'preset.next' },
      { from: 'cc 82', to: 'preset.previous', mode: 'latching' },
      { from: 'cc 83', to: 'preset:Auto Wah' },
      { from: 'cc 84', to: 'preset:auto-wha' },
    ]);
    turn(81, 127, 0, 127, 0, 127, 0);
    expect(presets.current?.number).toBe(3);
    turn(82, 127, 0);
    expect(presets.current?.number).toBe(1);
    turn(83, 127, 0);
    turn(84, 127, 0);
    expect(presets.current?.name).toBe('auto-wah');
    expect(effect()).toBe('There is no preset "auto-wha". Did you mean "auto-wah"?');
  });

  it('taps the tempo', () => {
    const { send, wait, store } = midiRig([{ from: 'cc 64', to: 'tap' }]);
    send('B0 40 7F', 'B0 40 00');
    wait(750);
    send('B0 40 7F', 'B0 40 00');
    expect(store.get('tempo')).toBe(80);
  });
});

describe('soft takeover', () => {
  const AT_90_PERCENT = 20 * 1000 ** 0.9;

  it('leaves a cutoff that a preset put at 90 % until the knob has come from 8 %', () => {
    const { turn, store, effect } = midiRig([], { takeover: true });
    turn(74, ...sweep(72, 10));
    expect(store.get('cutoff')).toBeCloseTo(20 * 1000 ** (10 / 127));
    store.recall({ cutoff: AT_90_PERCENT });
    turn(74, ...sweep(11, 110));
    expect(store.get('cutoff')).toBe(AT_90_PERCENT);
    expect(effect()).toBe('soft takeover: move it up to reach cutoff at 10 kHz');
    turn(74, ...sweep(111, 115), 0);
    expect(store.get('cutoff')).toBe(20);
  });

  it('catches a knob that passes the value between two messages', () => {
    const { turn, store } = midiRig([{ from: 'cc 4', to: 'cutoff', takeover: true }]);
    turn(4, 10, 127);
    expect(store.get('cutoff')).toBe(20_000);
  });

  it('catches a value outside the range at the nearer end', () => {
    const { turn, store } = midiRig([{ from: 'cc 4', to: 'cutoff', range: [100, 500], takeover: true }]);
    turn(4, 100);
    expect(store.get('cutoff')).toBe(1000);
    turn(4, 127);
    expect(store.get('cutoff')).toBeCloseTo(500);
  });

  it('keeps two controllers from catching the value for each other', () => {
    const { turn, plug, store } = midiRig([], { takeover: true });
    turn(74, 0);
    plug('Keys').turn(74, 127);
    expect(store.get('cutoff')).toBe(1000);
  });

  it('is off unless asked for, and never holds back a switch', () => {
    const { turn, store } = midiRig([{ from: 'cc 4', to: 'cutoff', takeover: false }], { takeover: true });
    turn(4, 0);
    turn(80, 127);
    expect([store.get('cutoff'), store.get('bypass')]).toEqual([20, 1]);
  });
});
