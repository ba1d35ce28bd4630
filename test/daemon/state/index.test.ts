import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { AudioMonitor } from '../../../src/control/pedal/audio-status.js';
import { createPedal, type Pedal } from '../../../src/control/pedal/index.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { SeenCards } from '../../../src/daemon/audio/seen-cards.js';
import { fingerprint, Overlay } from '../../../src/daemon/backup/overlay.js';
import { loadConfig } from '../../../src/daemon/config/index.js';
import { peekState } from '../../../src/daemon/state/format.js';
import { keepState } from '../../../src/daemon/state/index.js';
import { STATE_VERSION } from '../../../src/daemon/state/migrations.js';
import type { ParameterValues } from '../../../src/dsp/parameters/table.js';
import { scratchDir } from '../../support/scratch.js';

const fixture = (version: number) => readFileSync(`test/fixtures/state/version-${version}.json`, 'utf8');
/** The configuration has the entry that the fixture sets aside. Its absence would be an edit, which ends that. */
const ASIDE = { from: 'cc 21', to: 'mix' };
const [VERSION_1, CURRENT] = [
  fixture(1),
  fixture(STATE_VERSION).replace('0123456789abcdef', fingerprint(ASIDE)),
];

/** One life of the daemon. */
async function live(
  dir: string,
  play?: (pedal: Pedal) => unknown,
  configured: Partial<ParameterValues> = {},
  presetNames: string[] = [],
) {
  const warnings: string[] = [];
  const quiet = () => undefined;
  const log = { debug: quiet, info: quiet, error: quiet, warn: (text: string) => void warnings.push(text) };
  const pedal = createPedal(new ParameterStore(), {} as AudioMonitor, log);
  pedal.store.set(configured, 'config');
  pedal.presets.configure(presetNames.map((name) => ({ name, values: {} })));
  const overlay = new Overlay({ ...loadConfig('/dev/null'), mappings: [ASIDE] });
  const keeper = await keepState(dir, pedal, [overlay, new SeenCards()]);
  await play?.(pedal);
  await keeper.close();
  return { ...pedal, overlay, warnings: warnings.join('\n') };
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

it.each(Array.from({ length: STATE_VERSION }, (_, at) => at + 1))(
  'reads a file of version %i',
  async (version) => {
    const dir = folderWith({ 'state.json': fixture(version) });
    const { store, presets, mapper, warnings } = await live(dir);
    expect(store.values()).toMatchObject({ cutoff: 432, bypass: 1, 'lfo.shape': 4, q: 2 });
    expect(presets.current).toMatchObject({ name: 'verse', number: 9, source: 'saved', values: { q: 7 } });
    expect(mapper.learned()).toEqual([
      { from: 'cc 4', to: 'q', device: 'Pedal', channel: 2, travel: [13, 116] },
    ]);
    expect(warnings).toBe('');
  },
);

it('reads the sweeps, set lists and restored settings of the current version, and writes them back', async () => {
  const dir = folderWith({ 'state.json': CURRENT });
  const { presets, overlay, store } = await live(dir, ({ store }) => store.set({ tempo: 90 }, 'test'));
  expect(presets.current?.sweep).toEqual({ cutoff: [300, 1200] });
  expect(presets.current?.knobs).toEqual(['vowel.position', 'q']);
  expect(presets.sound.sweep).toEqual({ cutoff: [300, 2400], q: [7, 3] });
  expect([presets.place, presets.next.name]).toEqual([{ name: 'Friday', song: 2 }, 'growl']);
  expect(overlay.config).toMatchObject({ mappings: [{ from: 'cc 20', to: 'mix' }], midi: { bend: 12 } });
  expect(JSON.parse(contents(dir)['state.json'])).toMatchObject(JSON.parse(CURRENT));
  // Where the pedal was before the restart says nothing of where it is.
  presets.recall('pedal-wah');
  expect(store.get('cutoff')).toBe(800);
});

it('does not find a preset edited after a restart, if only the pedal has played it', async () => {
  const dir = scratchDir();
  await live(dir, ({ presets, store }) => (presets.recall('pedal-wah'), store.set({ pedal: 1 }, 'test')));
  const { presets, store } = await live(dir);
  expect([store.get('cutoff'), presets.edited, presets.history.next('undo')]).toEqual([
    2200,
    false,
    undefined,
  ]);
  store.set({ pedal: 0 }, 'test');
  expect(store.get('cutoff')).toBe(350);
});

it('skips a set list, a sweep and a place that are wrong, and keeps them', async () => {
  const wrong = { setlists: [{ name: 'Friday', songs: 3 }], sweep: { cutoff: 3 }, setlist: 7 };
  const dir = folderWith({ 'state.json': JSON.stringify({ ...JSON.parse(CURRENT), ...wrong }) });
  const { warnings, presets } = await live(dir, turnTo(300));
  expect([warnings.match(/^Skipped /gm)?.length, presets.current?.name]).toEqual([3, 'verse']);
  expect(JSON.parse(contents(dir)['state.json'])).toMatchObject(wrong);
});

it('leaves the file alone while nothing changes', async () => {
  const dir = folderWith({ 'state.json': CURRENT });
  await live(dir);
  expect(contents(dir)).toEqual({ 'state.json': CURRENT });
});

it('opens the steps of undo and redo that a file holds', async () => {
  const dir = folderWith({
    'state.json': readFileSync('test/fixtures/state/version-2-history.json', 'utf8'),
  });
  const { presets, mapper, warnings } = await live(dir, ({ presets: { history } }) =>
    (['redo', 'undo', 'undo', 'redo', 'redo', 'undo', 'undo'] as const).map((way) => history.go(way)),
  );
  expect([presets.named('intro')?.number, presets.song, mapper.learned().length, warnings]).toEqual([
    12,
    3,
    1,
    '',
  ]);
  expect(
    (
      await live(dir, ({ presets: { history } }) => [history.go('redo'), history.go('redo')])
    ).mapper.learned(),
  ).toEqual([]);
});

it('lets no footswitch take back a step from before the restart', async () => {
  const dir = scratchDir();
  await live(dir, ({ presets }) => presets.save('old'));
  const { presets } = await live(dir);
  presets.save('new');
  expect(presets.history.go('undo', 'switch')).toBe('saving "new"');
  expect(() => presets.history.go('undo', 'switch')).toThrow('To undo saving "old", use the panel');
  expect(presets.history.go('undo')).toBe('saving "old"');
});

it('copies a file before it is migrated, and keeps that copy', async () => {
  const dir = folderWith({ 'state.json': VERSION_1 });
  for (const cutoff of [300, 400, 500]) await live(dir, turnTo(cutoff));
  expect(contents(dir)['state.version-1.json']).toBe(VERSION_1);
  expect(JSON.parse(contents(dir)['state.json']).version).toBe(STATE_VERSION);
});

it.each([
  ['a state of version 1', { 'state.json': VERSION_1 }, { a: 9, b: 10, verse: 11, new: 12 }],
  ['no state', {}, { a: 9, b: 10, new: 11 }],
])('stores the numbers at once after %s, so that a new [[preset]] moves none', async (_, files, numbers) => {
  const dir = folderWith(files);
  await live(dir, undefined, {}, ['a', 'b']);
  const { presets } = await live(dir, undefined, {}, ['new', 'a', 'b']);
  expect(Object.fromEntries(presets.list().map(({ name, number }) => [name, number]))).toMatchObject(numbers);
});

it.each([1, STATE_VERSION])(
  'skips what it does not know in version %i, says so, and keeps it',
  async (version) => {
    const file = JSON.parse(fixture(version));
    const strange = {
      mappings: [{ from: 'cc 9', to: 'shimmer' }, { from: 'cc 8', to: 'q', glow: 1 }, 7],
      presets: [{ name: 'broken', values: 3 }],
      parameters: { shimmer: 0.5, mix: 'half' },
    };
    file.mappings.unshift(...strange.mappings);
    file.presets.push({ name: 'later', colour: 'red', values: { q: 3, shimmer: 1 } }, ...strange.presets);
    Object.assign(file.parameters, strange.parameters);
    const dir = folderWith({ 'state.json': JSON.stringify({ ...file, lights: { on: true } }) });

    const { presets, mapper, store, warnings } = await live(dir, turnTo(300));
    expect(presets.saved().map(({ name }) => name)).toEqual(['verse', 'later']);
    expect([mapper.learned().length, store.get('bypass'), store.get('mix')]).toEqual([1, 1, 1]);
    expect(warnings.match(/^Skipped /gm)).toHaveLength(9);
    expect(warnings).toContain('learned mapping 1 (There is no parameter "shimmer"');
    const written = JSON.parse(contents(dir)['state.json']);
    expect(written).toMatchObject({
      lights: { on: true },
      presets: file.presets,
      parameters: { ...strange.parameters, cutoff: 300 },
    });
    expect(written.mappings.slice(1)).toEqual(strange.mappings);
  },
);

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
  ['of another shape', VERSION_1.replace('"presets"', '"sounds"')],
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
  ['while writing the draft', { 'state.json': VERSION_1, '.state.json.new': '{"vers' }],
  ['between the two renames', { 'state.previous.json': VERSION_1, '.state.json.new': VERSION_1 }],
])('loses nothing older to a power cut %s', async (_, files) => {
  expect((await live(folderWith(files))).presets.current?.name).toBe('verse');
});

