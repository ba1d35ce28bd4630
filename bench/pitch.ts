/** The tracker and the onsets beside aubio's, on a folder of recordings. docs/reference/pitch.md has the method. */

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BLOCK, Part } from '../test/support/probe.js';
import { hammerOns, type Line, type Note, sixteenths } from './lines.js';
import { inProject, RATE, run, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const SONIC_PI = '/usr/share/sonic-pi/samples';
const HOP = 2 * BLOCK;
const ROUNDS = 5;
const RIGHT_CENTS = 50;
/** A note counts from this long after its onset, and is locked once it has been right for this long. */
const GRACE_MS = 50;
/** aubio gets the shortest window, of a power of two, that holds two cycles of a low B. */
const INSTRUMENTS = { guitar: { follow: 1, window: 2048 }, bass: { follow: 2, window: 4096 } };
/** Fast lines have the notes from E1 or E2 up. */
const LINES_HZ = { guitar: [80, 900], bass: [40, 135] };
const ONSET_METHODS = ['energy', 'hfc', 'complex', 'phase', 'specdiff', 'kl', 'mkl', 'specflux'];
const ONSET_WINDOW = 1024;
const [AUBIO, INPUT, OUTPUT] = ['aubio', 'in.f32', 'out.f32'].map((name) => join(SCRATCH, name));

type InstrumentName = keyof typeof INSTRUMENTS;

interface Track {
  /** After each hop: a pitch, or a number above 0 for an onset. */
  values: Float32Array;
  cpuNs: number;
}

interface Score {
  rightPercent: number;
  lockMs: number;
}

function readFloats(path: string): Float32Array {
  return new Float32Array(new Uint8Array(readFileSync(path)).buffer);
}

function bySallen(samples: Float32Array, instrument: InstrumentName, what: 'pitchHz' | 'onsets'): Track {
  const follower = new Part('follower', { follow: INSTRUMENTS[instrument].follow }, {}, 'bench');
  const values = new Float32Array(Math.floor(samples.length / HOP));
  const start = process.cpuUsage();
  for (let at = 0; at < values.length * HOP; at += BLOCK) {
    for (let i = 0; i < BLOCK; i++) follower.dry[2 * i] = samples[at + i];
    follower.insides.runPart(BLOCK, true);
    values[Math.floor(at / HOP)] = follower.state(what);
  }
  const { user, system } = process.cpuUsage(start);
  const steps = what === 'onsets' ? values.map((count, n) => count - (values[n - 1] ?? 0)) : values;
  return { values: steps, cpuNs: 1000 * (user + system) };
}

async function byAubio(samples: Float32Array, what: string, method: string, window: number): Promise<Track> {
  writeFileSync(INPUT, samples);
  const cpuNs = Number(await run(AUBIO, what, method, ...[window, HOP, RATE].map(String), INPUT, OUTPUT));
  return { values: readFloats(OUTPUT), cpuNs };
}

function score({ values }: Track, notes: Note[]): Score {
  const verdicts = notes.map(([onset, end, hz]) =>
    Array.from({ length: Math.round(1000 * (end - onset)) }, (_, ms) => {
      const heard = values[Math.max(0, Math.floor(((onset + ms / 1000) * RATE) / HOP) - 1)];
      return Math.abs(1200 * Math.log2(heard / hz)) <= RIGHT_CENTS ? 'y' : 'n';
    }).join(''),
  );
  const counted = verdicts.map((verdict) => verdict.slice(GRACE_MS)).join('');
  const locks = verdicts.map((verdict) => (verdict + 'y'.repeat(GRACE_MS)).indexOf('y'.repeat(GRACE_MS)));
  return { rightPercent: (100 * counted.replaceAll('n', '').length) / counted.length, lockMs: median(locks) };
}

async function pitchRows(name: string, { samples, notes }: Line, instrument: InstrumentName): Promise<Row[]> {
  const ours = score(bySallen(samples, instrument, 'pitchHz'), notes);
  const theirs: Score[] = [];
  for (const method of ['yinfast', 'yinfft'])
    theirs.push(score(await byAubio(samples, 'pitch', method, INSTRUMENTS[instrument].window), notes));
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

/** A note is found if an onset is reported within GRACE_MS of its start. Any other report is false. */
function scoreOnsets({ values }: Track, notes: Note[]): Record<'missed' | 'wrong' | 'lateMs', number> {
  const reported = [...values.keys()].filter((n) => values[n] > 0).map((n) => ((n + 1) * HOP) / RATE);
  const lates = notes
    .map(([onset]) => 1000 * ((reported.find((seconds) => seconds > onset) ?? Infinity) - onset))
    .filter((ms) => ms < GRACE_MS);
  const percent = (count: number): number => Math.round((1000 * count) / notes.length) / 10;
  const [missed, wrong] = [notes, reported].map(({ length }) => percent(length - lates.length));
  return { missed, wrong, lateMs: median(lates) };
}

/** aubio's best method is the one with the fewest errors of both kinds. */
async function onsetRows({ samples, notes }: Line, instrument: InstrumentName): Promise<Row[]> {
  const ours = scoreOnsets(bySallen(samples, instrument, 'onsets'), notes);
  const all = [];
  for (const method of ONSET_METHODS)
    all.push({ method, ...scoreOnsets(await byAubio(samples, 'onset', method, ONSET_WINDOW), notes) });
  const [best] = all.toSorted((a, b) => a.missed + a.wrong - b.missed - b.wrong);
  const row = (measure: string, key: keyof typeof ours, bar: number, unit: string): Row =>
    atMost(
      measure,
      ours[key],
      Math.min(bar, +best[key].toFixed(1)),
      unit,
      `${best.method}: ${best[key].toFixed(1)}`,
    );
  return [
    row("… onsets missed, against aubio's best method", 'missed', 5, ' %'),
    row('… false onsets', 'wrong', 3, ' %'),
    row('… time to an onset', 'lateMs', 10, ' ms'),
  ];
}

/** Fast lines are cut from a recording of single notes, whose name ends in "notes". */
async function scoredRows(name: string, recording: Line, instrument: InstrumentName): Promise<Row[]> {
  const rows = await pitchRows(name, recording, instrument);
  if (!name.endsWith('notes')) return rows;
  const [lowest, highest] = LINES_HZ[instrument];
  const source = { ...recording, notes: recording.notes.filter(([, , hz]) => hz > lowest && hz < highest) };
  for (const bpm of [120, 150]) {
    const line = sixteenths(source, bpm);
    rows.push(...(await pitchRows(`${name}, sixteenths at ${bpm} bpm`, line, instrument)));
    rows.push(...(await onsetRows(line, instrument)));
  }
  return [...rows, ...(await pitchRows(`${name}, hammer-ons`, hammerOns(source), instrument))];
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
      ours.push(bySallen(samples, instrument, 'pitchHz'));
      theirs.push(await byAubio(samples, 'pitch', 'yinfft', INSTRUMENTS[instrument].window));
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
    rows.push(...(await scoredRows(basename(csv, '.csv'), { samples, notes }, instrument)));
  }
  for (const [instrument, { oursNs, theirsNs, frames }] of costs) {
    const detail = `${(oursNs / frames).toFixed(0)} ns a frame against ${(theirsNs / frames).toFixed(0)}`;
    rows.push(atMost(`Tracking a ${instrument} against aubio's yinfft`, oursNs / theirsNs, 1, '×', detail));
  }
  return rows;
}
