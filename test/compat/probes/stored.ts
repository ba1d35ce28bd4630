/** What a build makes of the configuration and the state that a release left in its folder. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createUser, launch, type Daemon, type Status } from '../build.js';
import { keyed, type JsonObject } from '../compare.js';

/** A mapping that gains one of these does something else, so each is held even where it is absent. */
const MAPPING_KEYS = 'from to source device channel argument travel range mode steps takeover'.split(' ');

/** A factory preset's description is ours to reword. */
function listPresets({ presets }: Status): JsonObject {
  return keyed(presets, ({ number, name, source, description }) => [
    number,
    { name, source, description: source === 'factory' ? undefined : description },
  ]);
}

function describeStart(status: Status): JsonObject {
  const mappings = status.mappings
    .filter(({ source }) => source !== 'default')
    .map((mapping) => keyed(MAPPING_KEYS, (key) => [key, mapping[key] ?? null]));
  return { parameters: status.parameters, preset: status.preset, presets: listPresets(status), mappings };
}

async function describeUse(daemon: Daemon, { presets, mappings }: Status): Promise<JsonObject> {
  const [recalled, played]: JsonObject[] = [{}, {}];
  for (const { number } of presets.filter(({ source }) => source !== 'factory')) {
    await daemon.call('/api/presets/recall', { name: number });
    recalled[number] = await daemon.parameters();
  }
  for (const { from, to } of mappings.filter(({ from }) => from.startsWith('/'))) {
    await daemon.osc.play(from, 0.625, 0.625);
    const { parameters, preset } = await daemon.status();
    played[from] = parameters[to] ?? preset?.name;
  }
  return { recalled, played };
}

export async function probeWithoutState(root: string, folder: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root, { config: join(folder, 'sallen.toml') }));
  const status = await daemon.status();
  return { ...describeStart(status), ...(await describeUse(daemon, status)) };
}

/** The second start reads what this build wrote, so a migration that loses something shows. */
export async function probeWithState(root: string, folder: string): Promise<JsonObject> {
  const files = { config: join(folder, 'sallen.toml'), state: join(folder, 'state.json') };
  const user = createUser(root, files);
  const first = await launch(user);
  const firstStart = describeStart(await first.status());
  const { number: nextNumber } = await first.call('/api/presets/save', { name: 'after the upgrade' });
  await first.stop();
  const second = await launch(user);
  const status = await second.status();
  return {
    firstStart,
    nextNumber,
    secondStart: describeStart(status),
    ...(await describeUse(second, status)),
    configUntouched: readFileSync(user.configPath).equals(readFileSync(files.config)),
  };
}

/** With this many saved presets, a user's numbers reach past any that a factory preset might be given. */
export async function probeFullState(root: string, folder: string): Promise<JsonObject> {
  const files = { config: join(folder, 'sallen.toml'), state: join(folder, 'full-state.json') };
  const { presets } = await (await launch(createUser(root, files))).status();
  return keyed(presets, ({ number, name }) => [number, name]);
}
