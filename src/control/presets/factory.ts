import type { ParameterValues } from '../../dsp/parameters/table.js';
import { CLASSICS, VOICES } from './factory-sounds.js';
import type { NumberedPreset } from './preset.js';
import { parseSetting } from '../pedal/values.js';

function lfo(shape: string, division: string): Partial<ParameterValues> {
  return { ...parseSetting('lfo.shape', shape), ...parseSetting('lfo.division', division) };
}

/**
 * The numbers are public. 9 to 100 are for users' presets, so a new one goes at the very end.
 * `autolevel` brings a preset to the loudness of the dry signal; docs/reference/levels.md has the measurements.
 */
export const FACTORY_PRESETS: readonly NumberedPreset[] = [
  {
    number: 1,
    name: 'synth-low-pass',
    description: 'A resonant low-pass, to be swept by a knob',
    values: { cutoff: 900, q: 4, autolevel: 1 },
    sweep: { cutoff: [250, 5000] },
    knobs: ['cutoff', 'q', 'drive', 'poles'],
  },
  {
    number: 2,
    name: 'auto-wah',
    description: 'A peak that opens as you play harder',
    values: { cutoff: 350, q: 5, mode: 0.1, band: 12, autolevel: 1, 'env.depth': 3 },
    sweep: { cutoff: [250, 1000] },
    knobs: ['env.sensitivity', 'env.depth', 'q', 'env.release'],
  },
  {
    number: 3,
    name: 'pedal-wah',
    description: 'A vocal peak for an expression pedal',
    values: { cutoff: 800, q: 4, mode: 0.2, band: 12, autolevel: 1, smoothing: 25 },
    sweep: { cutoff: [350, 2200] },
    knobs: ['q', 'band', 'mix', 'level'],
  },
  {
    number: 4,
    name: 'notch-sweep',
    description: 'A wide notch that drifts across the stereo field, like a phaser',
    values: {
      cutoff: 900,
      q: 0.9,
      mode: 0.5,
      band: 0,
      autolevel: 1,
      'lfo.depth': 2,
      'lfo.rate': 0.4,
      'lfo.phase': 90,
    },
    sweep: { 'lfo.rate': [0.1, 6] },
    knobs: ['lfo.rate', 'lfo.depth', 'cutoff', 'q'],
  },
  {
    number: 5,
    name: 'key-resonance',
    description: 'Resonance on the fourth harmonic of the MIDI note being played',
    values: { cutoff: 440, sync: 1, ratio: 4, q: 6, autolevel: 1, smoothing: 4 },
    sweep: { ratio: [2, 8] },
    knobs: ['ratio', 'q', 'mix', 'drive'],
  },
  {
    number: 6,
    name: 'tempo-pulse',
    description: 'A low-pass that snaps open on each eighth note',
    values: { cutoff: 700, q: 3, autolevel: 1, 'lfo.depth': 2, ...lfo('saw', '1/8') },
    sweep: { cutoff: [350, 2500] },
    knobs: ['lfo.division', 'lfo.depth', 'cutoff', 'q'],
  },
  {
    number: 7,
    name: 'sample-and-hold',
    description: 'A peak that jumps to a random place on each sixteenth note',
    values: { cutoff: 1100, q: 6, autolevel: 1, 'lfo.depth': 1.5, ...lfo('random', '1/16') },
    sweep: { cutoff: [500, 2500] },
    knobs: ['lfo.division', 'lfo.depth', 'cutoff', 'q'],
  },
  {
    number: 8,
    name: 'growl',
    description: 'The cutoff shaken at audio rate, for metallic sidebands',
    values: { cutoff: 900, q: 5, autolevel: 1, 'lfo.depth': 2, 'lfo.rate': 70 },
    sweep: { 'lfo.rate': [20, 250] },
    knobs: ['lfo.rate', 'lfo.depth', 'cutoff', 'q'],
  },
  {
    number: 101,
    name: 'fuzz-wah',
    description: 'A fuzz into a peak that opens as you play harder',
    values: { drive: 27, cutoff: 380, q: 5, mode: 0.2, band: 16, autolevel: 1, 'env.depth': 3 },
    sweep: { cutoff: [280, 1000] },
    knobs: ['drive', 'env.sensitivity', 'env.depth', 'q'],
  },
  {
    number: 102,
    name: 'acid-bass',
    description: 'A driven, squelching low-pass that snaps open on each note',
    values: {
      drive: 10,
      cutoff: 220,
      q: 14,
      poles: 1,
      autolevel: 1,
      'env.depth': 4,
      'env.attack': 2,
      'env.release': 90,
    },
    sweep: { cutoff: [150, 900] },
    knobs: ['cutoff', 'q', 'env.depth', 'env.release'],
  },
  {
    number: 103,
    name: 'sung-note',
    description: 'The filter sings by itself, an octave above the note that a guitar plays',
    values: { regen: 1, cutoff: 440, sync: 1, follow: 1, ratio: 2, mix: 0.15, autolevel: 1, smoothing: 30 },
    sweep: { mix: [0.05, 0.4] },
    knobs: ['mix', 'ratio', 'regen', 'smoothing'],
  },
  {
    number: 104,
    name: 'four-pole-sweep',
    description: 'A steep low-pass that slowly opens and shuts',
    values: { poles: 1, drive: 6, cutoff: 900, q: 5, autolevel: 1, 'lfo.depth': 2, 'lfo.rate': 0.25 },
    sweep: { cutoff: [500, 2500] },
    knobs: ['lfo.rate', 'lfo.depth', 'cutoff', 'q'],
  },
  {
    number: 105,
    name: 'guitar-sync',
    description: 'Resonance on the fourth harmonic of the note that a guitar plays',
    values: { cutoff: 800, sync: 1, follow: 1, ratio: 4, q: 6, autolevel: 1, smoothing: 6 },
    sweep: { ratio: [2, 8] },
    knobs: ['ratio', 'q', 'mix', 'drive'],
  },
  {
    number: 106,
    name: 'bass-sync',
    description: 'A synth bass that follows the note, and opens as you play harder',
    values: { cutoff: 250, sync: 1, follow: 2, ratio: 3, q: 4, autolevel: 1, smoothing: 8, 'env.depth': 2 },
    sweep: { ratio: [2, 6] },
    knobs: ['ratio', 'q', 'env.depth', 'env.sensitivity'],
  },
  ...[...CLASSICS, ...VOICES].map((preset, index) => ({ number: 107 + index, ...preset })),
];
