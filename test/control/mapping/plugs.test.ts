import { describe, expect, it } from 'vitest';
import { learn, midiRig, sweep, type Rig } from '../../support/midi.js';

type Box = ReturnType<Rig['plug']>;

const teach = (rig: Rig, box: Box, target: string, number = 16) =>
  learn(rig, target, () => box.turn(number, ...sweep(0, 127)));

/** The parameters that a knob of this box moves. */
function moves(rig: Rig, box: Box, number = 16) {
  const names = new Set<string>();
  const stop = rig.store.onChange((name) => names.add(name));
  box.turn(number, 10, 100);
  stop();
  return [...names];
}

describe.each([
  ['in USB sockets', '1-1.2', '1-1.3'],
  ['whose sockets the system does not show', undefined, undefined],
])('two controllers of one model %s', (_, left, right) => {
  it('are two controls', async () => {
    const rig = midiRig();
    const [a, b] = [rig.plug('Box', left), rig.plug('Box', right)];
    await teach(rig, a, 'mode');
    await teach(rig, b, 'mix');
    expect([moves(rig, a), moves(rig, b)]).toEqual([['mode'], ['mix']]);
    b.unplug();
    expect(moves(rig, a)).toEqual(['mode']);
  });

  it('are two controls when the second is bought later', async () => {
    const rig = midiRig();
    const a = rig.plug('Box', left);
    await teach(rig, a, 'mode');
    const b = rig.plug('Box', right);
    await teach(rig, b, 'mix');
    expect([moves(rig, a), moves(rig, b)]).toEqual([['mode'], ['mix']]);
  });

  it('keep their notes apart', () => {
    const rig = midiRig();
    const [a, b] = [rig.plug('Keys', left), rig.plug('Keys', right)];
    a.send('90 3C 40');
    b.send('E0 7F 7F');
    expect(rig.store.note).toBe(60);
  });
});

describe('a USB socket', () => {
  it('keeps its mappings whichever twin is found first, and one twin may move', async () => {
    const rig = midiRig();
    const boxes = [rig.plug('Box', '1-1'), rig.plug('Box', '1-2')];
    await teach(rig, boxes[0], 'mode');
    await teach(rig, boxes[1], 'mix');
    for (const box of boxes) box.unplug();
    const [moved, stayed] = [rig.plug('Box', '3-1'), rig.plug('Box', '1-1')];
    expect([moves(rig, stayed), moves(rig, moved)]).toEqual([['mode'], ['mix']]);
  });

  it('does not hold a single controller, which keeps all that it learns in any', async () => {
    const rig = midiRig();
    const before = rig.plug('Box', '1-1');
    await teach(rig, before, 'mode');
    await teach(rig, before, 'band', 17);
    before.unplug();
    const box = rig.plug('Box', '2-4');
    await teach(rig, box, 'mix', 17);
    expect([moves(rig, box), moves(rig, box, 17)]).toEqual([['mode'], ['mix']]);
  });

  it('decides which twin is sent which feedback', () => {
    const { router, wait } = midiRig(
      [
        { from: 'cc 16', to: 'mode', device: 'Box', socket: '1-1' },
        { from: 'cc 16', to: 'mix', device: 'Box', socket: '1-2' },
      ],
      { defaults: false },
    );
    const sent = ['1-1', '1-2'].map((usbSocket, at) => {
      const [address, messages] = [`${20 + 4 * at}:0`, [] as number[][]];
      router.connect('Box', { address, usbSocket });
      router.feedback.connect('Box', (bytes) => messages.push(bytes), address);
      return messages;
    });
    wait(100);
    expect(sent).toEqual([[[0xb0, 16, 0]], [[0xb0, 16, 127]]]);
  });

  it('is not taken over by the twin that stays when its own is unplugged', () => {
    const rig = midiRig([{ from: 'cc 16', to: 'mode', device: 'Box', socket: '1-1' }]);
    const [a, b] = [rig.plug('Box', '1-1'), rig.plug('Box', '1-2')];
    a.unplug();
    expect(moves(rig, b)).toEqual([]);
  });
});
