/** Plays with every feature, while V8 traces its collections and deoptimisations. */

import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { PARAMETERS } from '../src/dsp/parameters/table.js';
import { type Message, turnKnobs } from './knobs.js';
import { port, residentMb, run, start, startSallen, stop } from './rig.js';
import { atMost, median, type Row } from './table.js';

/** The main thread runs none of these files. */
const AUDIO_DEOPT =
  /deoptimize at .*\/dist\/(dsp\/(?!scale|knobs|parameters|targets)|daemon\/audio\/(player|worker))/g;

function anything(count: number): Message {
  if (count % 400 === 0) return ['/sallen/preset', 1 + Math.floor(8 * Math.random())];
  if (count % 50 === 0) return ['/sallen/note', 30 + 50 * Math.random()];
  if (count % 101 === 0) return ['/sallen/tap', 1];
  const { name } = PARAMETERS[Math.floor(PARAMETERS.length * Math.random())];
  return [`/sallen/${name.replace('.', '/')}/norm`, Math.random()];
}

export async function soak(minutes: number): Promise<Row[]> {
  const { child, oscPort, httpPort } = await startSallen([], ['--trace-gc', '--trace-deopt-verbose']);
  let trace = '';
  child.stdout?.on('data', (text: Buffer) => (trace += text.toString()));
  const metronome = start('jack_metro', ['-b', '200', '-D', '100', '-A', '0.9']);
  await run('jack_connect', await port(/^metro:/), 'sallen:in_0');
  // The Worker's last act before it plays is the first collection that anyone asks for.
  const isolate = /^\[\d+:(\w+)\].*\) (runtime|testing)/m.exec(trace)?.[1];
  if (!isolate) throw new Error(`The audio thread is not in the trace:\n${trace}`);
  trace = '';

  const rest = turnKnobs(oscPort, 200, anything);
  const panel = new WebSocket(`ws://127.0.0.1:${httpPort}/api/live`);
  const resident: number[] = [];
  for (let second = 0; second < 60 * minutes; second++) {
    await sleep(1000);
    await (await fetch(`http://127.0.0.1:${httpPort}/api/status`)).text();
    if (second % 30 === 29) child.kill('SIGHUP');
    const { total, shared } = residentMb(child);
    resident.push(total - shared);
  }
  rest();
  panel.close();
  const collections = trace.split('\n').filter((line) => line.includes(`:${isolate}]`)).length;
  const deoptimisations = trace.match(AUDIO_DEOPT)?.length ?? 0;
  const [{ total }, plainClient] = [residentMb(child), residentMb(metronome)];
  await stop(metronome, child);

  const fifth = Math.ceil(resident.length / 5);
  const fifths = [0, 1, 2, 3, 4].map((n) => median(resident.slice(n * fifth, (n + 1) * fifth)).toFixed(0));
  return [
    atMost(`Collections on the audio thread in ${minutes} min`, collections, 0, ''),
    atMost('Deoptimisations there', deoptimisations, 0, ''),
    atMost(
      "Resident memory without JACK's, peak",
      Math.max(...resident),
      120,
      ' MB',
      `by fifths of the run: ${fifths.join(', ')}`,
    ),
    atMost("… with JACK's shared memory", total, 120, ' MB', `jack_metro ${plainClient.total.toFixed(0)}`),
  ];
}
