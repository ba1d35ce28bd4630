/** The routes and commands that need a sound server: the choice of a device, the tuner and the trim. */

import { startJack } from '../../support/jack.js';
import { RATE, sine } from '../../support/signals.js';
import { until } from '../../support/until.js';
import { createUser, launch, type Daemon } from '../build.js';
import type { JsonObject } from '../compare.js';
import { shapeOf } from '../shape.js';
import { describeRun } from './answers.js';
import { describeCall } from './scenes.js';

const AUDIO_CALLS: [path: string, fields?: object][] = [
  ['/api/audio'],
  ['/api/audio/choose', { device: 'system', input: 1, frames: 256, periods: 3, rate: 48_000 }],
  ['/api/audio/reset', {}],
];
const AUDIO_COMMANDS = ['audio', 'audio --input 1', 'audio --reset'];
const [TUNER, TRIM_START, TRIM_MEASURE] = ['/api/tuner', '/api/trim/start', '/api/trim/measure'];

export const LISTENING_PATHS = [...AUDIO_CALLS.map(([path]) => path), TUNER, TRIM_START, TRIM_MEASURE];

/** Some fields are null between two notes, so this asks until they all have a value. */
async function askWhileHeard(daemon: Daemon): Promise<JsonObject> {
  await daemon.call('/api/parameters', { tuner: 'on', follow: 'guitar' });
  const tuner = await until(async () => {
    const { answer, described } = await describeCall(daemon, TUNER);
    return answer.tuner === null ? undefined : described;
  });
  const tunerRun = await until(async () => {
    const run = await daemon.cli('tuner', '--json');
    return (JSON.parse(run.stdout) as JsonObject).tuner === null ? undefined : describeRun(run);
  });
  const start = await describeCall(daemon, TRIM_START, {});
  // These join the measurement that has started.
  const [measure, trimRun, status] = await Promise.all([
    describeCall(daemon, TRIM_MEASURE, {}),
    daemon.cli('trim', '--json'),
    until(async () => {
      const { pitch, tuner: reading, trimming } = await daemon.call('/api/status');
      const isWhole = pitch && reading && typeof (trimming as JsonObject | null)?.peakDb === 'number';
      return isWhole ? shapeOf({ pitch, tuner: reading, trimming }) : undefined;
    }),
  ]);
  return {
    [`GET ${TUNER}`]: tuner,
    [`POST ${TRIM_START}`]: start.described,
    [`POST ${TRIM_MEASURE}`]: measure.described,
    'GET /api/status': status,
    tuner: tunerRun,
    trim: describeRun(trimRun),
  };
}

export async function probeListening(root: string): Promise<JsonObject> {
  const jack = await startJack();
  const user = createUser(root, {}, jack.env);
  // JACK keeps its own buffer, so buffers are offered only while it does not play.
  const waiting = await launch(user);
  const { buffers } = await waiting.call('/api/audio');
  await waiting.stop();

  const daemon = await launch(user, ['--device', 'system']);
  await until(async () => (await daemon.status()).audio.state === 'running');
  const output: JsonObject = { 'GET /api/audio, while waiting': shapeOf({ buffers }) };
  for (const [path, fields] of AUDIO_CALLS)
    output[`${fields ? 'POST' : 'GET'} ${path}`] = (await describeCall(daemon, path, fields)).described;
  for (const line of AUDIO_COMMANDS)
    output[line] = describeRun(await daemon.cli(...line.split(' '), '--json'));

  let isAsking = true;
  const playing = (async () => {
    while (isAsking) await jack.play(sine(220, 2 * RATE, 0.25));
  })();
  const [heard] = await Promise.all([askWhileHeard(daemon).finally(() => (isAsking = false)), playing]);
  await daemon.stop();
  return { ...output, ...heard };
}
