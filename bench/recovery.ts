/** How soon the sound is back after the server has died, and how soon the daemon ends. */

import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { logs, SCRATCH, start, startJack, startSallen, stop } from './rig.js';
import { median, type Row } from './table.js';

const RESTARTS = 20;
const PIPEWIRE_ENV = { XDG_RUNTIME_DIR: SCRATCH, XDG_CONFIG_HOME: SCRATCH, JACK_DEFAULT_SERVER: undefined };
const CARD = 'node.description=card audio.position=[FL FR]';
/** The server makes this card as it starts, so no session manager's time is counted. */
const PIPEWIRE_CONFIG = `context.objects = [
  { factory=adapter args={ ${CARD} node.name=card-Input media.class=Audio/Sink
    factory.name=support.null-audio-sink priority.driver=30000 } }
  { factory=adapter args={ ${CARD} node.name=card-Output media.class=Audio/Source node.driver=false
    factory.name=audiotestsrc library.name=audiotestsrc/libspa-audiotestsrc node.param.Props={ live=false } } }
]`;
const FORMAT = '{ mediaType=audio mediaSubtype=raw format=F32P rate=48000 channels=2 position=[FL FR] }';

async function startPipeWire(): Promise<ChildProcess> {
  const [socket, config] = [join(SCRATCH, 'pipewire-0'), join(SCRATCH, 'pipewire/pipewire.conf.d/card.conf')];
  const options: SpawnOptions = { stdio: 'ignore', env: { ...process.env, ...PIPEWIRE_ENV } };
  rmSync(socket, { force: true });
  mkdirSync(dirname(config), { recursive: true });
  writeFileSync(config, PIPEWIRE_CONFIG);
  const server = start('pipewire', [], options);
  for (let tries = 0; !existsSync(socket); tries++) {
    if (tries === 1000) throw new Error('PipeWire did not start.');
    await sleep(10);
  }
  for (const direction of ['Input', 'Output']) {
    const ports = `{ direction=${direction} mode=dsp monitor=true format=${FORMAT} }`;
    await once(start('pw-cli', ['set-param', `card-${direction}`, 'PortConfig', ports], options), 'exit');
  }
  return server;
}

async function timeRestarts(
  name: string,
  startServer: () => Promise<ChildProcess>,
  flags: string[] = [],
  env: NodeJS.ProcessEnv = {},
): Promise<Row[]> {
  let server = await startServer();
  const { child } = await startSallen([], [], flags, env);
  const seconds: number[] = [];
  for (let restart = 0; restart < RESTARTS; restart++) {
    server.kill('SIGKILL');
    await Promise.all([once(server, 'exit'), logs(child, 'Waiting for audio')]);
    // So that the server comes back anywhere between two of the daemon's tries.
    await sleep(1000 * Math.random());
    const launchedMs = performance.now();
    const back = logs(child, 'Playing ').then(() => seconds.push((performance.now() - launchedMs) / 1000));
    server = await startServer();
    await back;
  }
  const askedMs = performance.now();
  await stop(child);
  const endSeconds = (performance.now() - askedMs) / 1000;
  await stop(server);
  return [
    {
      measure: `From ${name}'s relaunch to sound, median of ${RESTARTS}`,
      result: `${median(seconds).toFixed(2)} s (worst ${Math.max(...seconds).toFixed(2)})`,
    },
    {
      measure: `From SIGTERM to the end of the process, under ${name}`,
      result: `${endSeconds.toFixed(2)} s`,
    },
  ];
}

export async function recovery(): Promise<Row[]> {
  return [
    ...(await timeRestarts('JACK', startJack)),
    ...(await timeRestarts('PipeWire', startPipeWire, ['--device', 'card'], PIPEWIRE_ENV)),
  ];
}
