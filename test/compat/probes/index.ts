import type { JsonObject } from '../compare.js';
import { probeOutput, probePlaying, probeRoutes } from './answers.js';
import { probeCommands } from './commands.js';
import { probeDefaultMap, probeOsc, probeParameters, probePresets } from './controls.js';
import { probeFeedback } from './feedback.js';
import { probeFullState, probeWithoutState, probeWithState } from './stored.js';

type Probe = (root: string, folder: string) => Promise<JsonObject>;

/** Each describes the build in `root`. Its result is recorded as NAME.json in a release's folder. */
export const INTERFACE_PROBES = {
  commands: probeCommands,
  'command-output': probeOutput,
  routes: probeRoutes,
  playing: probePlaying,
  parameters: probeParameters,
  osc: probeOsc,
  feedback: probeFeedback,
  'default-map': probeDefaultMap,
  presets: probePresets,
} satisfies Record<string, (root: string) => Promise<JsonObject>>;

/** These also open the user's files in `folder`. */
export const STORED_PROBES = {
  'opened-without-state': probeWithoutState,
  'opened-with-state': probeWithState,
  'opened-full-state': probeFullState,
} satisfies Record<string, Probe>;

/** A probe's result as its file would hold it, without the keys that are undefined. */
export async function observe(probe: Probe, root: string, folder = ''): Promise<JsonObject> {
  return JSON.parse(JSON.stringify(await probe(root, folder))) as JsonObject;
}
