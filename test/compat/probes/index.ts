import type { JsonObject } from '../compare.js';
import { CALLS, probeOutput, probePlaying, probeRoutes } from './answers.js';
import { probeCommands } from './commands.js';
import { probeDefaultMap, probeOsc, probeParameters, probePresets } from './controls.js';
import { probeFeedback } from './feedback.js';
import { LISTENING_PATHS, probeListening } from './listening.js';
import { probeCommandScenes, probeRouteScenes, ROUTE_SCENES } from './scenes.js';
import * as stored from './stored.js';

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
  'route-scenes': probeRouteScenes,
  'command-scenes': probeCommandScenes,
  listening: probeListening,
} satisfies Record<string, (root: string) => Promise<JsonObject>>;

/** These also open the user's files in `folder`. */
export const STORED_PROBES = {
  'opened-without-state': stored.probeWithoutState,
  'opened-with-state': stored.probeWithState,
  'opened-full-state': stored.probeFullState,
  'opened-knobs': stored.probeKnobs,
  'opened-restored-state': stored.probeRestoredState,
  'opened-backup': stored.probeBackup,
  'opened-preset': stored.probeSharedPreset,
  'opened-access': stored.probeAccess,
  'opened-cards': stored.probeCards,
} satisfies Record<string, Probe>;

export const PROBED_PATHS = [
  '/api/live',
  ...[...CALLS, ...Object.values(ROUTE_SCENES).flat()].map(([path]) => path),
  ...LISTENING_PATHS,
];

/** A probe's result as its file would hold it, without the keys that are undefined. */
export async function observe(probe: Probe, root: string, folder = ''): Promise<JsonObject> {
  return JSON.parse(JSON.stringify(await probe(root, folder))) as JsonObject;
}