it.each(['state.json', 'state.previous.json'])('never overwrites a %s from a newer version', async (name) => {
  const files = {
    'state.json': VERSION_1,
    'state.previous.json': VERSION_1,
    [name]: `{"version": ${STATE_VERSION + 1}}`,
  };
  const dir = folderWith(files);
  expect((await live(dir, turnTo(300))).warnings).toContain(`${name} is from a newer sallen`);
  expect(contents(dir)).toEqual(files);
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

it('saves only the knobs of a large state while it is played, and all of it at any other change and at exit', async () => {
  const presets = [{ name: 'long', description: 'x'.repeat(40_000), values: {} }];
  const dir = folderWith({ 'state.json': JSON.stringify({ ...JSON.parse(CURRENT), presets }) });
  await live(dir, async ({ store, presets, disk }) => {
    const play = (cutoff: number) => (store.set({ cutoff }, 'test'), disk.flush());
    await play(300);
    const whole = contents(dir)['state.json'];
    presets.recall('growl');
    await play(400);
    expect(contents(dir)['state.json']).toBe(whole);
    expect(contents(dir)['knobs.json'].length).toBeLessThan(2000);
    expect(peekState(dir)).toMatchObject({ parameters: { cutoff: 400 }, preset: 'growl', sweep: undefined });
    presets.save('mine');
    await play(500);
    expect(contents(dir)).not.toHaveProperty(['knobs.json']);
    await play(600);
  });
  expect(contents(dir)).not.toHaveProperty(['knobs.json']);
  expect(peekState(dir)).toMatchObject({ parameters: { cutoff: 600 }, preset: 'mine' });
});

it('takes the knobs that a killed daemon left, unless they are damaged or belong to another state', async () => {
  const knobs = readFileSync('test/fixtures/knobs/version-2.json', 'utf8');
  const cutoffFrom = async (state: string, text: string) =>
    (await live(folderWith({ 'state.json': state, 'knobs.json': text }))).store.get('cutoff');
  expect(await cutoffFrom(fixture(2), knobs)).toBe(777);
  expect(await cutoffFrom(fixture(2), knobs.slice(0, 40))).toBe(432);
  expect(await cutoffFrom(`${fixture(2)} `, knobs)).toBe(432);
});
