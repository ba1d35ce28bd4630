import { expect, it } from 'vitest';
import { renamePreset } from '../../../src/control/presets/library.js';
import { removeSetList, renameSetList, saveSetList } from '../../../src/control/presets/setlists.js';
import { gigStatus, listStatus } from '../../../src/control/presets/summary.js';
import { midiRig } from '../../support/midi.js';

/** Presets a to d are numbers 9 to 12. */
function withList(...songs: string[]) {
  const rig = midiRig();
  const { presets } = rig;
  for (const name of ['a', 'b', 'c', 'd']) presets.save(name);
  const save = (...list: string[]) => presets.apply(saveSetList(presets.shelf, 'Friday', list));
  save(...songs);
  presets.use('friday');
  const walk = (...ways: (1 | -1)[]) => ways.map((way) => presets.step(way).name).join(' ');
  return { ...rig, save, walk };
}

it('is followed by next and previous, through a song that comes twice, and round at the ends', () => {
  const { walk, presets } = withList('c', 'a', 'c', 'growl');
  expect(gigStatus(presets)).toMatchObject({ next: { name: 'c' }, setlist: { song: null, songs: 4 } });
  expect(walk(1, 1, 1, 1, 1, -1, -1, -1)).toBe('c a c growl c growl c a');
  expect(gigStatus(presets)).toMatchObject({
    next: { name: 'c', number: 11 },
    setlist: { name: 'Friday', song: 2 },
  });
  presets.use(undefined);
  expect(walk(1)).toBe('b');
});

it('leaves program changes their numbers, and keeps its place while the player strays', () => {
  const { walk, send, presets } = withList('c', 'a', 'b');
  walk(1);
  send('C0 01');
  expect([presets.current?.name, presets.next.name, walk(-1)]).toEqual(['auto-wah', 'a', 'c']);
  send('C0 09');
  expect([presets.current?.name, presets.place?.song]).toEqual(['b', 3]);
});

it('starts at a song that is asked for', () => {
  const { presets, walk } = withList('c', 'a', 'c', 'b');
  presets.use('Friday', 3);
  expect([presets.current?.name, walk(1)]).toEqual(['c', 'b']);
  expect(() => presets.use('Friday', 5)).toThrow('no song 5');
  expect(() => presets.use('Firday')).toThrow('Did you mean "Friday"?');
});

it.each([
  [['d', 'a', 'b', 'c'], 'c'],
  [['b', 'd', 'a'], 'd'],
  [['a', 'c'], 'c'],
  [['d', 'c'], 'd'],
])('edited to %j during its song b goes on with %s', (songs, next) => {
  const { walk, save } = withList('a', 'b', 'c');
  walk(1, 1);
  save(...songs);
  expect(walk(1)).toBe(next);
});

it('follows a preset that is renamed, and stays in use when it is renamed itself', () => {
  const { walk, presets } = withList('a', 'b', 'c');
  walk(1, 1);
  presets.apply(renamePreset(presets.shelf, presets.current!, 'Ballad'));
  presets.apply(renameSetList(presets.shelf, 'Friday', 'Saturday'));
  expect([presets.place, walk(1, -1)]).toEqual([{ name: 'Saturday', song: 2 }, 'c Ballad']);
});

it('skips a song that has left the configuration, and keeps it for when it is back', () => {
  const { presets, save, walk } = withList('a');
  const configured = [{ name: 'guest', values: {} }];
  presets.configure(configured);
  save('a', 'guest', 'b');
  presets.configure([]);
  save('a', 'guest', 'c');
  expect([listStatus(presets).setlists[0].songs[1], walk(1, 1)]).toEqual([
    { name: 'guest', number: null },
    'a c',
  ]);
  presets.configure(configured);
  expect(walk(-1)).toBe('guest');
  expect(() => save('a', 'nobody')).toThrow('There is no preset "nobody"');
});

it('gives way to the list of presets when it is empty or deleted, and undo puts it back in use', () => {
  const { presets, walk, save } = withList();
  expect(walk(-1)).toBe('c');
  save('a');
  presets.apply(removeSetList(presets.shelf, 'Friday'));
  expect([presets.place, presets.next.name]).toEqual([undefined, 'd']);
  presets.history.go('undo');
  expect([presets.place?.name, presets.next.name]).toEqual(['Friday', 'a']);
});

it('stays between its neighbours when the song that plays is deleted, and undo goes back to that song', () => {
  const { presets, walk } = withList('a', 'b', 'c', 'd');
  walk(1, 1, 1);
  presets.remove('c');
  expect(gigStatus(presets)).toMatchObject({ next: { name: 'd' }, setlist: { playing: null, songs: 3 } });
  presets.history.go('undo');
  expect(gigStatus(presets).setlist).toMatchObject({ song: 3, songs: 4 });
  presets.history.go('redo');
  expect(walk(-1)).toBe('b');
});

it.each([
  ['a b c', 3, 'c a b c', 4],
  ['a b a c', 3, 'a d a b a c', 5],
  ['a b a c', 3, 'b a c', 2],
  ['a b c a', 1, 'a b a c a', 1],
  ['a b c d', 1, 'b c d a', 4],
  ['a b c a d', 4, 'a b c d', null],
])('%s at song %i, edited to %s, is at %s', (before, song, after, expected) => {
  const { presets, save } = withList(...before.split(' '));
  presets.use('Friday', song);
  save(...after.split(' '));
  expect(gigStatus(presets).setlist?.playing).toBe(expected);
  presets.history.go('undo');
  expect(gigStatus(presets).setlist?.playing).toBe(song);
});

it('keeps the place, with no song playing, while a preset from outside it plays', () => {
  const { presets, walk } = withList('a', 'b', 'c');
  walk(1, 1);
  presets.recall('growl');
  expect(gigStatus(presets)).toMatchObject({ next: { name: 'c' }, setlist: { song: 2, playing: null } });
});

it('is not replaced, nor is a preset, by a name that differs in a minus', () => {
  const { presets } = withList('a');
  presets.save('Boost 6');
  presets.apply(saveSetList(presets.shelf, 'Tuned -1', []));
  expect(() => presets.save('Boost -6')).toThrow('"Boost -6" would replace "Boost 6"');
  expect(() => saveSetList(presets.shelf, 'Tuned 1', [])).toThrow('would replace "Tuned -1"');
  expect(presets.save('boost_6').number).toBe(13);
});
