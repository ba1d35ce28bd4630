/** A picture for each sound in the manual, and a clip of it for the README. */

import { mkdirSync, writeFileSync } from 'node:fs';
import { figure } from '../plot.js';
import { cutoff, level, type Plot, response, spectrum, trigger } from './panels.js';
import { inputs, pipe, record, SECONDS } from './takes.js';

/** From heel to toe and back, once a second. */
const ROCKING = Array.from({ length: SECONDS * 50 }, (_, step) => {
  const position = (1 - Math.cos((2 * Math.PI * step) / 50)) / 2;
  return `--at=${step / 50}:pedal=${position.toFixed(3)}`;
});
const SWEEP = [cutoff, response()];

const SOUNDS: [preset: string, input: keyof ReturnType<typeof inputs>, plots: Plot[], flags?: string[]][] = [
  ['wah', 'chords', [cutoff, response({ Heel: { q: 8 }, Toe: { q: 2 } })], ROCKING],
  ['auto-wah', 'guitar', SWEEP],
  ['funk', 'guitar', SWEEP],
  ['ladder-sweep', 'bass', SWEEP],
  ['twin-peaks', 'guitar', [cutoff, response({ Soft: {}, Hard: { q: 6.5 } })]],
  ['triggered-sweep', 'guitar', SWEEP],
  ['swell', 'guitar', [trigger, level]],
  ['talking', 'guitar', [trigger, response({ oo: {}, ah: { 'vowel.position': 1 } })]],
  ['phaser', 'chords', SWEEP],
  ['sample-and-hold', 'chords', SWEEP],
  ['tremolo', 'chords', [level]],
  ['step-wah', 'chords', SWEEP],
  ['guitar-sync', 'guitar', SWEEP],
  ['octave-bass', 'guitar', [spectrum]],
  ['saw-lead', 'guitar', [cutoff, level]],
];

function writeClip(name: string, wav: Buffer): void {
  const pcm = pipe('sox', ['-V1', '-R', '-t', 'wav', '-', '-b', '16', '-t', 'wav', '-'], wav);
  writeFileSync(`docs/clips/${name}.mp3`, pipe('lame', ['--quiet', '-b', '96', '-', '-'], pcm));
}

export function writeSounds(): void {
  for (const folder of ['docs/clips', 'docs/images/sounds']) mkdirSync(folder, { recursive: true });
  const played = inputs();
  for (const [name, wav] of Object.entries(played)) writeClip(`dry-${name}`, wav);
  for (const [preset, input, plots, flags = []] of SOUNDS) {
    const take = record(played[input], ['--preset', preset, ...flags]);
    const panels = plots.map((plot) => plot(take, preset));
    writeFileSync(`docs/images/sounds/${preset}.svg`, figure(panels, panels.length));
    writeClip(preset, take.wav);
  }
}
