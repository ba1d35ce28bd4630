/** Plays with every feature, while V8 traces its collections. */

import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { Status } from '../src/control/pedal/status.js';
import { FACTORY_PRESETS } from '../src/control/presets/factory.js';
import { PARAMETERS } from '../src/dsp/parameters/table.js';
import { type Message, turnKnobs } from './knobs.js';
import { port, probe, RATE, residentMb, run, SALLEN_PORTS, start, startSallen, stop } from './rig.js';
import { atMost, median, type Row } from './table.js';

const SPELL_SECONDS = 30;
/** While frames are counted, these hold still, so that the probe's counter comes through. */
const COUNTING = { bypass: 1, mute: 0, tuner: 0 };

function pick<T>(items: readonly T[]): T {
  return items[Math.floor(items.length * Math.random())];
}

function anyOsc(count: number, counting: boolean): Message {
  if (count % 400 === 0) return ['/sallen/preset', pick(FACTORY_PRESETS).number];
  if (count % 50 === 0) return ['/sallen/note', 30 + 50 * Math.random()];
  if (count % 101 === 0) return ['/sallen/tap', 1];
  const { name } = pick(PARAMETERS.filter((parameter) => !(counting && parameter.name in COUNTING)));
  return [`/sallen/${name.replace('.', '/')}/norm`, Math.random()];
}

/** A panel that shows the spectrum. Returns how many it has been sent so far. */
async function openPanel(httpPort: number): Promise<{ socket: WebSocket; spectra(): number }> {
  const socket = new WebSocket(`ws://127.0.0.1:${httpPort}/api/live`);
  let spectra = 0;
  socket.on('message', (data: Buffer) => (spectra += Number(data.toString().startsWith('{"spectrum":{'))));
  await once(socket, 'open');
  socket.send('{"spectrum":true}');
  return { socket, spectra: () => spectra };
}

function memoryRows(resident: number[], sallen: ChildProcess, plainClient: ChildProcess): Row[] {
  const fifth = Math.ceil(resident.length / 5);
  const fifths = [0, 1, 2, 3, 4].map((n) => median(resident.slice(n * fifth, (n + 1) * fifth)).toFixed(0));
  const beside = `jack_metro ${residentMb(plainClient).total.toFixed(0)}`;
  return [
    atMost(
      "Resident memory without JACK's, peak",
      Math.max(...resident),
      120,
      ' MB',
      `by fifths of the run: ${fifths.join(', ')}`,
    ),
    atMost("… with JACK's shared memory", residentMb(sallen).total, 120, ' MB', beside),
  ];
}

export async function soak(minutes: number): Promise<Row[]> {
  const midi = ['--import', new URL('play-midi.js', import.meta.url).href];
  const { child, oscPort, httpPort } = await startSallen([], ['--trace-gc', ...midi]);
  const api = (path: string, fields?: object): Promise<Status> =>
    fetch(
      `http://127.0.0.1:${httpPort}/api/${path}`,
      fields && { method: 'POST', body: JSON.stringify(fields) },
    ).then((response) => response.json() as Promise<Status>);
  let trace = '';
  child.stdout?.on('data', (text: Buffer) => (trace += text.toString()));
  const metronome = start('jack_metro', ['-b', '120', '-D', '300', '-f', '196', '-A', '0.9']);
  await run('jack_connect', await port(/^metro:/), 'sallen:in_1');
  trace = '';

  let counting = false;
  const rest = turnKnobs(oscPort, 200, (count) => anyOsc(count, counting));
  const panel = await openPanel(httpPort);
  const resident: number[] = [];
  const origins = new Set<string | undefined>();
  const watch = async (): Promise<void> => {
    for (let second = 0; second < SPELL_SECONDS; second++) {
      await sleep(1000);
      origins.add((await api('status')).lastMessage?.origin.split(':')[0]);
      const { total, shared } = residentMb(child);
      resident.push(total - shared);
    }
    child.kill('SIGHUP');
  };
  let lostFrames = 0;
  for (let minute = 0; minute < minutes; minute++) {
    counting = false;
    await watch();
    counting = true;
    const counted = sleep(1000).then(async () => {
      await api('parameters', COUNTING);
      return probe(SPELL_SECONDS - 2, ...SALLEN_PORTS);
    });
    lostFrames += (await Promise.all([counted, watch()]))[0].wrongFrames;
  }
  rest();
  panel.socket.close();
  if (panel.spectra() === 0 || !origins.has('midi')) throw new Error('The spectrum or MIDI did not run.');

  // Each line names its thread, and the main one collects all the time.
  const threads = trace.match(/^\[\d+:\w+\]/gm) ?? [];
  const counts = [...new Set(threads)].map((thread) => threads.filter((each) => each === thread).length);
  if (counts.length === 0) throw new Error('No collection was traced.');
  const collections = threads.length - Math.max(...counts);
  const countedMillions = (Math.ceil(minutes) * (SPELL_SECONDS - 2) * RATE) / 1e6;
  const rows = [
    atMost(`Collections on the audio thread in ${Math.ceil(minutes)} min`, collections, 0, ''),
    atMost('Frames lost', lostFrames, 0, '', `of about ${countedMillions.toFixed(1)} million counted`),
    ...memoryRows(resident, child, metronome),
  ];
  await stop(metronome, child);
  return rows;
}
