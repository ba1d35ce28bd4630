import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MAX_SAVED } from '../../../src/control/presets/library.js';
import { listStatus } from '../../../src/control/presets/summary.js';
import { eventually, serve } from './served.js';

const SHARED = readFileSync('test/fixtures/preset/version-1.json', 'utf8');

async function withPresets(...names: string[]) {
  const served = await serve();
  for (const name of names) served.presets.save(name);
  /** The answer, or the status and the error. */
  const post = async (route: string, body: unknown = {}) => {
    const { status, json } = await served.ask(`/api/${route}`, { body });
    return status === 200 ? json : `${status} ${json.error}`;
  };
  return { ...served, post };
}

describe('a name that is all digits', () => {
  it('is recalled as text, and never by a number', async () => {
    const { post } = await withPresets('1999');
    expect(await post('presets/recall', { name: '1999' })).toMatchObject({ number: 9, name: '1999' });
    expect(await post('presets/recall', { name: 1999 })).toMatch(/^400 There is no preset 1999/);
  });

  it('gives way to the preset of that number, and is found in quotes', async () => {
    const { post } = await withPresets('3');
    expect(await post('presets/save', { name: '3' })).toMatchObject({ number: 9 });
    expect(await post('presets/recall', { name: '3' })).toMatchObject({ name: 'pedal-wah' });
    expect(await post('presets/recall', { name: '"3"' })).toMatchObject({ number: 9 });
    await post('setlists/save', { name: 'Friday', songs: [9, 3] });
    await post('presets/recall', { name: 1 });
    await post('setlists/use', { name: 'Friday' });
    expect([await post('presets/next'), await post('presets/next')]).toMatchObject([
      { number: 9 },
      { number: 3 },
    ]);
  });
});

describe('renaming', () => {
  it('keeps the number, and takes along the footswitches that recall it by name', async () => {
    const { post, mapper, presets } = await withPresets('verse', 'chorus');
    const learned = [
      { from: 'cc 20', to: 'preset:Verse' },
      { from: 'cc 21', to: 'preset:9', hold: 'preset:verse' },
    ];
    mapper.restore(learned);
    expect(await post('presets/rename', { name: 9, to: '7' })).toEqual({
      number: 9,
      name: '7',
      source: 'saved',
    });
    expect(mapper.learned()).toMatchObject([{ to: 'preset:"7"' }, { to: 'preset:9', hold: 'preset:"7"' }]);
    expect(await post('undo')).toEqual({ undone: 'renaming "verse"' });
    expect([presets.named('verse')?.number, mapper.learned()[0].to]).toEqual([9, 'preset:Verse']);
  });

  it('brings back a factory preset that it hid, at a free number', async () => {
    const { post, presets } = await withPresets('growl');
    expect(await post('presets/rename', { name: 'growl', to: 'Mine' })).toMatchObject({ number: 8 });
    expect(presets.named('growl')).toMatchObject({ source: 'factory', number: 9 });
  });

  it('refuses a name that is taken, a factory preset, and one that the configuration recalls by name', async () => {
    const { post, mapper } = await withPresets('verse', 'chorus');
    mapper.configure([{ from: 'cc 20', to: 'preset:chorus' }], { defaults: true });
    expect(await post('presets/rename', { name: 9, to: 'Auto Wah' })).toMatch(
      /^400 Preset 2 is already called/,
    );
    expect(await post('presets/rename', { name: 1, to: 'x' })).toMatch(/^400 .*is built in. Copy it/);
    expect(await post('presets/rename', { name: 10, to: 'x' })).toMatch(/^409 .*maps cc 20 to "chorus"/);
    expect(await post('presets/rename', { name: 10, to: 'Chorus' })).toMatchObject({ name: 'Chorus' });
  });
});

it('copies a preset with its sweep, and leaves the sound alone', async () => {
  const { post, presets, store } = await withPresets();
  expect(await post('presets/copy', { name: 3, to: 'My wah' })).toMatchObject({ number: 9, source: 'saved' });
  expect([presets.named('my-wah')?.sweep, store.get('cutoff')]).toEqual([{ cutoff: [350, 2200] }, 1000]);
  expect(await post('presets/copy', { name: 3, to: 'my_wah' })).toMatch(/^400 Preset 9 is already/);
});

