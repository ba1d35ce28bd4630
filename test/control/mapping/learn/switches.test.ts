import { describe, expect, it } from 'vitest';
import { learn, midiRig, sweep, type Rig } from '../../../support/midi.js';

const cc = (value: number, number = 20) => [0xb0, number, value];

/** What `read` gives after each value, a second apart. */
const after = (rig: Rig, values: number[], read: () => unknown, number?: number) =>
  values.map((value) => (rig.play(1000, cc(value, number)), read()));
const bypassOf = (rig: Rig) => () => rig.store.get('bypass');
const presetOf = (rig: Rig) => () => rig.presets.current?.number;

describe('a switch that sends one value on each press, and no release', () => {
  it.each([1, 2, 4].flatMap((presses) => [0, 1].map((bypass) => [presses, bypass])))(
    'toggles bypass after %i presses during learn, from %i',
    async (presses, bypass) => {
      const rig = midiRig();
      rig.store.set({ bypass }, 'web');
      await learn(rig, 'bypass', () => after(rig, Array(presses).fill(127), () => 0));
      expect(after(rig, [127, 127, 127, 127], bypassOf(rig))).toEqual(bypass ? [0, 1, 0, 1] : [1, 0, 1, 0]);
    },
  );

  it.each([0, 1, 37, 63, 64, 65, 100, 127])('fires on each press if that value is %i', async (value) => {
    const rig = midiRig();
    const { understood } = await learn(rig, 'preset.next', () => after(rig, [value, value], () => 0, 87));
    expect(understood).toContain('the same value on each press');
    expect(after(rig, [value, value, value], presetOf(rig), 87)).toEqual([1, 2, 3]);
  });

  it.each([0, 1, 100])(
    'is taken after a single %i when time is up, and still fires each time',
    async (value) => {
      const rig = midiRig();
      await learn(rig, 'preset.next', ({ send }) => send(cc(value)), { timeoutMs: 5000 });
      expect(after(rig, [value, value, value], presetOf(rig))).toEqual([1, 2, 3]);
    },
  );
});

describe('a latching switch', () => {
  it.each([
    [127, 0, 800],
    [0, 127, 600],
    [100, 0, 1200],
  ])('that sends %i and %i, %i ms apart, takes one stomp for each change', async (first, second, gapMs) => {
    const rig = midiRig();
    const stomps = ({ play }: Rig) => play(cc(first), gapMs, cc(second));
    expect((await learn(rig, 'preset.next', stomps)).understood).toMatch(/^A latching switch/);
    expect(after(rig, [first, second, first], presetOf(rig))).toEqual([1, 2, 3]);
    await learn(rig, 'bypass', stomps);
    expect(after(rig, [first, second, first], bypassOf(rig))).toEqual(first ? [1, 0, 1] : [0, 1, 0]);
  });

  it('stays one when it is stomped quickly and evenly, as for a tempo', async () => {
    const rig = midiRig();
    await learn(rig, 'preset.next', ({ play }) => play(cc(127), 800, cc(0)));
    for (const value of [127, 0, 127, 0, 127, 0]) rig.play(cc(value), 300);
    expect(rig.presets.current?.number).toBe(6);
  });

  it('stays one when feedback has put its lamp out, so that it sends on again', async () => {
    const rig = midiRig();
    await learn(rig, 'bypass', ({ play }) => play(cc(127), 800, cc(0)));
    rig.play(cc(127), 2000);
    rig.store.set({ bypass: 0 }, 'web');
    expect(after(rig, [127, 0, 127], bypassOf(rig))).toEqual([1, 0, 1]);
  });

  it('stays one when its controller repeats that it is off', async () => {
    const rig = midiRig();
    await learn(rig, 'bypass', ({ play }) => play(cc(127), 800, cc(0)));
    expect(after(rig, [0, 0, 127, 0], bypassOf(rig))).toEqual([0, 0, 1, 0]);
  });

  it('that was only switched off during learn takes one stomp for each change', async () => {
    const rig = midiRig();
    await learn(rig, 'preset.next', ({ send }) => send(cc(0)));
    expect(after(rig, [127, 0, 127, 0], presetOf(rig))).toEqual([1, 2, 3, 4]);
  });

  it('stays one when it is plugged in again and repeats its state', async () => {
    const rig = midiRig();
    await learn(rig, 'bypass', ({ play }) => play(cc(127), 800, cc(0)));
    rig.send(cc(127));
    rig.unplug();
    rig.plug('Pedal').send(cc(127));
    expect(rig.store.get('bypass')).toBe(1);
  });
});

