import type { Preset } from './presets.js';

/**
 * The order is public: it gives the program change numbers. Only ever append.
 * Each `level` brings its preset to the loudness of the dry signal; docs/presets.md has the measurements.
 */
export const FACTORY_PRESETS: readonly Preset[] = [
  {
    name: 'synth-low-pass',
    description: 'A resonant low-pass, to be swept by a knob',
    values: { cutoff: 900, q: 4 },
  },
  {
    name: 'auto-wah',
    description: 'A peak that opens as you play harder',
    values: { cutoff: 350, q: 5, mode: 0.3, band: 12, 'env.depth': 3 },
  },
  {
    name: 'pedal-wah',
    description: 'A vocal peak for an expression pedal on the cutoff',
    values: { cutoff: 800, q: 5, mode: 0.4, band: 16, smoothing: 25 },
  },
  {
    name: 'notch-sweep',
    description: 'A wide notch that drifts across the stereo field, like a phaser',
    values: { cutoff: 800, q: 0.7, mode: 0.5, band: 0, level: 6, 'lfo.depth': 2, 'lfo.rate': 0.4 },
  },
  {
    name: 'key-resonance',
    description: 'Resonance on the fourth harmonic of the MIDI note being played',
    values: { sync: 1, ratio: 4, q: 10, smoothing: 4 },
  },
  {
    name: 'tempo-pulse',
    description: 'A low-pass that snaps open on each eighth note',
    values: { cutoff: 700, q: 3, 'lfo.depth': 2, 'lfo.shape': 2, 'lfo.division': 9 },
  },
  {
    name: 'sample-and-hold',
    description: 'A peak that jumps to a random place on each sixteenth note',
    values: { cutoff: 900, q: 7, 'lfo.depth': 1.5, 'lfo.shape': 5, 'lfo.division': 11 },
  },
  {
    name: 'growl',
    description: 'The cutoff shaken at audio rate, for metallic sidebands',
    values: { cutoff: 900, q: 5, 'lfo.depth': 2, 'lfo.rate': 70 },
  },
];
