/** How soon the sound is back after the server has died, and how soon the daemon ends. */

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { logs, startJack, startSallen, stop } from './rig.js';
import { median, type Row } from './table.js';

const RESTARTS = 20;

export async function recovery(): Promise<Row[]> {
  let server = await startJack();
  const { child } = await startSallen([]);
  const seconds: number[] = [];
  for (let restart = 0; restart < RESTARTS; restart++) {
    server.kill('SIGKILL');
    await Promise.all([once(server, 'exit'), logs(child, 'Waiting for audio')]);
    // So that the server comes back anywhere between two of the daemon's tries.
    await sleep(1000 * Math.random());
    const launchedMs = performance.now();
    const back = logs(child, 'Playing ').then(() => seconds.push((performance.now() - launchedMs) / 1000));
    server = await startJack();
    await back;
  }
  const askedMs = performance.now();
  await stop(child);
  const endSeconds = (performance.now() - askedMs) / 1000;
  await stop(server);
  return [
    {
      measure: `From JACK's relaunch to sound, median of ${RESTARTS}`,
      result: `${median(seconds).toFixed(2)} s (worst ${Math.max(...seconds).toFixed(2)})`,
    },
    { measure: 'From SIGTERM to the end of the process', result: `${endSeconds.toFixed(2)} s` },
  ];
}
