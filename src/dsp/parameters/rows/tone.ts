/** What else is in the signal's way: the other responses, filter 2, vowels, the lows, the gate and the voices. */

import { VOWELS } from '../../common/vowels.js';
import { choice, type Declaration, range } from '../declaration.js';
import { bypassed, filtering, is, synthSilent, unless, zero } from '../no-effect.js';

const filter2 = {
  group: 'filter2',
  noEffect: filtering(is('response', 'vowel'), is('filter2.routing', 'off')),
} as const;
const vowel = { group: 'vowel', noEffect: filtering(unless('response', 'vowel')) } as const;
const voice = { group: 'voices', noEffect: filtering() } as const;
const synth = { group: 'voices', noEffect: filtering(synthSilent) } as const;
const GATE_OFF_DB = -90;

export const TONE = {
  response: {
    ...choice(['morph', 'bandpass', 'allpass', 'vowel']),
    label: 'Response',
    description: 'Morph follows mode and band. An all-pass with the dry signal is a phaser',
    group: 'filter',
    noEffect: filtering(),
  },
  'filter2.routing': {
    ...choice(['off', 'series', 'parallel']),
    label: 'Filter 2',
    description: 'A second, clean filter: after the first, or beside it',
    group: 'filter2',
    noEffect: filtering(is('response', 'vowel')),
  },
  'filter2.response': {
    ...choice(['lowpass', 'bandpass', 'highpass', 'notch', 'allpass'], 'bandpass'),
    ...filter2,
    label: 'Filter 2 response',
    description: 'What the second filter lets through',
  },
  'filter2.offset': {
    ...range('linear', -5, 5, 1, 'oct'),
    ...filter2,
    label: 'Spacing',
    description: "How far the second filter's cutoff lies above the first's",
  },
  'filter2.q': {
    ...range('log', 0.5, 40, 2),
    ...filter2,
    label: 'Filter 2 resonance',
    description: "The second filter's Q",
  },
  'vowel.from': {
    ...choice(VOWELS, 'oo'),
    ...vowel,
    label: 'From vowel',
    description: 'The vowel at position 0',
  },
  'vowel.to': {
    ...choice(VOWELS, 'ah'),
    ...vowel,
    label: 'To vowel',
    description: 'The vowel at position 1',
  },
  'vowel.position': {
    ...range('linear', 0, 1, 0),
    ...vowel,
    label: 'Vowel',
    description: 'Glides from the one vowel to the other',
  },
  'lows.level': {
    ...range('linear', 0, 1, 0),
    label: 'Dry lows',
    description: "Keeps a bass's bottom: at 1, the lows are the dry signal's",
    group: 'lows',
    noEffect: filtering(),
  },
  'lows.cutoff': {
    ...range('log', 40, 400, 150, 'Hz'),
    label: 'Lows up to',
    description: 'Where the dry lows give way to the filter',
    group: 'lows',
    noEffect: filtering(zero('lows.level')),
  },
  'gate.threshold': {
    ...range('linear', GATE_OFF_DB, -20, GATE_OFF_DB, 'dB'),
    label: 'Gate',
    description: 'Silences hum and hiss under this RMS level, after trim. The lowest is off',
    group: 'gate',
    noEffect: [bypassed],
  },
  'gate.release': {
    ...range('log', 10, 2000, 100, 'ms'),
    label: 'Gate release',
    description: 'How long the gate takes to fall by 60 dB',
    group: 'gate',
    noEffect: [bypassed, ({ get }) => get('gate.threshold') === GATE_OFF_DB && 'the gate is off'],
  },
  'instrument.level': {
    ...range('linear', 0, 1, 1),
    ...voice,
    label: 'Instrument',
    description: 'How much of the instrument itself goes into the filter',
  },
  'sub.level': {
    ...range('linear', 0, 1, 0),
    ...voice,
    label: 'Sub',
    description: 'Adds an octave below the instrument, made from its own sound',
  },
  'synth.level': {
    ...range('linear', 0, 1, 0),
    ...voice,
    label: 'Synth',
    description: 'Adds an oscillator on the followed note',
  },
  'synth.wave': {
    ...choice(['saw', 'square', 'triangle', 'sine']),
    ...synth,
    label: 'Wave',
    description: "The oscillator's shape",
  },
  'synth.octave': {
    ...range('linear', -2, 2, 0, 'oct'),
    ...synth,
    whole: true,
    label: 'Octave',
    description: 'Moves the oscillator up or down from the note',
  },
  'synth.glide': {
    ...range('quartic', 0, 500, 0, 'ms'),
    ...synth,
    label: 'Glide',
    description: 'How long the oscillator takes to slide to a note that is played legato',
  },
} satisfies Record<string, Declaration>;
