/** Delay and turnaround under JACK, beside jack_thru and Pure Data. */

import type { ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sweepFilter, turnKnobs } from './knobs.js';
import {
  FRAMES,
  inProject,
  port,
  probe,
  type Probed,
  RATE,
  type Sallen,
  SALLEN_PORTS,
  start,
  startSallen,
  stop,
} from './rig.js';
import { atMost, median, type Row } from './table.js';

/** The clients take turns, so that a slow spell of the host falls on all of them. */
const ROUNDS = 5;
const SECONDS = 3;
const KNOB_RATE = 200;
/** Its name is longer since Debian 13. */
const THRU = existsSync('/usr/bin/jack_thru_client') ? 'jack_thru_client' : 'jack_thru';

type Results = Record<string, Probed[]>;

async function probePeer(child: ChildProcess, name: string): Promise<Probed> {
  const ports = [await port(new RegExp(`^${name}:in`)), await port(new RegExp(`^${name}:out`))];
  try {
    return await probe(SECONDS, ...ports);
  } finally {
    await stop(child);
  }
}

function pureData(...flags: string[]): Promise<Probed> {
  const audio = ['-jack', '-r', `${RATE}`, '-channels', '2', '-send', 'pd dsp 1', ...flags];
  const child = start('pd', ['-nogui', '-noprefs', '-nomidi', ...audio, inProject('bench/thru.pd')]);
  return probePeer(child, 'pure_data');
}

async function probeSallen(
  { child, oscPort }: Sallen,
  knobRate: number,
  disturbance = 'none',
): Promise<Probed> {
  const rest = turnKnobs(oscPort, knobRate, sweepFilter);
  child.stdin?.write(disturbance);
  return probe(SECONDS, ...SALLEN_PORTS).finally(rest);
}

/** Bypassed, the probe's counter comes back exactly, while the filter does all its work behind it. */
function startBypassed(): Promise<Sallen> {
  return startSallen(['bypass=on'], ['--import', new URL('disturb.js', import.meta.url).href]);
}

async function probeAll(): Promise<Results> {
  const results: Results = {};
  const note = (name: string, probed: Probed): number => (results[name] ??= []).push(probed);
  for (let round = 0; round < ROUNDS; round++) {
    note('thru', await probePeer(start(THRU, []), THRU));
    const sallen = await startBypassed();
    note('sallen', await probeSallen(sallen, KNOB_RATE));
    note('flood', await probeSallen(sallen, 5000));
    note('churn', await probeSallen(sallen, KNOB_RATE, 'churn'));
    note('block', await probeSallen(sallen, KNOB_RATE, 'block'));
    sallen.child.stdin?.write('none');
    await stop(sallen.child);
    note('callback', await pureData('-callback'));
  }
  note('pd', await pureData());
  return results;
}

async function delayAfterFreezes(): Promise<number> {
  const sallen = await startBypassed();
  for (const signal of Array.from({ length: 10 }, () => ['SIGSTOP', 'SIGCONT'] as const).flat()) {
    sallen.child.kill(signal);
    await sleep(50);
  }
  const { delayFrames } = await probeSallen(sallen, KNOB_RATE);
  await stop(sallen.child);
  return delayFrames;
}

export async function turnaround(): Promise<Row[]> {
  const busy = Array.from({ length: 4 }, () => start('sh', ['-c', 'while :; do :; done']));
  const results = await probeAll().finally(() => stop(...busy));
  const typical = (name: string, figure: keyof Probed): number =>
    median(results[name].map((each) => each[figure]));
  const worst = (figure: keyof Probed, ...names: string[]): number =>
    Math.max(...names.flatMap((name) => results[name].map((each) => each[figure])));
  const ratio = (measure: string, name: string, base: string, figure: keyof Probed, ceiling: number): Row => {
    const [ours, theirs] = [typical(name, figure), typical(base, figure)];
    return atMost(measure, ours / theirs, ceiling, '×', `${ours} µs against ${theirs}`);
  };
  const ours = ['sallen', 'flood', 'churn', 'block'];
  const peers = `jack_thru ${typical('thru', 'delayFrames')}, Pure Data ${typical('pd', 'delayFrames')}, with -callback ${typical('callback', 'delayFrames')}`;
  return [
    atMost('Frames added under JACK', worst('delayFrames', ...ours), 0, '', peers),
    atMost('… after ten freezes of 50 ms', await delayAfterFreezes(), 0, ''),
    ratio('Turnaround p50, against jack_thru', 'sallen', 'thru', 'p50', 2.5),
    ratio('Turnaround p99, against jack_thru', 'sallen', 'thru', 'p99', 3),
    {
      measure: 'Pure Data -callback, p50 / p99',
      result: `${typical('callback', 'p50')} / ${typical('callback', 'p99')} µs`,
    },
    ratio('p99 at 5,000 messages a second, against quiet', 'flood', 'sallen', 'p99', 1.5),
    ratio('p99 while the main thread churns its heap', 'churn', 'sallen', 'p99', 1.5),
    ratio('p99 while the main thread blocks', 'block', 'sallen', 'p99', 1.5),
    {
      measure: 'Longest period: quiet, flood, churn, block',
      result: `${ours.map((name) => worst('max', name)).join(', ')} µs (jack_thru ${worst('max', 'thru')})`,
    },
    { measure: 'Frames lost in all of these', result: `${worst('wrongFrames', ...ours)}` },
  ];
}

export async function response(): Promise<Row[]> {
  const launches: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const startMs = performance.now();
    const { child } = await startSallen([]);
    launches.push((performance.now() - startMs) / 1000);
    await stop(child);
  }
  const sallen = await startSallen(['mix=0', 'smoothing=1']);
  const { p50, p99 } = await probe(15, ...SALLEN_PORTS, `${sallen.oscPort}`);
  await stop(sallen.child);
  const ceilingMs = Number(((1000 * FRAMES) / RATE + 1).toFixed(2));
  return [
    atMost(
      'OSC packet to first changed sample, median',
      p50 / 1000,
      ceilingMs,
      ' ms',
      `p99 ${(p99 / 1000).toFixed(1)}`,
    ),
    atMost('Launch to sound', median(launches), 1, ' s'),
  ];
}
