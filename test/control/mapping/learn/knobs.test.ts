import { describe, expect, it } from 'vitest';
import { learn, midiRig, sweep, type Rig } from '../../../support/midi.js';

const rock = ({ turn }: Pick<Rig, 'turn'>, number = 4) => turn(number, ...sweep(0, 127), ...sweep(127, 0));
const times = <T>(count: number, ...items: T[]) => Array<T[]>(count).fill(items).flat();

describe('a pedal', () => {
  it.each<[string, (rig: Rig) => void]>([
    [
      'patch changes with bank select',
      ({ play }) => {
        for (const bank of [0, 87, 121, 5, 63])
          play([0xb0, 0, bank], [0xb0, 32, bank], [0xc0, 1], [0xb0, 7, bank], 300);
      },
    ],
    [
      'key pressure',
      ({ play }) => [...sweep(0, 127), ...sweep(127, 0)].forEach((v) => play([0xa0, 60, v], 5)),
    ],
    [
      'channel pressure',
      ({ play }) => [...sweep(0, 127), ...sweep(127, 0)].forEach((v) => play([0xd0, v], 5)),
    ],
    ['a lone release of sustain', ({ send }) => send('B0 40 00')],
    ['a sustain pedal', ({ play }) => play('B0 40 7F', 700, 'B0 40 00')],
    ['a lone full volume', ({ send }) => send('B0 07 7F')],
    ['jitter from 60 to 68', ({ turn }) => turn(9, ...times(6, 60, 64, 68, 62, 66, 61, 67, 65))],
    ['smooth jitter from 60 to 68', ({ turn }) => turn(9, ...times(4, ...sweep(60, 67), ...sweep(68, 61)))],
    ['a flicker around 64', ({ turn }) => turn(9, ...times(6, 64, 65, 64, 63, 64, 63, 64, 65))],
    ['noise from an open jack', ({ turn }) => turn(9, ...sweep(1, 60).map((n) => (n * n * 37) % 128))],
  ])('is learned though it comes 5 s after %s', async (_, background) => {
    const mapping = await learn(midiRig(), 'cutoff', (rig) => (background(rig), rig.wait(5000), rock(rig)));
    expect(mapping).toMatchObject({ from: 'cc 4', understood: expect.stringContaining('whole travel') });
  });

  it('is learned beside a ramp that a sequencer was already sending', async () => {
    const rig = midiRig();
    const ramp = (step: number) => [0xb1, 10, Math.abs((step % 254) - 127)];
    const pedal = [...sweep(20, 100), ...sweep(100, 20)];
    for (let step = 0; step < 50; step++) rig.play(ramp(step), 20);
    const mapping = await learn(rig, 'q', () => {
      for (let step = 50; step < 600 && rig.mapper.learning; step++) {
        if (step >= 200 && step - 200 < pedal.length) rig.send([0xb0, 4, pedal[step - 200]]);
        rig.play(ramp(step), 20);
      }
    });
    expect(mapping).toMatchObject({ from: 'cc 4', travel: [20, 100] });
  });

  it('that is rocked until time is up is learned then', async () => {
    const play = ({ play }: Rig) =>
      times(8, 0, 30, 60, 90, 127, 90, 60, 30).forEach((v) => play([0xb0, 4, v], 200));
    expect((await learn(midiRig(), 'q', play, { timeoutMs: 12_000 })).from).toBe('cc 4');
  });

  it('may pause at the toe for two seconds', async () => {
    const play = ({ turn, wait }: Rig) => (
      turn(4, ...sweep(60, 116)),
      wait(2000),
      turn(4, ...sweep(116, 13))
    );
    expect((await learn(midiRig(), 'q', play)).travel).toEqual([13, 116]);
  });

  it('that is polled, and so repeats its values, is no encoder', async () => {
    const values = [...sweep(21, 105), ...sweep(105, 21)].filter((value) => value % 2).flatMap((v) => [v, v]);
    const mapping = await learn(midiRig(), 'q', ({ turn }) => turn(4, ...values));
    expect([mapping.mode, mapping.travel]).toEqual([undefined, [21, 105]]);
  });

  it('may have the number of bank select', async () => {
    expect((await learn(midiRig(), 'q', (rig) => rock(rig, 0))).from).toBe('cc 0');
  });
});

describe('a 14-bit control that sends its fine byte first', () => {
  it.each([
    [7, 0],
    [7, 4],
    [19, 20],
  ])('on CC %i, every %i ms, is learned and sweeps smoothly in 14 bits', async (number, gapMs) => {
    const rig = midiRig();
    const send = (value: number) =>
      rig.play([0xb0, number + 32, value & 127], [0xb0, number, value >> 7], gapMs);
    const values = sweep(0, 381).map((step) => 43 * step);
    const mapping = await learn(rig, 'mode', () => values.forEach(send));
    expect(mapping.from).toBe(`cc14 ${number}`);
    const heard: number[] = [];
    rig.store.onChange((_, value) => heard.push(Math.round(value * 16_383)));
    values.toReversed().forEach(send);
    expect(heard).toEqual(values.toReversed());
  });
});

