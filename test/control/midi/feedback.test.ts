import { describe, expect, it } from 'vitest';
import { midiRig, sweep } from '../../support/midi.js';

/** A rig with feedback to "Pedal". With `loop`, all of it comes back through that input, `lateMs` later. */
function withFeedback(map: object[], loop?: { device: string; lateMs: number }) {
  const rig = midiRig(map, { defaults: map.length === 0 });
  const sent: string[] = [];
  const back = loop?.device === 'Pedal' ? rig : rig.plug(loop?.device ?? '');
  rig.router.feedback.connect('Pedal', (bytes) => {
    sent.push(Buffer.from(bytes).toString('hex').toUpperCase());
    if (loop) setTimeout(() => back.send(bytes), loop.lateMs);
  });
  /** What was sent since the last call, once all is quiet. */
  const drain = () => (rig.wait(2000), sent.splice(0));
  return { ...rig, greeting: drain(), drain };
}

describe('MIDI feedback', () => {
  it('greets a controller with the whole state', () => {
    const { greeting } = withFeedback([]);
    // 1 kHz is 56.6 % of the way from 20 Hz to 20 kHz, and 0 dB is five sixths from -60 to 12.
    expect(greeting).toEqual([
      'B04A48',
      'B04728',
      'B04600',
      'B04B5A',
      'B04C7F',
      'B04D6A',
      'B05000',
      'B00B48',
    ]);
  });

  it.each([
    [{ from: 'cc 20', channel: 3, travel: [13, 116] }, ['B21474']],
    [{ from: 'cc 20', range: [1, 0] }, ['B01400']],
    [{ from: 'cc 20', mode: 'offset' }, ['B0147F']],
    [{ from: 'cc14 1' }, ['B0017F', 'B0217F']],
    [{ from: 'nrpn 300' }, ['B06302', 'B0622C', 'B0067F', 'B0267F']],
    [{ from: 'bend' }, ['E07F7F']],
    [{ from: 'note 36' }, ['90247F']],
    [{ from: 'aftertouch' }, []],
    [{ from: 'cc 20', device: 'Another' }, []],
  ])('shows a change to %j as %j', (entry, expected) => {
    const { store, drain } = withFeedback([{ ...entry, to: 'mode' }]);
    store.set({ mode: 1 }, 'web');
    expect(drain()).toEqual(expected);
  });

  it('sends only the last of a burst, and nothing for a change too small to show', () => {
    const { store, drain } = withFeedback([{ from: 'cc 20', to: 'mode' }]);
    for (const step of sweep(0, 1000)) store.set({ mode: step / 1000 }, 'web');
    expect(drain()).toEqual(['B0147F']);
    store.set({ mode: 0.9999 }, 'web');
    expect(drain()).toEqual([]);
  });

  it('leaves alone the fader under the finger, and brings it back afterwards on its own channel', () => {
    const { send, store, drain } = withFeedback([{ from: 'cc 20', to: 'mode' }]);
    send('B4 14 30');
    expect(drain()).toEqual([]);
    store.set({ mode: 0 }, 'preset');
    expect(drain()).toEqual(['B41400']);
  });

  it('takes a second press, and a fader moved to the value just sent, for real', () => {
    const { send, turn, wait, store } = withFeedback([
      { from: 'note 36', to: 'bypass' },
      { from: 'cc 20', to: 'mode' },
    ]);
    send('90 24 7F', '90 24 00');
    wait(250);
    send('90 24 7F', '90 24 00');
    store.set({ mode: 1 }, 'web');
    wait(50);
    turn(20, 125, 126, 127);
    expect([store.get('bypass'), store.get('mode')]).toEqual([0, 1]);
  });
});

describe.each([
  { device: 'Pedal', lateMs: 0 },
  { device: 'Pedal', lateMs: 50 },
  { device: 'Another input', lateMs: 50 },
])('with MIDI out looped back to $device, $lateMs ms late', (loop) => {
  it('a value is not rounded to seven bits by its own echo', () => {
    const { store, drain } = withFeedback([], loop);
    store.set({ cutoff: 1234 }, 'web');
    expect(drain()).toHaveLength(2);
    expect([store.get('cutoff'), store.get('q')]).toEqual([1234, 2]);
    expect(drain()).toEqual([]);
  });

  it('a sweep is never pulled back', () => {
    const { store, turn, drain } = withFeedback([], loop);
    const seen: number[] = [];
    store.onChange((_, value) => seen.push(value));
    turn(74, ...sweep(0, 127));
    drain();
    expect(seen).toHaveLength(128);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  });

  it('an encoder moves by its own steps alone', () => {
    const { store, turn, drain } = withFeedback(
      [{ from: 'cc 20', to: 'mode', mode: 'offset', steps: 100 }],
      loop,
    );
    turn(20, ...Array<number>(30).fill(65));
    drain();
    expect(store.get('mode')).toBeCloseTo(0.3);
    expect(drain()).toEqual([]);
  });

  it('a toggle flips once for each press', () => {
    const { store, turn, wait, drain } = withFeedback(
      [{ from: 'cc 20', to: 'bypass', mode: 'toggle' }],
      loop,
    );
    for (const expected of [1, 0, 1]) {
      turn(20, 127);
      wait(40);
      turn(20, 0);
      expect(drain()).toHaveLength(1);
      expect(store.get('bypass')).toBe(expected);
    }
  });

  it('14-bit values come through untouched', () => {
    const { store, drain } = withFeedback(
      [
        { from: 'nrpn 1', to: 'mode' },
        { from: 'cc14 1', to: 'mix' },
      ],
      loop,
    );
    store.set({ mode: 0.123456, mix: 0.654321 }, 'web');
    expect(drain()).toHaveLength(6);
    expect([store.get('mode'), store.get('mix')]).toEqual([0.123456, 0.654321]);
  });
});
