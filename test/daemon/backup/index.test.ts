import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { UsageError } from '../../../src/base/errors.js';
import { listMappings } from '../../../src/control/mapping/edit.js';
import { renumberPreset } from '../../../src/control/presets/library.js';
import { saveSetList } from '../../../src/control/presets/setlists.js';
import { loadConfig } from '../../../src/daemon/config/index.js';
import type { Section } from '../../../src/daemon/state/index.js';
import { knownPresets } from '../../../src/daemon/state/peek.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';
import { storedPedal } from '../../support/stored-pedal.js';

const FIXTURE = readFileSync('test/fixtures/backup/version-1.json', 'utf8');

const lineOf = (text: string) => FIXTURE.split(text)[0].split('\n').length;

const STAGE = `
[parameters]
tempo = 96
[midi]
channel = 2
takeover = true
[keys]
devices = "FootSwitch"
[[preset]]
name = "intro"
number = 12
sweep.q = [2, 9]
[[preset]]
name = "both"
q = 3
[[map]]
from = "cc 20"
to = "preset:intro"
[[map]]
from = "cc 22"
to = "mix"
`;

/** It has other presets at the same numbers, and other jobs for the same controls. */
const SPARE = `
[parameters]
trim = 9
[midi]
defaults = false
ignore = ["Pedal"]
[led]
tempo = "ACT"
[[preset]]
name = "stranger"
number = 12
[[preset]]
name = "both"
number = 1
q = 30
[[map]]
from = "cc 20"
to = "bypass"
[[map]]
from = "cc 22"
to = "mix"
`;

const read = (toml: string) => loadConfig(scratchFile('sallen.toml', toml));

async function boot(toml = '', dir = scratchDir(), sections: Section[] = []) {
  const pedal = await storedPedal(read(toml), dir, sections);
  onTestFinished(() => pedal.state.close());
  return pedal;
}

async function played() {
  const stage = await boot(STAGE);
  const { presets, store, mapper } = stage;
  presets.recall('pedal-wah');
  presets.save('1999');
  presets.apply(renumberPreset(presets.shelf, presets.current!, 2, true));
  presets.apply(saveSetList(presets.shelf, 'Friday', ['intro', '1999', 'both']));
  presets.use('Friday', 2);
  store.set({ pedal: 0.3, q: 11 }, 'test');
  mapper.restore([{ from: 'cc 20', to: 'tap', device: 'Other' }]);
  return stage;
}

