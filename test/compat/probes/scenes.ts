/** The routes and commands that arrange a gig and set the pedal up. Each scene is played in order on one daemon. */

import { join } from 'node:path';
import { fakeInputs } from '../../support/keys.js';
import { listenForShutdown } from '../../support/shutdown.js';
import { createUser, FROM_ELSEWHERE, launch, type Daemon } from '../build.js';
import type { JsonObject } from '../compare.js';
import { shapeOf } from '../shape.js';
import { describeRun } from './answers.js';

/** A path with fields is a POST. A function makes them from the answer before. */
type Call = [path: string, fields?: object | ((last: JsonObject) => object)];

const WAH = { from: 'cc 4', device: 'FCB1010', socket: '1-1.2', channel: 2, travel: [13, 116] };

export const ROUTE_SCENES: Record<string, Call[]> = {
  playing: [
    ['/api/status'],
    ['/api/faults'],
    ['/api/parameters', { drive: '12 dB', poles: 'four', follow: 'guitar', pedal: 0.5 }],
    ['/api/tap', {}],
    ['/api/presets/recall', { name: 'auto-wah' }],
    ['/api/presets/next', {}],
    ['/api/presets/previous', {}],
    ['/api/live', { moves: [{ set: { q: 3 } }] }],
  ],
  sweep: [
    ['/api/sweep', { sweep: {} }],
    ['/api/sweep/heel', {}],
    ['/api/parameters', { cutoff: 2345 }],
    ['/api/sweep/toe', {}],
    ['/api/sweep', { sweep: { cutoff: [350, '2.2k'], q: [8, 3] } }],
  ],
  presets: [
    ['/api/presets/save', { name: 'verse' }],
    ['/api/presets/knobs', { name: 'verse', knobs: ['q'] }],
    ['/api/presets/copy', { name: 'verse', to: 'chorus' }],
    ['/api/presets/rename', { name: 'chorus', to: 'bridge' }],
    ['/api/presets/renumber', { name: 'bridge', number: 9, swap: true }],
    ['/api/presets/export', { name: 'verse' }],
    ['/api/presets/import', (file) => file],
    ['/api/presets/delete', { name: 'bridge' }],
    ['/api/undo', {}],
    ['/api/redo', {}],
  ],
  'set lists': [
    ['/api/setlists/save', { name: 'Friday', songs: ['verse', 3] }],
    ['/api/setlists/rename', { name: 'Friday', to: 'Saturday' }],
    ['/api/setlists/show', { name: 'Saturday' }],
    ['/api/setlists/use', { name: 'Saturday' }],
    ['/api/setlists/use', { name: null }],
    ['/api/setlists/use', { name: 'Saturday', song: 1 }],
    ['/api/setlists/save', { name: 'Sunday', songs: [1] }],
    ['/api/setlists/delete', { name: 'Sunday' }],
  ],
  mappings: [
    ['/api/mappings/add', { ...WAH, to: 'cutoff', range: [350, '2.2k'], takeover: true }],
    ['/api/mappings/edit', ({ id }) => ({ id, takeover: null, reverse: true })],
    ['/api/mappings/delete', ({ id }) => ({ id })],
    ['/api/mappings/add', { from: 'key b', device: 'FootSwitch', to: 'preset.next', hold: 'tuner' }],
    ['/api/mappings/learn', { target: 'level', timeout: 60, add: false, hold: false }],
    ['/api/learn', { target: 'mix', timeout: 60, add: true, hold: false }],
    ['/api/mappings'],
    ['/api/forget', { target: 'level' }],
  ],
  footswitches: [['/api/keys'], ['/api/keys/drop', { name: 'foot' }], ['/api/keys/pick', { name: 'foot' }]],
  'on stage': [['/api/parameters', { bypass: true }], ['/api/status'], ['/api/osc/ignore-timetags', {}]],
  backup: [
    ['/api/backup'],
    ['/api/restore', (file) => file],
    ['/api/restore/undo', {}],
    ['/api/restore/redo', {}],
    ['/api/restore/forget', {}],
  ],
  access: [
    ['/api/access'],
    ['/api/pin'],
    ['/api/pin/renew', {}],
    ['/api/unlock', ({ pin }) => ({ pin })],
    ['/api/lock', {}],
    ['/api/access/guard', { guards: 'set-up' }],
    ['/api/shutdown', {}],
  ],
};