describe('an endless encoder', () => {
  it.each([
    ['offset', [...times(5, 64, 65), 64, 63], [64, 65, 64, 65, 64, 63], 1],
    ['offset', [...times(4, 66, 64), ...times(4, 62, 64)], [67, 64, 63, 64], 2],
    ['twos-complement', [...times(5, 0, 1), ...times(3, 0, 127)], [0, 3, 0, 127], 2],
    ['twos-complement', [2, 9, 18, 25, 31, 22, 126, 115, 104, 99, 110], [20, 125], 17],
    ['twos-complement', [20, 20, 20, 20, 108, 108, 108, 108], [20, 125], 17],
    ['sign-bit', [17, 22, 28, 24, 19, 81, 88, 93, 85], [20, 67], 17],
    ['offset', [65, 70, 84, 84, 90, 90, 84, 63, 50, 40, 40, 44, 44], [84, 61], 17],
    ['offset', [84, 84, 84, 84, 44, 44, 44, 44], [84, 61], 17],
  ])('in %s is learned from %j', async (mode, turned, played, steps) => {
    const rig = midiRig();
    expect(await learn(rig, 'mode', ({ turn }) => turn(112, ...turned))).toMatchObject({ mode });
    rig.turn(112, ...played);
    expect(rig.store.get('mode')).toBeCloseTo(steps / 127, 9);
  });

  it('that sends its rest value with each step is learned from a turn up alone', async () => {
    const play = ({ play }: Rig) => play(...times<string | number>(5, 'B0 70 40', 'B0 70 41', 60));
    expect((await learn(midiRig(), 'q', play)).mode).toBe('offset');
  });

  it.each([
    [65, 'sign-bit'],
    [127, 'twos-complement'],
  ])('that was only turned up takes its first %i for a step down in %s', async (down, mode) => {
    const rig = midiRig();
    await learn(rig, 'mode', ({ turn }) => turn(16, 1, 1, 1, 1, 1));
    rig.turn(16, 5, down);
    expect([rig.store.get('mode'), rig.mapper.learned()[0].mode]).toEqual([expect.closeTo(4 / 127), mode]);
  });
});

describe('what the control did before', () => {
  const WAH = { from: 'cc 11', to: 'cutoff', range: ['350 Hz', '2.2k'] };

  it('keeps its range for the same target, also when it is learned again, and says so', async () => {
    const rig = midiRig([WAH]);
    await learn(rig, 'cutoff', () => rock(rig, 11));
    const { understood } = await learn(rig, 'omega', ({ turn }) =>
      turn(11, ...sweep(13, 116), ...sweep(116, 13)),
    );
    expect(understood).toBe('A pedal, knob or fader that covers 13 to 116. Its range is kept.');
    const at = (value: number) => (rig.turn(11, value), Math.round(rig.store.get('cutoff')));
    expect([13, 116].map(at)).toEqual([350, 2200]);
  });

  it('is named when it is lost, and kept with add', async () => {
    const map = [WAH, { from: 'cc 11', to: 'q', range: [8, 4] }];
    const lost = await learn(midiRig(map), 'mix', (rig) => rock(rig, 11));
    expect([lost.range, lost.understood]).toEqual([
      undefined,
      expect.stringMatching(/no longer controls cutoff or q/),
    ]);
    const rig = midiRig(map);
    await learn(rig, 'mix', () => rock(rig, 11), { add: true });
    rig.turn(11, 0);
    expect(rig.store.values()).toMatchObject({ mix: 0, cutoff: expect.closeTo(350), q: expect.closeTo(8) });
  });

  it('is not copied past the 256 mappings that a backup can hold', async () => {
    const rig = midiRig([WAH]);
    rig.mapper.restore(Array.from({ length: 255 }, (_, n) => ({ from: `nrpn ${n}`, to: 'q' })));
    await expect(learn(rig, 'mix', () => rock(rig, 11), { add: true })).rejects.toThrow('Forget some first');
    expect(rig.mapper.learned()).toHaveLength(255);
  });
});

it('the prompt suits the target, and is there only while learn is armed', async () => {
  const { mapper, wait } = midiRig();
  const prompts = [];
  for (const [target, hold] of [['q'], ['bypass'], ['tap', true]] as const) {
    const learning = mapper.learn(target, { hold, timeoutMs: 100 });
    prompts.push(mapper.prompt);
    wait(100);
    await expect(learning).rejects.toThrow('No control moved');
  }
  expect([...prompts, mapper.prompt]).toEqual([
    expect.stringContaining('heel to toe and back'),
    expect.stringContaining('twice'),
    expect.stringContaining('Hold the switch'),
    null,
  ]);
});

it.each([
  ['that slows down before it turns', [66, 70, 82, 88, 90, 84, 70, 62, 55, 44, 40, 46, 60], 'offset'],
  ['with a rest value, turned to and fro', times(3, ...times(4, 64, 65), ...times(4, 64, 63)), 'offset'],
  ['with a rest value, turned two steps each way', [64, 65, 64, 65, 64, 63, 64, 63], 'offset'],
  ['that is only turned down', times(10, 127), 'twos-complement'],
  ['that only looks like one, and is a fast pot', [3, 20, 41, 60, 79, 101, 124], undefined],
])('learn reads an encoder %s', async (_, values, mode) => {
  expect((await learn(midiRig(), 'mix', ({ turn }) => turn(14, ...values))).mode).toBe(mode);
});

it('learn does not take one slow wander of a pedal that the floor has shaken', async () => {
  const play = (rig: Rig) => (
    rig.turn(9, 60, 62, 65, 68, 66, 63, 60),
    rig.wait(7000),
    rig.turn(4, 0, 60, 127)
  );
  expect((await learn(midiRig(), 'cutoff', play)).from).toBe('cc 4');
});