describe('a restore', () => {
  it('does not warn that a preset has moved, where the backup replaces it', async () => {
    const { backups, file, warnings } = await boot('[[preset]]\nname = "own"\nnumber = 12');
    const own = file();
    await backups.restore((await boot(STAGE)).file());
    await backups.restore(own);
    expect(warnings).toEqual([]);
  });

  it.each([
    ['no', ''],
    ['another', SPARE],
    ['the same', STAGE],
  ])(
    'brings a pedal with %s configuration to the same state, at once and after a restart',
    async (_, toml) => {
      const [stage, spare] = [await played(), await boot(toml)];
      spare.presets.save('old');
      await spare.backups.restore(stage.file());
      expect(spare.seen()).toEqual(stage.seen());
      const forRender = knownPresets({ ...spare.overlay.file, stateDir: spare.dir, set: {} });
      expect(forRender).toEqual(spare.presets.list());
      await spare.state.close();
      expect((await boot(toml, spare.dir)).seen()).toEqual(stage.seen());
    },
  );

  it('leaves configured presets to the file where that has the same', async () => {
    const [stage, twin] = [await played(), await boot(STAGE)];
    expect(await twin.backups.restore(stage.file())).toMatchObject({
      presets: 3,
      setlists: 1,
      mappings: 3,
      notes: [],
    });
    expect([twin.presets.named('intro')?.source, twin.overlay.snapshot()]).toEqual(['config', undefined]);
  });

  it('says where it overrules the file, and gives way to each entry that is edited there', async () => {
    const [stage, spare] = [await played(), await boot(SPARE)];
    const { notes } = await spare.backups.restore(stage.file());
    expect(notes).toEqual([expect.stringContaining('in [[preset]], [[map]], [midi], [keys], [led].')]);
    spare.overlay.reload(read(SPARE.replace('number = 12', 'number = 40').replace('"Pedal"', '"Synth"')));
    expect(spare.presets.named('stranger')?.number).toBe(40);
    expect(spare.overlay.config.midi).toMatchObject({ ignore: ['Synth'], channel: 2, defaults: true });
    await spare.backups.followFile();
    expect([spare.overlay.config, spare.presets.named('intro')?.number]).toEqual([spare.overlay.file, 12]);
  });

  it('takes as many mappings as a pedal can learn, and no more', async () => {
    const [stage, spare] = [await boot(), await boot()];
    const learn = (length: number) =>
      stage.mapper.restore(Array.from({ length }, (_, at) => ({ from: `/fader/${at}`, to: 'mix' })));
    learn(256);
    await spare.backups.restore(stage.file());
    learn(257);
    await expect(spare.backups.restore(stage.file())).rejects.toThrow('mappings: There are more than');
    expect(spare.mapper.learned()).toHaveLength(256);
  });

  it('takes a backup of a configured preset with a long description, of which that has the start', async () => {
    const toml = `[[preset]]\nname = "essay"\ndescription = "${'a'.repeat(999)}🎸 and more"`;
    const [stage, spare] = [await boot(toml), await boot()];
    for (const { backups } of [stage, spare]) await backups.restore(stage.file());
    expect(stage.presets.named('essay')).toMatchObject({
      source: 'config',
      description: expect.stringMatching(/more$/),
    });
    expect(spare.presets.named('essay')?.description).toBe('a'.repeat(999));
  });

  it('keeps what it replaced, and can go back to it', async () => {
    const [stage, spare] = [await played(), await boot(SPARE)];
    await expect(spare.backups.go('undo')).rejects.toThrow('nothing to go back to');
    spare.presets.save('old');
    const before = spare.seen();
    const { kept } = await spare.backups.restore(stage.file());
    expect(readFileSync(kept, 'utf8')).toContain('"old"');
    expect(await spare.backups.go('undo')).toMatchObject({ notes: [] });
    expect(spare.seen()).toEqual(before);
  });

  it('goes back through any number of restores, across a restart, and forward again to what was saved since', async () => {
    const [stage, first] = [await played(), await boot(SPARE)];
    first.presets.save('gone');
    first.presets.remove('gone');
    first.presets.save('own');
    const own = first.seen();
    await Promise.all(Array.from({ length: 12 }, () => first.backups.restore(stage.file())));
    first.presets.save('since');
    await first.state.close();
    const { backups, seen, presets } = await boot(SPARE, first.dir);
    for (let count = 0; count < 12; count++) await backups.go('undo');
    await expect(backups.go('undo')).rejects.toThrow('nothing to go back to');
    expect(seen()).toEqual(own);
    expect([presets.history.go('undo'), presets.history.go('undo')]).toEqual([
      'saving "own"',
      'deleting "gone"',
    ]);
    for (let count = 0; count < 12; count++) await backups.go('redo');
    expect(presets.current?.name).toBe('since');
  });

  it('keeps a preset that another phone saves while it is under way', async () => {
    const { backups, presets, file } = await boot();
    const restored = backups.restore(file());
    let done = false;
    const saved: string[] = [];
    presets.onChange(() => (done ||= presets.saved().length < saved.length));
    while (!done && saved.length < 30) {
      saved.push(presets.save(`song ${saved.length}`).name);
      await setImmediate();
    }
    await restored;
    await backups.go('undo');
    expect(presets.saved().map(({ name }) => name)).toEqual(saved);
  });

  it.each([
    ['a mapping', SPARE.replace('"bypass"', '"mute"'), { mappings: [{ to: 'mute' }, { to: 'mix' }] }],
    ['a setting', SPARE.replace('"Pedal"', '"Synth"'), { midi: { ignore: ['Synth'] } }],
    [
      'a setting to its default',
      SPARE.replace('[midi]', '[midi]\ntakeover = false'),
      { midi: { takeover: false } },
    ],
    ['a preset', SPARE.replace('q = 30', 'q = 20'), { presets: [{ name: 'both', values: { q: 20 } }] }],
  ])('gives way for good to an edit of %s while the pedal is off', async (_, edited, expected) => {
    const [stage, spare] = [await played(), await boot(SPARE)];
    await spare.backups.restore(stage.file());
    await spare.state.close();
    const second = await boot(edited, spare.dir);
    expect(second.overlay.config).toMatchObject(expected);
    expect(second.presets.named('both')?.values.q).toBe('presets' in expected ? 20 : 3);
    await second.state.close();
    const [key] = Object.keys(expected) as ['mappings'];
    const { config, file } = (await boot(SPARE, spare.dir)).overlay;
    if ('midi' in expected) {
      const [name] = Object.keys(expected.midi) as ['ignore'];
      expect(config.midi[name]).toEqual(file.midi[name]);
    } else expect(file[key]).toEqual(expect.arrayContaining(config[key]));
  });

  it('follows a preset that was renamed in a text editor, and names what leads nowhere', async () => {
    const [stage, spare] = [await played(), await boot()];
    const text = stage.file().toString();
    const renamed = await spare.backups.restore(
      Buffer.from(text.replace('"name":"intro"', '"name":"Opener"')),
    );
    expect(renamed.notes[0]).toContain('"Opener" is taken for a new name of "intro"');
    expect([spare.presets.named('Opener')?.number, spare.presets.setList?.songs[0]]).toEqual([12, 'Opener']);
    expect(listMappings(spare.mapper).filter(({ missing }) => missing)).toEqual([]);

    const misspelt = text.replace('["intro"', '["itnro"').replace('preset:intro', 'preset:outro');
    expect((await spare.backups.restore(Buffer.from(misspelt))).notes.slice(0, 2)).toEqual([
      'There is no preset "itnro", so the set list "Friday" skips that song.',
      'There is no preset "outro", so cc 20 cannot recall it.',
    ]);
    spare.presets.save('outro');
    expect(listMappings(spare.mapper).filter(({ missing }) => missing)).toEqual([]);
  });

  it.each([
    ['an endless name', { presets: [{ name: 'a'.repeat(41), values: {} }] }],
    ['a song with no name', { setlists: [{ name: 'Friday', songs: [''] }] }],
    ['a set list twice', { setlists: ['Friday', 'friday'].map((name) => ({ name, songs: [] })) }],
    ['a remark in a set list', { setlists: [{ name: 'Friday', songs: [], remark: 'loud' }] }],
    [
      'too many mappings',
      { mappings: Array.from({ length: 257 }, (_, at) => ({ from: `/${at}`, to: 'q' })) },
    ],
  ])('takes the backup of a state that was given %s by hand', async (_, entries) => {
    const state = { version: 2, parameters: {}, presets: [], mappings: [], ...entries };
    const { backups, file } = await boot('', dirname(scratchFile('state.json', JSON.stringify(state))));
    await expect(backups.restore(file())).resolves.toMatchObject({ notes: [] });
  });

  it('does nothing if it cannot keep what it would replace', async () => {
    const { backups, dir, seen } = await boot();
    mkdirSync(join(dir, '.before-restore-1.json.new'));
    const before = seen();
    await expect(backups.restore(Buffer.from(FIXTURE))).rejects.toThrow('Nothing was restored');
    expect(seen()).toEqual(before);
  });

  it('says so if it cannot be saved', async () => {
    const dir = scratchDir();
    writeFileSync(join(dir, 'state.json'), '{"version": 99}');
    const { backups } = await boot('', dir);
    await expect(backups.restore(Buffer.from(FIXTURE))).rejects.toThrow('nothing will be saved');
  });

  it('covers every section but the local ones, and none if one of them refuses', async () => {
    const section = (key: string, value: unknown) => {
      const part = {
        key,
        value,
        restore: () => undefined,
        snapshot: () => part.value,
        onChange: () => () => undefined,
        prepare(next: unknown) {
          if (next === 'bad') throw new UsageError('It is no colour.');
          return () => ((part.value = next), [`${key} is done.`]);
        },
      };
      return part;
    };
    const secret = { ...section('secret', 'hush'), local: true } as const;
    const stage = await boot('', scratchDir(), [section('lamp', 'red'), section('fan', undefined), secret]);
    const own = [section('lamp', 'blue'), section('fan', 'on')];
    const spare = await boot('', scratchDir(), own);
    const file = stage.file().toString();
    expect(file).not.toContain('hush');
    await expect(
      spare.backups.restore(Buffer.from(file.replace('"red"', '"red","fan":"bad"'))),
    ).rejects.toThrow('sections > fan: It is no colour.');
    expect(own.map(({ value }) => value)).toEqual(['blue', 'on']);
    expect((await spare.backups.restore(Buffer.from(file))).notes).toEqual(['lamp is done.', 'fan is done.']);
    expect(own.map(({ value }) => value)).toEqual(['red', undefined]);
  });
});

