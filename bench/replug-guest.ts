/** The half of replug.ts that runs in the virtual machine. It prints `Times` as JSON. */

import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Status } from '../src/control/pedal/status.js';
import { logs, run, startSallen, stop } from './rig.js';

export interface Times {
  midiSeconds: number[];
  audioSeconds: number[];
}

const REPLUGS = 20;
const CABLE = '/dev/snd/midiC0D0';
/** Light enough for an emulated processor. */
const CARD = ['--device', 'Loopback', '--rate', '8000', '--frames', '512', '--periods', '4'];

const { child, httpPort } = await startSallen([], [], CARD);

async function cutoff(): Promise<number> {
  const response = await fetch(`http://127.0.0.1:${httpPort}/api/status`);
  return ((await response.json()) as Status).parameters.cutoff;
}

/** Sends `value` on the cutoff's controller until the knob has left `before`. */
async function knobMoves(before: number, value: number): Promise<void> {
  do {
    if (existsSync(CABLE)) writeFileSync(CABLE, Buffer.of(0xb0, 74, value), { flag: 'r+' });
    await sleep(20);
  } while ((await cutoff()) === before);
}

async function secondsAfterReplug(card: string, isBack: () => Promise<void>): Promise<number> {
  await run('unplug', card);
  // So that the card comes back anywhere between two of the daemon's looks.
  await sleep(1000 + 1000 * Math.random());
  await run('replug', card);
  const pluggedMs = performance.now();
  await isBack();
  return (performance.now() - pluggedMs) / 1000;
}

const times: Times = { midiSeconds: [], audioSeconds: [] };
for (let turn = 0; turn < REPLUGS; turn++) {
  const before = await cutoff();
  times.midiSeconds.push(await secondsAfterReplug('midi', () => knobMoves(before, 20 + turn)));
  times.audioSeconds.push(await secondsAfterReplug('audio', () => logs(child, 'Playing ')));
}
await stop(child);
console.log(JSON.stringify(times));
