/** Has a release write the files that a user keeps, and copies them into its folder. */

import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import type { CardMemory } from '../../../src/daemon/audio/card-memory.js';
import { fakeInputs } from '../../support/keys.js';
import { until } from '../../support/until.js';
import { createUser, launch, type Daemon } from '../build.js';

/** A host may have no MIDI to learn from, so the release is handed these, and writes them out again. */
const LEARNED = [
  { from: 'cc 4', to: 'q', device: 'FCB1010', channel: 2, travel: [116, 13] },
  { from: 'cc 83', to: 'preset.next', device: 'FCB1010', channel: 2 },
  { from: 'note 40', to: 'preset:verse', device: 'Pads', channel: 10 },
  { from: 'cc 84', to: 'mute', device: 'FCB1010', socket: '1-1.2', mode: 'toggle', guessed: true },
  { from: 'key pageup', to: 'undo', hold: 'shutdown', device: 'Page Turner' },
];
const SOUNDS = {
  verse: { cutoff: 640, q: 3.5, mode: 0.75, level: -2 },
  'Chorus 2': { 'env.depth': -2, 'env.sensitivity': 6, 'lfo.depth': 1.5, 'lfo.shape': 'ramp' },
  outro: { sync: 'on', ratio: 5, 'lfo.division': '1/4t', 'lfo.phase': 45 },
  growl: { band: 9, mix: 0.5, smoothing: 40, 'lfo.rate': 55, 'env.release': 300 },
  scream: { drive: 18, regen: 0.5, poles: 'four', autolevel: 'on', follow: 'bass' },
};
/** In order, after the sounds are saved. The last ones are left unsaved. */
const ARRANGING: [route: string, fields: object][] = [
  ['sweep', { sweep: { cutoff: [350, 2200], drive: [6, 24] } }],
  ['presets/save', { name: 'scream' }],
  ['presets/renumber', { name: 'scream', number: 200 }],
  ['setlists/save', { name: 'Friday', songs: ['verse', 'Chorus 2', 3, 'scream', 'verse'] }],
  ['setlists/save', { name: 'Bühne', songs: ['dark-wah', 'growl'] }],
  ['keys/pick', { name: 'Page Turner' }],
  ['audio/choose', { input: 'stereo', frames: 256 }],
  ['setlists/use', { name: 'Friday', song: 2 }],
  ['sweep', { sweep: { q: [8, 3] } }],
  ['parameters', { cutoff: 432, tempo: 133, bypass: 'on', trim: 4.5, 'tuner.reference': 442 }],
];
const MOST_SAVED_PRESETS = 128;
const CARDS = [
  { host: 'ALSA', input: 'Rocksmith', output: 'Headphones', frames: 480, periods: 3, plug: true },
  { host: 'PipeWire', input: 'Café USB', output: 'Café USB', frames: 512, periods: 2, plug: false },
] as const;

export function createWriter(root: string, folder: string) {
  const config = join(folder, 'sallen.toml');

  async function launchWith(presets: object[], mappings: object[]) {
    const inputs = fakeInputs();
    inputs.plug('Page Turner');
    const user = createUser(root, { config }, inputs.env);
    writeFileSync(user.statePath, JSON.stringify({ version: 1, parameters: {}, presets, mappings }));
    const pathOf = (name: string) => join(dirname(user.statePath), name);
    const keep = (name: string, as = name) => copyFileSync(pathOf(name), join(folder, as));
    return { ...(await launch(user)), pathOf, keep };
  }

  async function run(daemon: Daemon, ...words: string[]) {
    expect(await daemon.cli(...words)).toMatchObject({ status: 0 });
  }

  return {
    async 'a state, a backup, a shared preset and a PIN'() {
      const daemon = await launchWith([], LEARNED);
      for (const [name, values] of Object.entries(SOUNDS)) {
        await daemon.call('/api/parameters', values);
        await daemon.call('/api/presets/save', { name });
      }
      await Promise.all([daemon.call('/api/learn', { target: 'level' }), daemon.teach('/mixer/volume')]);
      for (const [route, fields] of ARRANGING) await daemon.call(`/api/${route}`, fields);
      await run(daemon, 'backup', join(folder, 'backup.json'));
      await run(daemon, 'preset', 'export', 'scream', join(folder, 'preset.json'));
      await run(daemon, 'pin', '--for', 'all');
      expect(await daemon.stop()).toBe(0);
      for (const name of ['state.json', 'access.json']) daemon.keep(name);
    },

    /** The descriptions make it large enough for knobs.json, which only a kill leaves behind. */
    async 'a state with as many presets as the first release could save, and later knobs'() {
      const songs = Array.from({ length: MOST_SAVED_PRESETS - 1 }, (_, index) => ({
        name: `song ${index + 1}`,
        description: 'Slowly. '.repeat(25).trim(),
        values: { cutoff: 200 + index },
      }));
      const daemon = await launchWith(songs, []);
      const holds = (name: string, text: string) =>
        until(() => existsSync(daemon.pathOf(name)) && readFileSync(daemon.pathOf(name)).includes(text));
      await daemon.call('/api/presets/save', { name: 'encore' });
      await holds('state.json', 'encore');
      await daemon.call('/api/presets/recall', { name: 'song 7' });
      await daemon.call('/api/parameters', { cutoff: 777.5 });
      await holds('knobs.json', '777.5');
      await daemon.stop('SIGKILL');
      daemon.keep('state.json', 'full-state.json');
      daemon.keep('knobs.json');
    },

    async 'a state in which a restored backup overrules the configuration'() {
      const other = await launch(createUser(root));
      const backup = await other.call<{ configuration: object }>('/api/backup');
      const mappings = [{ from: '/other/fader', to: 'mix' }];
      const daemon = await launchWith([], []);
      await daemon.call('/api/restore', { ...backup, configuration: { ...backup.configuration, mappings } });
      expect(await daemon.stop()).toBe(0);
      daemon.keep('state.json', 'restored-state.json');
    },

    /** Only a real card's trouble makes the daemon write this, so the release's own class is asked to. */
    async 'the settings of two cards'() {
      const module = pathToFileURL(join(root, 'dist/daemon/audio/card-memory.js')).href;
      const released = (await import(module)) as { CardMemory: typeof CardMemory };
      const memory = new released.CardMemory(folder, { warn: expect.fail });
      for (const card of CARDS) memory.remember(card);
      await memory.close();
    },
  };
}
