import type { ParameterValues } from '../dsp/parameters.js';
import type { Preset } from './presets.js';
import { parseSetting } from './values.js';

function lfo(shape: string, division: string): Partial<ParameterValues> {
  return { ...parseSetting('lfo.shape', shape), ...parseSetting('lfo.division', division) };
}

/**
 * The order is public: it gives the program change numbers. Only ever append.
 * Each `level` brings its preset to the loudness of the dry signal; docs/presets.md has the measurements.
 */
export const FACTORY_PRESETS: readonly Preset[] = [
  {
    name: 'synth-low-pass',
    description: 'A resonant low-pass, to be swept by a knob',
    values: { cutoff: 900, q: 4, level: -1 },
  },
  {
    name: 'auto-wah',
    description: 'A peak that opens as you play harder',
    values: { cutoff: 350, q: 5, mode: 0.1, band: 12, level: 1, 'env.depth': 3 },
  },
  {
    name: 'pedal-wah',
    description: 'A vocal peak for an expression pedal on the cutoff',
    values: { cutoff: 800, q: 4, mode: 0.2, band: 12, level: -0.5, smoothing: 25 },
  },
  {
    name: 'notch-sweep',
    description: 'A wide notch that drifts across the stereo field, like a phaser',
    values: {
      cutoff: 900,
      q: 0.9,
      mode: 0.5,
      band: 0,
      level: 6.5,
      'lfo.depth': 2,
      'lfo.rate': 0.4,
      'lfo.phase': 90,
    },
  },
  {
    name: 'key-resonance',
    description: 'Resonance on the fourth harmonic of the MIDI note being played',
    values: { cutoff: 440, sync: 1, ratio: 4, q: 6, level: -5.5, smoothing: 4 },
  },
  {
    name: 'tempo-pulse',
    description: 'A low-pass that snaps open on each eighth note',
    values: { cutoff: 700, q: 3, level: -2, 'lfo.depth': 2, ...lfo('saw', '1/8') },
  },
  {
    name: 'sample-and-hold',
    description: 'A peak that jumps to a random place on each sixteenth note',
    values: { cutoff: 1100, q: 6, level: -2, 'lfo.depth': 1.5, ...lfo('random', '1/16') },
  },
  {
    name: 'growl',
    description: 'The cutoff shaken at audio rate, for metallic sidebands',
    values: { cutoff: 900, q: 5, level: -2.5, 'lfo.depth': 2, 'lfo.rate': 70 },
  },
];
