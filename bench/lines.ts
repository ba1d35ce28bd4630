/** Fast lines, spliced from the notes of a recording. */

import { RATE, seededRandom } from '../test/support/signals.js';
import { normalised } from '../test/support/strings.js';

export type Note = [onsetSeconds: number, endSeconds: number, hz: number];

export interface Line {
  samples: Float32Array;
  notes: Note[];
}

const LEVELS_DB = [-6, -18, -30];
const NOTES_AT_EACH_LEVEL = 32;
const REST_SECONDS = 0.5;
const FADE_FRAMES = 0.005 * RATE;
/** A hammer-on is a note without its attack. */
const ATTACK_SECONDS = 0.04;

/** One note of a line: which of the recording's, from how far in, and how loud. */
type Choose = (step: number, random: () => number) => { note: Note; skipSeconds: number; dB: number };

/** A phrase at each level. Each note fades out just before the next. */
function splice({ samples: recording }: Line, seconds: number, choose: Choose): Line {
  const random = seededRandom(Math.round(1000 * seconds));
  const frames = Math.round(seconds * RATE);
  const phraseFrames = REST_SECONDS * RATE + NOTES_AT_EACH_LEVEL * frames;
  const line: Line = { samples: new Float32Array(LEVELS_DB.length * phraseFrames), notes: [] };
  const fade = (n: number): number => Math.sin((Math.PI / 2) * Math.min(1, n / FADE_FRAMES)) ** 2;
  LEVELS_DB.forEach((levelDb, phrase) => {
    for (let step = 0; step < NOTES_AT_EACH_LEVEL; step++) {
      const { note, skipSeconds, dB } = choose(step, random);
      const from = Math.round(note[0] * RATE);
      const whole = normalised(recording.subarray(from, note[1] * RATE), 10 ** ((levelDb + dB) / 20));
      const cut = whole.subarray(skipSeconds * RATE).subarray(0, frames);
      const at = phrase * phraseFrames + REST_SECONDS * RATE + step * frames;
      line.samples.set(
        cut.map((x, n) => x * fade(frames - n) * fade(skipSeconds > 0 ? n : 5 * n)),
        at,
      );
      line.notes.push([at / RATE, (at + frames) / RATE, note[2]]);
    }
  });
  return line;
}

/** Random notes, each up to 10 dB down. */
export function sixteenths(recording: Line, bpm: number): Line {
  const { notes } = recording;
  return splice(recording, 15 / bpm, (_, random) => ({
    note: notes[Math.floor(random() * notes.length)],
    skipSeconds: 0,
    dB: -10 * random(),
  }));
}

/** Every second note is the recording's next higher one, 15 dB down. */
export function hammerOns(recording: Line): Line {
  const notes = recording.notes.toSorted((a, b) => a[2] - b[2]);
  const pairs = notes.flatMap((note) => {
    const higher = notes.find(([, , hz]) => hz > 1.04 * note[2]);
    return higher ? [[note, higher]] : [];
  });
  let pair = pairs[0];
  return splice(recording, 0.15, (step, random) => {
    if (step % 2) return { note: pair[1], skipSeconds: ATTACK_SECONDS, dB: -15 };
    pair = pairs[Math.floor(random() * pairs.length)];
    return { note: pair[0], skipSeconds: 0, dB: 0 };
  });
}
