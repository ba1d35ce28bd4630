import { describe, expect, it } from 'vitest';
import { addMapping, deleteMapping, editMapping, listMappings } from '../../../src/control/mapping/edit.js';
import { learn, midiRig, type Rig } from '../../support/midi.js';

const WAH = [
  { from: 'cc 4', to: 'cutoff', travel: [10, 110], range: [400, 1600] },
  { from: 'cc 4', to: 'mix' },
];

const idOf = ({ mapper }: Rig, from: string, to: string) =>
  listMappings(mapper).find((each) => each.from === from && each.to === to)!.id;
const at = (rig: Rig, value: number, number = 4) => (rig.turn(number, value), rig.store.values());

describe('editing a mapping', () => {
  it("from the configuration makes a learned one over it, and keeps the control's other target", () => {
    const rig = midiRig(WAH);
    const edited = editMapping(rig, idOf(rig, 'cc 4', 'cutoff'), { range: ['350 Hz', '2.2k'] });
    expect(edited).toMatchObject({ source: 'learned', range: [350, 2200], travel: [10, 110] });
    expect(at(rig, 0)).toMatchObject({ cutoff: expect.closeTo(350), mix: 0 });
    const configured = listMappings(rig.mapper).filter(({ source }) => source === 'config');
    expect(configured.map(({ hidden }) => hidden)).toEqual([true, true]);
    expect(() => editMapping(rig, configured[0].id, { mode: 'toggle' })).toThrow('hides this one');
  });

  it.each([
    ['cutoff', 20_000],
    ['k', 40],
    ['bypass', 1],
  ])('reverses its direction for %s, and back', (to, top) => {
    const rig = midiRig([{ from: 'cc 4', to }]);
    const name = to === 'k' ? 'q' : (to as 'cutoff');
    const { id } = editMapping(rig, idOf(rig, 'cc 4', to), {}, true);
    expect(at(rig, 0)[name]).toBeCloseTo(top);
    editMapping(rig, id, {}, true);
    expect(at(rig, 127)[name]).toBeCloseTo(top);
  });

  it('gives no long press to a button that has sent no release, also after a restart', () => {
    const rig = midiRig([{ from: 'cc 4', to: 'tap' }]);
    rig.mapper.restore([{ from: 'cc 5', to: 'tap', mode: 'toggle', guessed: true }]);
    const hold = (from: string) => editMapping(rig, idOf(rig, from, 'tap'), { hold: 'bypass' }).hold;
    rig.turn(4, 127, 127);
    for (const from of ['cc 4', 'cc 5']) expect(() => hold(from)).toThrow('also sends its release');
    rig.turn(5, 127, 0);
    expect(hold('cc 5')).toBe('bypass');
  });

  it('shows the soft takeover that [midi] has switched on, and can switch it off', () => {
    const rig = midiRig();
    rig.mapper.configure([{ from: 'cc 4', to: 'mix' }], { defaults: false, takeover: true });
    const [{ id, takesOver }] = listMappings(rig.mapper);
    expect([takesOver, editMapping(rig, id, { takeover: false }).takesOver]).toEqual([true, false]);
  });

  it('removes a key that is null, and those that no longer fit', () => {
    const rig = midiRig(WAH);
    const { id, range } = editMapping(rig, idOf(rig, 'cc 4', 'cutoff'), { range: null });
    expect(range).toBeUndefined();
    expect(editMapping(rig, id, { mode: 'offset', steps: 50 })).not.toHaveProperty('travel');
    expect(editMapping(rig, id, { to: 'tap' })).toMatchObject({ modes: ['toggle', 'latching'] });
  });

  it('to another control frees the first', () => {
    const rig = midiRig();
    editMapping(rig, idOf(rig, 'cc 76', 'mix'), { from: 'cc 4' });
    expect([at(rig, 0, 76).mix, at(rig, 0).mix]).toEqual([1, 0]);
  });

  it.each([
    [{ range: [1, 100] }, 'from 20'],
    [{ range: 5 }, 'two ends'],
    [{ mode: 'toggel' }, 'must be one of'],
    [{ steps: 5 }, "needs an encoder's mode"],
    [{ to: 'mix' }, 'already'],
    [{ hold: 'preset:nowhere' }, 'no preset'],
    [{ from: null }, 'from is missing'],
  ])('with %j is refused, and changes nothing', (changes, reason) => {
    const rig = midiRig(WAH);
    expect(() => editMapping(rig, idOf(rig, 'cc 4', 'cutoff'), changes)).toThrow(reason);
    expect(rig.mapper.learned()).toEqual([]);
  });
});

describe('adding a mapping', () => {
  it('beside another gives its control a second target, over the same travel', () => {
    const rig = midiRig(WAH);
    addMapping(rig, { to: 'q', range: [8, 4] }, idOf(rig, 'cc 4', 'cutoff'));
    expect(at(rig, 110)).toMatchObject({ cutoff: expect.closeTo(1600), q: expect.closeTo(4) });
  });

  it('is refused once there are 256', () => {
    const rig = midiRig();
    rig.mapper.restore(Array.from({ length: 256 }, (_, n) => ({ from: `nrpn ${n}`, to: 'q' })));
    expect(() => addMapping(rig, { from: 'cc 4', to: 'q' })).toThrow('Forget some first');
  });
});

describe('deleting a mapping', () => {
  it('from the default map silences it, until the silence is deleted', () => {
    const rig = midiRig();
    deleteMapping(rig, idOf(rig, 'cc 76', 'mix'));
    expect(at(rig, 0, 76).mix).toBe(1);
    const id = idOf(rig, 'cc 76', 'nothing');
    deleteMapping(rig, id);
    expect(at(rig, 0, 76).mix).toBe(0);
    expect(() => deleteMapping(rig, id)).toThrow('There is no mapping');
  });

  it("from the configuration leaves the control's other target", () => {
    const rig = midiRig(WAH);
    deleteMapping(rig, idOf(rig, 'cc 4', 'cutoff'));
    expect(at(rig, 0)).toMatchObject({ cutoff: 1000, mix: 0 });
  });
});

it.each(['before', 'after'])(
  'a control learned %s an edit of its default has only the learned job',
  async (when) => {
    const rig = midiRig();
    const edit = () => editMapping(rig, idOf(rig, 'cc 76', 'mix'), { range: [0.25, 1] });
    if (when === 'after') edit();
    await learn(rig, 'q', ({ turn }) => turn(76, 0, 60, 127));
    if (when === 'before') edit();
    expect(at(rig, 0, 76)).toMatchObject({ mix: 1, q: 0.5 });
    rig.plug('Other').turn(76, 0);
    expect(rig.store.get('mix')).toBe(0.25);
  },
);