it('opens a backup of version 2 whole, and puts what it leaves out back to its default', async () => {
  const { backups, presets, store } = await boot('[parameters]\nlows.level = 1');
  await backups.restore(readFileSync('test/fixtures/backup/version-2.json'));
  expect(store.values()).toMatchObject({ 'sub.level': 0.5, 'lows.level': 0 });
  expect(presets.current).toMatchObject({
    knobs: ['vowel.position', 'q'],
    values: { response: 3, tempo: 96 },
  });
});

describe('a backup of version 1', () => {
  it.each([
    ['as it was written', Buffer.from(FIXTURE)],
    [
      'with a byte-order mark and Windows line ends',
      Buffer.from(`\ufeff${FIXTURE.replaceAll('\n', '\r\n')}`),
    ],
    ['as PowerShell redirects it', Buffer.from(`\ufeff${FIXTURE}`, 'utf16le')],
    ['with its accents apart', Buffer.from(FIXTURE.normalize('NFD'))],
  ])('opens whole %s', async (_, file) => {
    const { backups, presets, store, mapper, overlay } = await boot('[parameters]\nmix = 0.5');
    await backups.restore(file);
    expect(store.values()).toMatchObject({ cutoff: 432, q: 7, tempo: 96, trim: 6, mix: 1 });
    expect(presets.current).toMatchObject({ number: 8, sweep: { cutoff: [300, 1200] } });
    expect([presets.current?.name.normalize(), presets.sound.sweep]).toEqual([
      'Café 1999',
      { cutoff: [300, 2400] },
    ]);
    expect([presets.step(1), presets.step(1)]).toMatchObject([
      { number: 20 },
      { number: 12, description: 'Thin' },
    ]);
    expect(
      mapper
        .bindings()
        .slice(0, 2)
        .map(({ mapping }) => mapping.to),
    ).toEqual(['pedal', 'preset.next']);
    expect(overlay.config).toMatchObject({
      midi: { ignore: ['Synth'], channel: 2 },
      keys: { devices: ['FootSwitch'], grab: true },
      led: { bypass: 'pedal' },
      osc: { feedback: 'off', port: 8000 },
    });
  });

  it.each([
    [
      'a state file',
      readFileSync('test/fixtures/state/version-2.json', 'utf8'),
      'This is not a sallen backup',
    ],
    ['a shared preset', readFileSync('test/fixtures/preset/version-1.json', 'utf8'), 'Import it as a preset'],
    ['half of one', FIXTURE.slice(0, 600), 'it is cut short'],
    [
      'one that would fill the memory',
      FIXTURE.replace('"Synth"', '[],'.repeat(2_000_000)),
      'too many entries',
    ],
    ['a newer one', FIXTURE.replace('"version": 1', '"version": 3'), 'Update sallen'],
    ['a bad mapping', FIXTURE.replace('preset.next', 'shimmer'), 'configuration > mappings > 1 > to'],
    ['a bad setting', FIXTURE.replace('"off"', '"loud"'), 'configuration > osc > feedback'],
    ['an endless description', FIXTURE.replace('Thin', 'a'.repeat(1001)), 'description: It is over 1000'],
    [
      'a number for an endless name',
      FIXTURE.replace('"growl": 20', `"${'a'.repeat(1000)}": 20`),
      'The fault at numbers',
    ],
    [
      'a comma too many in a table',
      FIXTURE.replace('"Thin"', '"Thin",\n}'),
      `line ${lineOf('"Thin"')} has a comma`,
    ],
    [
      'a comma too many in a list',
      FIXTURE.replace('"Synth"', '"Synth",\n'),
      `line ${lineOf('"Synth"')} has a comma`,
    ],
    ['a word without quotes', FIXTURE.replace('"Thin"', 'Thin'), `not JSON at line ${lineOf('"Thin"')}.`],
    ['a number given twice', FIXTURE.replace('"growl": 20', '"growl": 12'), 'the same number'],
    [
      'an unknown section',
      FIXTURE.replace('"sections": {}', '"sections": {"restored": 1}'),
      'no such setting',
    ],
    [
      'a name that steers a terminal',
      FIXTURE.replace('"name": "intro"', '"name": "\\u001b[2J"'),
      'printable',
    ],
  ])('is not confused with %s, and nothing changes', async (_, file, words) => {
    const { backups, seen, dir } = await boot();
    const before = seen();
    await expect(backups.restore(Buffer.from(file))).rejects.toThrow(words);
    expect([seen(), readdirSync(dir)]).toEqual([before, []]);
  });

  it('is taken whole or refused, whichever value in it is wrong', async () => {
    const { backups, seen, file } = await boot(SPARE);
    const wrong = fc.constantFrom<unknown>(
      null,
      undefined,
      -1,
      1e99,
      '',
      '__proto__',
      'constructor',
      [],
      {},
      [[]],
    );
    const mutation = fc.asyncProperty(fc.nat(85), wrong, async (place, value) => {
      let count = 0;
      const text = JSON.stringify(JSON.parse(FIXTURE), (_, each) => (count++ === place + 1 ? value : each));
      const before = seen();
      const error = await backups.restore(Buffer.from(text)).then(
        () => undefined,
        (refusal: unknown) => refusal,
      );
      if (error) expect([error, seen()]).toEqual([expect.any(UsageError), before]);
      else await backups.restore(file());
    });
    await fc.assert(mutation, { seed: 15, numRuns: 80 });
  });
});