/** Run in order, with --json. ID is that in the answer before, and a word that ends in .json is a file. */
const COMMAND_SCENES: Record<string, string[]> = {
  sweep: ['sweep none', 'sweep heel', 'set cutoff=2345', 'sweep toe', 'sweep cutoff=350..2.2k', 'sweep'],
  presets: [
    'preset save verse',
    'preset copy verse chorus',
    'preset rename chorus bridge',
    'preset renumber bridge 9 --swap',
    'preset export verse preset.json',
    'preset import preset.json',
    'undo',
    'redo',
  ],
  'set lists': [
    'setlist save Friday verse 3',
    'setlist rename Friday Saturday',
    'setlist use Saturday 1',
    'setlist list',
    'setlist off',
    'setlist delete Saturday',
  ],
  mappings: [
    'mapping add from=cc4 to=cutoff range=350,2.2k',
    'mapping add --beside ID to=q',
    'mapping edit ID travel=13,116 --reverse',
    'mapping delete ID',
    'mapping list',
  ],
  footswitches: ['keys pick foot', 'keys list', 'keys drop foot'],
  backup: ['backup gig.json', 'restore gig.json', 'restore --undo', 'restore --forget'],
  access: ['pin', 'pin --renew --for all', 'shutdown'],
};

/** Its footswitch and the socket that would switch the host off are stand-ins. */
async function launchWithStandIns(root: string) {
  const inputs = fakeInputs();
  inputs.plug('PCsensor FootSwitch');
  const user = createUser(root, {}, { ...inputs.env, ...(await listenForShutdown()).env });
  return { user, daemon: await launch(user) };
}

/** It asks as a phone with no PIN first. A route that answers such a phone must go on doing so. */
export async function describeCall(daemon: Daemon, path: string, fields?: object) {
  const asPhone = await daemon.request(path, fields, FROM_ELSEWHERE);
  const answer = asPhone.ok ? ((await asPhone.json()) as JsonObject) : await daemon.call(path, fields);
  return { answer, described: { withoutPin: asPhone.ok || undefined, fields: shapeOf(answer) } };
}

export async function probeRouteScenes(root: string): Promise<JsonObject> {
  const { daemon } = await launchWithStandIns(root);
  const scenes: Record<string, JsonObject> = {};
  let last: JsonObject = {};
  for (const [title, calls] of Object.entries(ROUTE_SCENES)) {
    scenes[title] = {};
    for (const [path, given] of calls) {
      const fields = typeof given === 'function' ? (given(last) as object) : given;
      const [{ answer, described }] = await Promise.all([
        describeCall(daemon, path, fields),
        path.endsWith('/learn') && daemon.teach('/fader'),
      ]);
      const body = typeof given === 'function' ? 'from the answer before' : JSON.stringify(given);
      scenes[title][given ? `POST ${path} ${body}` : `GET ${path}`] = described;
      last = answer;
    }
  }
  return scenes;
}

export async function probeCommandScenes(root: string): Promise<JsonObject> {
  const { user, daemon } = await launchWithStandIns(root);
  const output: JsonObject = {};
  let id = '';
  const fill = (word: string) => (word === 'ID' ? id : word.endsWith('.json') ? join(user.home, word) : word);
  for (const line of Object.values(COMMAND_SCENES).flat()) {
    const run = await daemon.cli(...line.split(' ').map(fill), '--json');
    output[line] = describeRun(run);
    id = (JSON.parse(run.stdout) as { id?: string }).id ?? '';
  }
  return output;
}