it('renumbers a preset, and moves another only when asked to swap', async () => {
  const { post, presets } = await withPresets('verse');
  presets.configure([{ name: 'fixed', number: 30, values: {} }]);
  expect(await post('presets/renumber', { name: 'verse', number: 300 })).toMatchObject({ number: 300 });
  expect(await post('presets/renumber', { name: 'verse', number: 1 })).toMatch(/^409 Number 1 belongs to/);
  expect(await post('presets/renumber', { name: 'verse', number: 1, swap: true })).toMatchObject({
    number: 1,
  });
  expect(presets.recall(300).name).toBe('synth-low-pass');
  expect(await post('presets/renumber', { name: 1, number: 30, swap: true })).toMatch(
    /^409 The configuration/,
  );
  for (const number of [0, 1.5, 16_385])
    expect(await post('presets/renumber', { name: 1, number })).toMatch(/^400/);
});

describe('a shared preset', () => {
  it('comes in beside one of the same name, and goes out as it came', async () => {
    const { post, presets, store } = await withPresets('Slow wah');
    expect(await post('presets/import', SHARED)).toMatchObject({ number: 10, name: 'Slow wah 2' });
    expect([presets.current?.number, store.get('cutoff')]).toEqual([9, 1000]);
    await post('presets/delete', { name: 9 });
    await post('presets/import', SHARED);
    expect(await post('presets/export', { name: 'slow wah' })).toEqual({
      ...JSON.parse(SHARED),
      version: 2,
      choices: expect.any(Object),
    });
  });

  it('keeps its slots, its tempo and its main knobs in version 2', async () => {
    const [{ post }, file] = [
      await withPresets(),
      readFileSync('test/fixtures/preset/version-2.json', 'utf8'),
    ];
    expect(await post('presets/import', file)).toMatchObject({ tempo: 96 });
    expect(await post('presets/export', { name: 'slow wah' })).toEqual({
      ...JSON.parse(file),
      choices: expect.any(Object),
    });
  });

  it.each([
    ['empty', '', '400 The file is empty'],
    ['of another program', '{"name": "x"}', '400 This is not a sallen preset file'],
    ['cut short', SHARED.slice(0, 99), '400 The preset file is damaged: it is cut short'],
    ['a backup', '{"format": "sallen-backup", "version": 1}', '400 This is a backup'],
    ['newer', SHARED.replace('"version": 1', '"version": 3'), 'Update sallen'],
    ['out of range', SHARED.replace('"q": 6', '"q": 600'), 'preset > values > q'],
    ['named with a control character', SHARED.replace('Slow wah', '\\u001b[2J'), 'printable'],
    ['oversized', SHARED + ' '.repeat(40_000), '413 The file is over 32 KiB'],
  ])('that is %s is refused', async (_, file, words) => {
    const { post, presets } = await withPresets();
    expect(await post('presets/import', file)).toContain(words);
    expect(presets.saved()).toEqual([]);
  });
});

it('sets the sweep from values or from the knobs', async () => {
  const { post, ask } = await withPresets();
  expect(await post('sweep', { sweep: { cutoff: ['350 Hz', 2200] } })).toEqual({
    sweep: { cutoff: [350, 2200] },
    sweepMark: null,
  });
  expect(await post('sweep', { sweep: { q: [1, 2], cutoff: [1] } })).toMatch(/^400/);
  expect(await post('sweep/heel')).toMatchObject({ sweepMark: 'heel' });
  await post('parameters', { mix: 0.5 });
  await post('sweep/toe');
  expect((await ask('/api/status')).json).toMatchObject({
    sweep: { mix: [1, 0.5] },
    undo: 'the change to the sweep',
  });
});

it('holds as many presets as it says, and sends their list to a panel only when it changes', async () => {
  const { post, presets, connect, store } = await withPresets();
  const saved = Array.from({ length: MAX_SAVED - 1 }, (_, at) => ({ name: `song ${at}`, values: {} }));
  presets.restore({ saved });
  const { json } = await connect();
  const lists = () => json().flatMap(({ status }) => status.presets?.length ?? []);
  const before = listStatus(presets).presets;
  store.set({ q: 9 }, 'test');
  presets.step(1);
  expect(listStatus(presets).presets).toBe(before);
  await post('presets/save', { name: 'last' });
  await eventually(() => expect(lists()).toEqual([before.length, before.length + 1]));
  expect(await post('presets/copy', { name: 1, to: 'one more' })).toMatch(
    /^400 There are 2000 saved presets/,
  );
  expect(await post('presets/recall', { name: 'xylophone' })).toMatch(/^.{20,120}$/);
});
