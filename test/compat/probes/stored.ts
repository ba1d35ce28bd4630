/** What a build makes of the configuration and the stored files that a release left in its folder. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createUser, FROM_ELSEWHERE, launch, type Daemon, type Status } from '../build.js';
import { keyed, type JsonObject } from '../compare.js';

/** A mapping that gains one of these does something else, so each is held even where it is absent. */
const MAPPING_KEYS =
  'from to hold source device socket channel argument travel range mode steps takeover guessed'.split(' ');

/** A factory preset's description is ours to reword. */
function listPresets({ presets }: Status): JsonObject {
  return keyed(presets, ({ number, name, source, description }) => [
    number,
    { name, source, description: source === 'factory' ? undefined : description },
  ]);
}

async function describeStart(daemon: Daemon): Promise<JsonObject> {
  const status = await daemon.status();
  const { parameters, preset, sweep, setlist, setlists } = status;
  const mappings = status.mappings
    .filter(({ source }) => source !== 'default')
    .map((mapping) => keyed(MAPPING_KEYS, (key) => [key, mapping[key] ?? null]));
  const footswitches = status.keys.devices.map(({ name, chosen }) => ({ name, chosen }));
  const { settings } = await daemon.call<{ settings: Record<string, JsonObject> }>('/api/audio');
  const audio = keyed(Object.entries(settings), ([name, { value, chosen }]) => [name, { value, chosen }]);
  const presets = listPresets(status);
  return { parameters, preset, presets, mappings, sweep, setlist, setlists, footswitches, audio };
}

/** The settings in force for MIDI, keys, LEDs and OSC, which only a backup shows. */
async function describeTables(daemon: Daemon): Promise<JsonObject> {
  const { midi, keys, led, osc } = (await daemon.call('/api/backup')).configuration as JsonObject;
  return { midi, keys, led, osc };
}

async function describeUse(daemon: Daemon): Promise<JsonObject> {
  const { presets, mappings } = await daemon.status();
  const [recalled, sweeps, played]: JsonObject[] = [{}, {}, {}];
  for (const { number } of presets.filter(({ source }) => source !== 'factory')) {
    await daemon.call('/api/presets/recall', { name: number });
    ({ parameters: recalled[number], sweep: sweeps[number] } = await daemon.status());
  }
  for (const { from, to } of mappings.filter(({ from }) => from.startsWith('/'))) {
    await daemon.osc.play(from, 0.625, 0.625);
    const { parameters, preset } = await daemon.status();
    played[from] = parameters[to] ?? preset?.name;
  }
  return { recalled, sweeps, played };
}

export async function probeWithoutState(root: string, folder: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root, { config: join(folder, 'sallen.toml') }));
  const [start, tables] = [await describeStart(daemon), await describeTables(daemon)];
  return { ...start, tables, ...(await describeUse(daemon)) };
}

/** The second start reads what this build wrote, so a migration that loses something shows. */
export async function probeWithState(root: string, folder: string): Promise<JsonObject> {
  const files = { config: join(folder, 'sallen.toml'), state: join(folder, 'state.json') };
  const user = createUser(root, files);
  const first = await launch(user);
  const firstStart = await describeStart(first);
  const { number: nextNumber } = await first.call('/api/presets/save', { name: 'after the upgrade' });
  await first.stop();
  const second = await launch(user);
  return {
    firstStart,
    nextNumber,
    secondStart: await describeStart(second),
    ...(await describeUse(second)),
    configUntouched: readFileSync(user.configPath).equals(readFileSync(files.config)),
  };
}

/** With this many saved presets, a user's numbers reach past any that a factory preset might be given. */
export async function probeFullState(root: string, folder: string): Promise<JsonObject> {
  const files = { config: join(folder, 'sallen.toml'), state: join(folder, 'full-state.json') };
  const { presets } = await (await launch(createUser(root, files))).status();
  return keyed(presets, ({ number, name }) => [number, name]);
}

/** The knobs were saved after the large state, and count over it. */
export async function probeKnobs(root: string, folder: string): Promise<JsonObject> {
  const files = { config: join(folder, 'sallen.toml'), state: join(folder, 'full-state.json') };
  const user = createUser(root, { ...files, beside: join(folder, 'knobs.json') });
  const { parameters, preset } = await (await launch(user)).status();
  return { parameters, preset };
}

/** It names the entries of the configuration that do not count, by fingerprints that must go on matching. */
export async function probeRestoredState(root: string, folder: string): Promise<JsonObject> {
  const files = { config: join(folder, 'sallen.toml'), state: join(folder, 'restored-state.json') };
  const daemon = await launch(createUser(root, files));
  const { presets } = await daemon.status();
  // A list, unlike the presets by number, may not grow.
  const own = presets.filter(({ source }) => source !== 'factory').map(({ name }) => name);
  return { ...(await describeStart(daemon)), own, tables: await describeTables(daemon) };
}

export async function probeBackup(root: string, folder: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const { status } = await daemon.cli('restore', join(folder, 'backup.json'));
  const [start, tables] = [await describeStart(daemon), await describeTables(daemon)];
  return { status, ...start, tables, ...(await describeUse(daemon)) };
}

export async function probeSharedPreset(root: string, folder: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const { status } = await daemon.cli('preset', 'import', join(folder, 'preset.json'));
  return { status, presets: listPresets(await daemon.status()), ...(await describeUse(daemon)) };
}

/** A phone that has given the PIN is not asked again after an update, and one that has not stays out. */
export async function probeAccess(root: string, folder: string): Promise<JsonObject> {
  const path = join(folder, 'access.json');
  const { token } = JSON.parse(readFileSync(path, 'utf8')) as { token: string };
  const daemon = await launch(createUser(root, { beside: path }));
  const statusFor = async (headers: object) =>
    (await daemon.request('/api/status', undefined, { ...FROM_ELSEWHERE, ...headers })).status;
  return {
    pin: (await daemon.call('/api/pin')).pin,
    stranger: await statusFor({}),
    withToken: await statusFor({ authorization: `Bearer ${token}` }),
    withCookie: await statusFor({ cookie: `sallen-${new URL(daemon.url).port}=${token}` }),
  };
}

/** Without the cards, only the doctor shows them. Its words may change, so only each card's frames are looked for. */
export async function probeCards(root: string, folder: string): Promise<JsonObject> {
  const path = join(folder, 'cards.json');
  const { cards } = JSON.parse(readFileSync(path, 'utf8')) as { cards: { output: string; frames: number }[] };
  const daemon = await launch(createUser(root, { beside: path }));
  const { stdout } = await daemon.cli('doctor', '--json', '--no-load', '--osc-port', '0');
  const { findings } = JSON.parse(stdout) as { findings: { message: string }[] };
  return keyed(cards, ({ output, frames }) => [
    output,
    findings.some(({ message }) => message.includes(output) && message.includes(`${frames}`)),
  ]);
}