describe('a guess', () => {
  it('of latching is corrected by two brief presses, and is then no guess', async () => {
    const rig = midiRig();
    await learn(rig, 'preset.next', ({ play }) => play(cc(127), 900, cc(0)));
    const press = () => (rig.play(2000, cc(127), 120, cc(0)), rig.presets.current?.number);
    expect([press(), press(), press(), press()]).toEqual([2, 3, 4, 5]);
    expect(rig.mapper.learned()).toEqual([
      { from: 'cc 20', to: 'preset.next', device: 'Pedal', channel: 1, mode: 'toggle' },
    ]);
  });

  it('of momentary is corrected when the switch stays down for long', async () => {
    const rig = midiRig();
    await learn(rig, 'preset.next', ({ play }) => play(cc(127), 300, cc(0)));
    const stomp = (value: number) => (rig.play(20_000, cc(value)), rig.presets.current?.number);
    expect([127, 0, 127, 0, 127, 0].map(stomp)).toEqual([1, 1, 2, 3, 4, 5]);
  });

  it('is never made of a configured or default mapping', () => {
    const rig = midiRig([{ from: 'cc 20', to: 'sync' }]);
    expect(after(rig, [127, 127, 127], bypassOf(rig), 80)).toEqual([1, 1, 1]);
    expect(after(rig, [127, 127], () => rig.store.get('sync'))).toEqual([1, 1]);
  });
});

describe('a momentary switch', () => {
  it('that is wired the other way round acts as the foot goes down', async () => {
    const rig = midiRig();
    await learn(rig, 'bypass', ({ play }) => play(cc(0), 150, cc(127), 900, cc(0), 150, cc(127)));
    expect(after(rig, [0, 127, 0, 127], bypassOf(rig))).toEqual([1, 1, 0, 0]);
  });

  it.each<[string, (rig: Rig) => void]>([
    ['a pedal that is rocked', ({ turn }) => turn(4, ...sweep(0, 127), ...sweep(127, 0))],
    [
      'a tune',
      ({ play }) => [60, 62, 60, 64].forEach((note) => play([0x90, note, 90], 200, [0x80, note, 0])),
    ],
    [
      'patch changes',
      ({ play }) => play('B0 00 01', 'C0 04', 'B0 07 64', 900, 'B0 00 01', 'C0 05', 'B0 07 64'),
    ],
    ['a sustain pedal that is let go', ({ send }) => send('B0 40 00')],
    ['a sequencer that stops twice', ({ play }) => play('B0 7B 00', 'B0 79 00', 900, 'B0 7B 00', 'B0 79 00')],
    ['a bend range', ({ send }) => send('B0 65 00', 'B0 64 00', 'B0 06 0C', 'B0 65 7F', 'B0 64 7F')],
  ])('is learned though it comes 4 s after %s', async (_, background) => {
    const mapping = await learn(midiRig(), 'bypass', (rig) => {
      background(rig);
      rig.play(4000, cc(127), 100, cc(0), 900, cc(127), 100, cc(0));
    });
    expect(mapping).toMatchObject({ from: 'cc 20', mode: 'toggle' });
  });

  it('may have the number of bank select', async () => {
    const press = [cc(127, 32), 100, cc(0, 32), 900];
    expect((await learn(midiRig(), 'tap', ({ play }) => play(...press, ...press))).from).toBe('cc 32');
  });
});

describe.each([
  [{ kind: 'key', name: 'pagedown' }, 'key pagedown'],
  [{ kind: 'osc', address: '/push' }, '/push'],
] as const)('%j', (control, from) => {
  const send = (rig: Rig, ...steps: [value: number, thenMs: number][]) =>
    steps.map(([value, thenMs]) => {
      rig.mapper.handle({
        control,
        value,
        origin: 'other',
        device: control.kind === 'key' ? 'Foot' : undefined,
      });
      rig.wait(thenMs);
      return rig.store.get('bypass');
    });

  it('is learned as momentary', async () => {
    const rig = midiRig();
    const mapping = await learn(rig, 'bypass', () => send(rig, [1, 90], [0, 900], [1, 90], [0, 0]));
    expect(mapping.from).toBe(from);
    expect(send(rig, [1, 90], [0, 900], [1, 90], [0, 0])).toEqual([1, 1, 0, 0]);
  });

  it('is learned as latching', async () => {
    const rig = midiRig();
    await learn(rig, 'bypass', () => send(rig, [1, 900], [0, 0]));
    expect(send(rig, [1, 900], [0, 900], [1, 900])).toEqual([1, 0, 1]);
  });
});

it('one press of a switch that sends 100 is learned within a short timeout', async () => {
  const rig = midiRig();
  await learn(rig, 'preset.next', ({ play }) => play(200, cc(100)), { timeoutMs: 1000 });
  expect(after(rig, [100, 100, 100], presetOf(rig))).toEqual([1, 2, 3]);
});

it('four quick stomps on a latching switch are taken for two presses only until it is played', async () => {
  const rig = midiRig();
  await learn(rig, 'preset.next', ({ play }) => play(cc(127), 600, cc(0), 600, cc(127), 600, cc(0)));
  for (const value of [127, 0, 127, 0]) rig.play(4000, cc(value));
  expect(rig.mapper.learned()).toMatchObject([{ mode: 'latching' }]);
});
