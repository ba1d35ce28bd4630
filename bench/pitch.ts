/** The tracker beside aubio's, on a folder of recordings. docs/reference/pitch.md has the method. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BLOCK, Part } from '../test/support/probe.js';
import { inProject, RATE, run, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const SONIC_PI = '/usr/share/sonic-pi/samples';
const HOP = 2 * BLOCK;
const ROUNDS = 5;
const RIGHT_CENTS = 50;
/** A note counts from this long after its onset, and is locked once it has been right for this long. */
const GRACE_MS = 50;
/** aubio gets the shortest window, of a power of two, that holds two cycles of the lowest note. */
const INSTRUMENTS = { guitar: { follow: 1, window: 2048 }, bass: { follow: 2, window: 4096 } };
const [AUBIO, INPUT, OUTPUT] = ['aubio', 'in.f32', 'out.f32'].map((name) => join(SCRATCH, name));

type InstrumentName = keyof typeof INSTRUMENTS;
type Note = [onsetSeconds: number, endSeconds: number, hz: number];

interface Track {
  /** After each hop. */
  pitches: Float32Array;
  cpuNs: number;
}

interface Score {
  rightPercent: number;
  lockMs: number;
}

function readFloats(path: string): Float32Array {
  return new Float32Array(new Uint8Array(readFileSync(path)).buffer);
}

function bySallen(samples: Float32Array, instrument: InstrumentName): Track {
  const follower = new Part('follower', { follow: INSTRUMENTS[instrument].follow }, {}, 'bench');
  const pitches = new Float32Array(Math.floor(samples.length / HOP));
  const start = process.cpuUsage();
  for (let at = 0; at < pitches.length * HOP; at += BLOCK) {
    for (let i = 0; i < BLOCK; i++) follower.dry[2 * i] = samples[at + i];
    follower.insides.runPart(BLOCK, true);
    pitches[Math.floor(at / HOP)] = follower.state('pitchHz');
  }
  const { user, system } = process.cpuUsage(start);
  return { pitches, cpuNs: 1000 * (user + system) };
}

/** Of the recording in INPUT. */
async function byAubio(method: string, instrument: InstrumentName): Promise<Track> {
  const sizes = [INSTRUMENTS[instrument].window, HOP, RATE].map(String);
  const cpuNs = Number(await run(AUBIO, method, ...sizes, INPUT, OUTPUT));
  return { pitches: readFloats(OUTPUT), cpuNs };
}

function score({ pitches }: Track, notes: Note[]): Score {
  const verdicts = notes.map(([onset, end, hz]) =>
    Array.from({ length: Math.round(1000 * (end - onset)) }, (_, ms) => {
      const heard = pitches[Math.max(0, Math.floor(((onset + ms / 1000) * RATE) / HOP) - 1)];
      return Math.abs(1200 * Math.log2(heard / hz)) <= RIGHT_CENTS ? 'y' : 'n';
    }).join(''),
  );
  const counted = verdicts.map((verdict) => verdict.slice(GRACE_MS)).join('');
  const locks = verdicts.map((verdict) => (verdict + 'y'.repeat(GRACE_MS)).indexOf('y'.repeat(GRACE_MS)));
  return { rightPercent: (100 * counted.replaceAll('n', '').length) / counted.length, lockMs: median(locks) };
}

function compare(name: string, ours: Score, theirs: Score[]): Row[] {
  const rightPercent = Math.max(...theirs.map((each) => each.rightPercent));
  const lockMs = Math.min(...theirs.map((each) => each.lockMs));
  return [
    {
      measure: `${name}: right, against the better of aubio's`,
      result: `${ours.rightPercent.toFixed(1)} %`,
      target: `≥ ${rightPercent.toFixed(1)} %`,
      met: ours.rightPercent >= rightPercent,
    },
    atMost('… time to lock, against the faster', ours.lockMs, lockMs, ' ms'),
  ];
}

/** A recording is of a bass if its name begins so, and is scored if a CSV of its notes lies beside it. */
function recordingsIn(folder: string | undefined): string[] {
  const wanted = folder === undefined ? /^(guit|bass)_/ : /\.(wav|flac)$/i;
  const where = folder ?? SONIC_PI;
  const names = existsSync(where) ? readdirSync(where).filter((name) => wanted.test(name)) : [];
  if (names.length === 0) throw new Error(`${where} has no WAV or FLAC files. Name a folder that has.`);
  return names.sort().map((name) => join(where, name));
}

export async function pitchTracking(folder?: string): Promise<Row[]> {
  const recordings = recordingsIn(folder);
  await run('cc', '-O2', inProject('bench/aubio.c'), '-o', AUBIO, '-laubio');
  const rows: Row[] = [];
  const costs = new Map<InstrumentName, { oursNs: number; theirsNs: number; frames: number }>();
  for (const path of recordings) {
    const instrument = basename(path).startsWith('bass') ? 'bass' : 'guitar';
    await run('sox', path, '-t', 'f32', '-r', `${RATE}`, INPUT, 'remix', '1');
    const samples = readFloats(INPUT);
    const [ours, theirs]: Track[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(bySallen(samples, instrument));
      theirs.push(await byAubio('yinfft', instrument));
    }
    const cost = costs.get(instrument) ?? { oursNs: 0, theirsNs: 0, frames: 0 };
    cost.oursNs += median(ours.map(({ cpuNs }) => cpuNs));
    cost.theirsNs += median(theirs.map(({ cpuNs }) => cpuNs));
    cost.frames += samples.length;
    costs.set(instrument, cost);

    const csv = path.replace(/\.\w+$/, '.csv');
    if (!existsSync(csv)) continue;
    const lines = readFileSync(csv, 'utf8').trim().split('\n').slice(1);
    const notes = lines.map((line) => line.split(',').map(Number) as Note);
    const rivals = [theirs[0], await byAubio('yinfast', instrument)].map((track) => score(track, notes));
    rows.push(...compare(basename(csv, '.csv'), score(ours[0], notes), rivals));
  }
  for (const [instrument, { oursNs, theirsNs, frames }] of costs) {
    const detail = `${(oursNs / frames).toFixed(0)} ns a frame against ${(theirsNs / frames).toFixed(0)}`;
    rows.push(atMost(`Tracking a ${instrument} against aubio's yinfft`, oursNs / theirsNs, 1, '×', detail));
  }
  return rows;
}
