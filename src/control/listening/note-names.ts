import type { TunerReading } from '../pedal/listening-status.js';

const NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
const IN_TUNE_CENTS = 2;

/** The nearest note of equal temperament, where A4 is `referenceHz`. */
export function nearestNote(hz: number, referenceHz: number): TunerReading {
  const exact = 69 + 12 * Math.log2(hz / referenceHz);
  const note = Math.round(exact);
  const cents = Math.round(1000 * (exact - note)) / 10 + 0;
  return {
    hz: Number(hz.toFixed(3)),
    note,
    name: `${NAMES[note % 12]}${Math.floor(note / 12) - 1}`,
    cents,
    inTune: Math.abs(cents) <= IN_TUNE_CENTS,
  };
}

/** The MIDI note that "E2", "f#3" or "B♭1" names. Middle C is C4. */
export function noteNamed(name: string): number | undefined {
  const [, letter, sharp, flat, octave] = /^([a-g])(?:([#♯])|([b♭]))?(-1|\d)$/i.exec(name.trim()) ?? [];
  if (!letter) return undefined;
  return 12 * (Number(octave) + 1) + NAMES.indexOf(letter.toUpperCase()) + (sharp ? 1 : flat ? -1 : 0);
}

/** "+3", "-12" or "0", in characters that every display has. */
export function signed(cents: number, digits = 0): string {
  const rounded = Number(cents.toFixed(digits)) + 0;
  return `${rounded > 0 ? '+' : ''}${rounded.toFixed(digits)}`;
}
