import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { AudioMonitor } from '../../../src/control/audio-status.js';
import { createPedal, type Pedal } from '../../../src/control/pedal.js';
import { ParameterStore } from '../../../src/control/store.js';
import { keepState } from '../../../src/daemon/state/index.js';
import type { ParameterValues } from '../../../src/dsp/parameters.js';
import { scratchDir } from '../../support/scratch.js';

const VERSION_1 = readFileSync('test/fixtures/state/version-1.json', 'utf8');

/** One life of the daemon. */
async function live(
  dir: string,
  play?: (pedal: Pedal) => unknown,
  configured: Partial<ParameterValues> = {},
) {
  const warnings: string[] = [];
  const quiet = () => undefined;
  const log = { debug: quiet, info: quiet, error: quiet, warn: (text: string) => void warnings.push(text) };
  const pedal = createPedal(new ParameterStore(), {} as AudioMonitor, log);
  pedal.store.set(configured, 'config');
  const keeper = await keepState(dir, pedal);
  await play?.(pedal);
  await keeper.close();
  return { ...pedal, warnings: warnings.join('\n') };
}

const turnTo = (cutoff: number) => (pedal: Pedal) => pedal.store.set({ cutoff }, 'test');

function contents(dir: string): Record<string, string> {
  return Object.fromEntries(readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), 'utf8')]));
}

function folderWith(files: Record<string, string>): string {
  const dir = scratchDir();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  return dir;
}

it('reads a file of version 1, and leaves it alone while nothing changes', async () => {
  const dir = folderWith({ 'state.json': VERSION_1 });
  const { store, presets, mapper, warnings } = await live(dir);
  expect(store.values()).toMatchObject({ cutoff: 432, bypass: 1, 'lfo.shape': 4, q: 2 });
  expect(presets.current).toMatchObject({ name: 'verse', source: 'saved', values: { q: 7 } });
  expect(mapper.learned()).toEqual([
    { from: 'cc 4', to: 'q', device: 'Pedal', channel: 2, travel: [13, 116] },
  ]);
  expect([warnings, contents(dir)]).toEqual(['', { 'state.json': VERSION_1 }]);
});

it('brings back knobs, saved presets and learned mappings, in a folder that it makes', async () => {
  const dir = join(scratchDir(), 'not/yet');
  const first = await live(dir, (pedal) => {
    turnTo(1234.5678)(pedal);
    pedal.presets.save('Bühne');
    pedal.mapper.restore([{ from: '/knob', to: 'k', range: [1.9, 0] }]);
  });
  const { store, presets, mapper } = await live(dir);
  expect(store.values()).toEqual(first.store.values());
  expect(presets.current).toMatchObject({ name: 'Bühne', values: { cutoff: 1234.5678 } });
  expect(mapper.learned()).toEqual([{ from: '/knob', to: 'k', range: [1.9, 0] }]);
});

it('lets an edited configuration place the knobs that were never moved', async () => {
  const dir = scratchDir();
  await live(dir, turnTo(300), { cutoff: 500, q: 3 });
  expect((await live(dir, undefined, { cutoff: 600, q: 9 })).store.values()).toMatchObject({
    cutoff: 300,
    q: 9,
  });
});

it.each([
  ['empty', ''],
  ['cut short', VERSION_1.slice(0, 90)],
  ['all zeros', '\0'.repeat(512)],
  ['null', 'null'],
  ['of another shape', VERSION_1.replace('432', '"432"')],
])('sets aside a file that is %s, loads the previous one and says so', async (_, damage) => {
  const dir = scratchDir();
  await live(dir, turnTo(300));
  await live(dir, turnTo(400));
  writeFileSync(join(dir, 'state.json'), damage);
  const { store, warnings } = await live(dir);
  expect(store.get('cutoff')).toBe(300);
  expect(warnings).toMatch(/state\.json is damaged.*\n.*previous good state/);
  expect(readFileSync(/set aside as (.*)\./.exec(warnings)![1], 'utf8')).toBe(damage);
  const healed = await live(dir);
  expect([healed.store.get('cutoff'), healed.warnings]).toEqual([300, '']);
});

it('starts from the configuration when both files are damaged', async () => {
  const { store, warnings } = await live(folderWith({ 'state.json': '{', 'state.previous.json': '' }));
  expect(store.get('cutoff')).toBe(1000);
  expect(warnings).toContain('No earlier state is usable');
});

it.each([
  ['while writing the draft', { 'state.json': VERSION_1, 'state.draft.json': '{"vers' }],
  ['between the two renames', { 'state.previous.json': VERSION_1, 'state.draft.json': VERSION_1 }],
])('loses nothing older to a power cut %s', async (_, files) => {
  expect((await live(folderWith(files))).presets.current?.name).toBe('verse');
});

it.each(['state.json', 'state.previous.json'])('never overwrites a %s from a newer version', async (name) => {
  const files = { 'state.json': VERSION_1, 'state.previous.json': VERSION_1, [name]: '{"version": 2}' };
  const dir = folderWith(files);
  expect((await live(dir, turnTo(300))).warnings).toContain(`${name} is from a newer sallen`);
  expect(contents(dir)).toEqual(files);
});

it('keeps the good file and warns when the disk is full', async () => {
  const dir = folderWith({ 'state.json': VERSION_1 });
  symlinkSync('/dev/full', join(dir, 'state.draft.json'));
  expect((await live(dir, turnTo(300))).warnings).toContain('the disk is full');
  expect(contents(dir)).toEqual({ 'state.json': VERSION_1 });
});

it('plays on with a warning when the folder cannot be made', async () => {
  const { store, warnings } = await live(join(folderWith({ file: '' }), 'file/state'), turnTo(300));
  expect(store.get('cutoff')).toBe(300);
  expect(warnings).toContain('Cannot save the state');
});

it('says that a daemon is running on the same folder, under any of its names', async () => {
  const [dir, link] = ['state', 'link'].map((name) => join(scratchDir(), name));
  mkdirSync(dir);
  symlinkSync(dir, link);
  await live(dir, () => expect(live(link)).rejects.toThrow('Another sallen is already running'));
});
