import { expect, it } from 'vitest';
import { MAX_STEPS } from '../../../src/control/presets/history.js';
import { renumberPreset } from '../../../src/control/presets/library.js';
import { saveSetList } from '../../../src/control/presets/setlists.js';
import { midiRig, sweep } from '../../support/midi.js';

function playing(preset: string) {
  const rig = midiRig([{ from: 'cc 20', to: 'undo' }]);
  rig.presets.recall(preset);
  rig.presets.history.steps = { undo: [], redo: [] };
  return { ...rig, history: rig.presets.history };
}

it('takes back one turn of a knob at a time, and makes it again', () => {
  const { turn, wait, store, history, presets } = playing('growl');
  turn(71, ...sweep(60, 127));
  wait(1500);
  turn(71, ...sweep(127, 0));
  expect([history.go('undo'), store.get('q')]).toEqual(['the change to q', 40]);
  history.go('undo');
  expect([store.get('q'), presets.edited]).toEqual([5, false]);
  expect(() => history.go('undo')).toThrow('There is nothing to undo.');
  history.go('redo');
  expect(store.get('q')).toBe(40);
  turn(76, 0);
  expect(() => history.go('redo')).toThrow('There is nothing to redo.');
});

it('counts two knobs that turn together as one step, and two calls of the API as two', () => {
  const { turn, wait, store, history } = playing('growl');
  for (const value of sweep(0, 20)) for (const knob of [71, 74]) turn(knob, value);
  wait(1500);
  store.set({ mix: 0.5 }, 'web:api');
  store.set({ mode: 1 }, 'web:api');
  expect([history.go('undo'), history.go('undo'), history.go('undo'), history.next('undo')]).toEqual([
    'the change to mode',
    'the change to mix',
    'the change to q',
    undefined,
  ]);
});

it('comes back by a footswitch to an unsaved sound, over several presets that were tried since', () => {
  const { store, presets, turn, effect } = playing('pedal-wah');
  store.set({ q: 11 }, 'test');
  presets.sound.setSweep({ mix: [0, 1] });
  for (let count = 0; count < 3; count++) presets.step(1);
  store.set({ bypass: 1 }, 'test');
  turn(20, 127, 0);
  expect(effect()).toBe('undid leaving the unsaved "pedal-wah"');
  expect([presets.current?.name, presets.edited, presets.sound.sweep]).toEqual([
    'pedal-wah',
    true,
    { mix: [0, 1] },
  ]);
  expect(store.values()).toMatchObject({ q: 11, bypass: 1 });
});

it.each(['pedal-wah', 'growl'])(
  'leaves the cutoff of %s under the foot when a knob is taken back',
  (preset) => {
    const { store, turn, history } = playing(preset);
    turn(11, 127, 0);
    store.set({ q: 11 }, 'test');
    turn(11, 127);
    const cutoff = store.get('cutoff');
    history.go('undo');
    expect([store.get('cutoff'), store.get('q') === 11]).toEqual([cutoff, false]);
  },
);

it('brings a deleted preset back with its number and its places in set lists, after any number of knob moves', () => {
  const { presets, history, store, wait } = playing('growl');
  for (const name of ['a', 'b']) presets.save(name);
  presets.apply(saveSetList(presets.shelf, 'Friday', ['b', 'a', 'b']));
  presets.remove('b');
  expect(presets.shelf.setLists[0].songs).toEqual(['a']);
  for (let count = 0; count < MAX_STEPS + 20; count++) {
    store.set({ cutoff: 100 + count }, 'test');
    wait(1500);
  }
  for (let count = 0; count < MAX_STEPS; count++) history.go('undo');
  expect(history.go('undo')).toBe('deleting "b"');
  expect([presets.current?.number, presets.shelf.setLists[0].songs]).toEqual([10, ['b', 'a', 'b']]);
});

it('brings back a preset that was saved over, and leaves the sound alone', () => {
  const { presets, history, store } = playing('growl');
  presets.save('mine');
  store.set({ q: 11 }, 'test');
  presets.save('mine');
  history.go('undo');
  expect([presets.current?.values.q, store.get('q'), presets.edited]).toEqual([5, 11, true]);
});

it('moves no preset that the configuration has gained since', () => {
  const { presets, history } = playing('growl');
  presets.save('mine');
  presets.configure([{ name: 'later', values: {} }]);
  history.go('undo');
  expect(presets.named('later')?.number).toBe(10);
});

it('takes back a wrong step in a set list, and not the save before it', () => {
  const { presets, history } = playing('growl');
  presets.save('mine');
  presets.apply(saveSetList(presets.shelf, 'Friday', ['mine', 'auto-wah', 'mine']));
  presets.use('Friday');
  presets.step(1);
  expect([history.go('undo'), presets.current?.name, presets.place?.song]).toEqual([
    'recalling "auto-wah"',
    'mine',
    1,
  ]);
});

it('lets no footswitch take back a change that needs the PIN', () => {
  const { presets, turn, effect, history } = playing('growl');
  presets.apply(renumberPreset(presets.shelf, presets.current!, 50, false));
  turn(20, 127, 0);
  expect([effect(), presets.current?.number]).toEqual([expect.stringContaining('use the panel'), 50]);
  history.go('undo');
  expect(presets.current?.number).toBe(8);
});

it('takes back the forgetting of all mappings, though never by a footswitch, which undoes the sound', () => {
  const { mapper, store, turn, effect, history } = playing('growl');
  const learned = [
    { from: 'cc 30', to: 'mix' },
    { from: 'cc 31', to: 'tap' },
  ];
  mapper.restore(learned);
  store.set({ q: 11 }, 'test');
  mapper.forget();
  turn(20, 127, 0);
  expect([effect(), mapper.learned()]).toEqual(['undid the change to q', []]);
  expect([history.go('undo'), mapper.learned()]).toEqual(['forgetting all mappings', learned]);
});

it('can make a save again after the player has played on', () => {
  const { presets, history } = playing('growl');
  presets.save('mine');
  history.go('undo');
  presets.step(1);
  expect([history.go('redo'), presets.named('mine')?.number]).toEqual(['saving "mine"', 9]);
});

it('keeps the heel that was set when a knob is taken back', () => {
  const { presets, history, store } = playing('growl');
  presets.sound.markEnd('heel');
  store.set({ q: 11 }, 'test');
  history.go('undo');
  expect(presets.sound.marked).toBe('heel');
});
