/** Every parameter, declared once. Flags, OSC addresses, MIDI defaults, the panel and the docs follow. */

import {
  bypassed,
  filtering,
  locked,
  notBetweenModes,
  notSynced,
  synced,
  syncOff,
  zero,
  type Rule,
} from './no-effect.js';

export type Curve = 'linear' | 'log' | 'quartic' | 'switch' | 'choice';
export type Unit = '' | 'Hz' | 'dB' | 'ms' | 'oct' | 'deg' | 'bpm' | 'rad/s';

/** The panel's groups of knobs, in order, with their titles. */
export const GROUPS = {
  filter: 'Filter',
  drive: 'Drive',
  pitch: 'Pitch',
  env: 'Envelope',
  lfo: 'LFO',
  pedal: 'Pedal',
  input: 'Input',
} as const;

/** One of those, or a place that the panel makes for single controls. */
export type Group = keyof typeof GROUPS | 'readout' | 'footswitch';

interface Declaration {
  readonly label: string;
  readonly description: string;
  readonly group: Group;
  /** When a change to it cannot be heard. The first rule that applies gives the reason. */
  readonly noEffect: readonly Rule[];
  readonly unit: Unit;
  readonly min: number;
  readonly max: number;
  readonly initial: number;
  /** How a 0..1 control spreads over the range. */
  readonly curve: Curve;
  /** The names of the values 0, 1, 2 and so on of a switch or a choice. Only ever append to them. */
  readonly choices?: readonly string[];
  /** For a choice of note values: the beats in each. */
  readonly beats?: readonly number[];
  /** Controller numbers in the default MIDI map. */
  readonly cc?: readonly number[];
  /** Belongs to the performance rather than the sound: presets neither save nor reset it. */
  readonly outsidePresets?: boolean;
  /** Not saved, so that the pedal never starts with it on. */
  readonly transient?: boolean;
}

type Scale = Pick<Declaration, 'unit' | 'min' | 'max' | 'initial' | 'curve' | 'choices' | 'beats'>;

function range(curve: Curve, min: number, max: number, initial: number, unit: Unit = ''): Scale {
  return { curve, min, max, initial, unit };
}

function choice(choices: readonly string[]): Scale {
  return { ...range('choice', 0, choices.length - 1, 0), choices };
}

const SWITCH: Scale = { ...choice(['off', 'on']), curve: 'switch' };

/** `d` is dotted and `t` a triplet. The first choice is a word, and has no beats. */
function noteValues(names: string): Scale {
  const choices = names.split(' ');
  const beats = choices.map((name, index) => {
    const [count, part] = name.split('/').map((number) => parseInt(number));
    const [times, over] = name.endsWith('d') ? [3, 2] : name.endsWith('t') ? [2, 3] : [1, 1];
    return index === 0 ? 0 : (4 * count * times) / (part * over);
  });
  return { ...choice(choices), beats };
}

const TABLE = {
  cutoff: {
    ...range('log', 20, 20_000, 1000, 'Hz'),
    label: 'Cutoff',
    description: 'Natural frequency of the filter',
    group: 'readout',
    noEffect: filtering(synced),
    cc: [74],
  },
  q: {
    ...range('log', 0.5, 40, 2),
    label: 'Resonance',
    description: 'Q: the gain of the low-pass or high-pass at the cutoff',
    group: 'readout',
    noEffect: filtering(),
    cc: [71],
  },
  mode: {
    ...range('linear', 0, 1, 0),
    label: 'Mode',
    description: '0 is low-pass, 0.5 band, 1 high-pass',
    group: 'filter',
    noEffect: filtering(),
    cc: [70],
  },
  band: {
    ...range('quartic', 0, 16, 4),
    label: 'Band',
    description: 'Gain around the cutoff between the end modes: 0 is a notch, 1 flat',
    group: 'filter',
    noEffect: filtering(notBetweenModes),
    cc: [75],
  },
  mix: {
    ...range('linear', 0, 1, 1),
    label: 'Mix',
    description: '0 is the dry signal, 1 the filter alone',
    group: 'filter',
    noEffect: [bypassed],
    cc: [76],
  },
  level: {
    ...range('linear', -60, 12, 0, 'dB'),
    label: 'Level',
    description: 'Output gain, ahead of the limiter',
    group: 'filter',
    noEffect: [bypassed],
    cc: [77],
  },
  bypass: {
    ...SWITCH,
    label: 'Bypass',
    description: 'Passes the input through untouched',
    group: 'footswitch',
    noEffect: [],
    cc: [80],
    outsidePresets: true,
  },
  smoothing: {
    ...range('log', 1, 500, 10, 'ms'),
    label: 'Smoothing',
    description: 'Time constant with which the other parameters glide',
    group: 'filter',
    noEffect: filtering(),
  },
  sync: {
    ...SWITCH,
    label: 'Key sync',
    description: 'Sets the cutoff to ratio × the note being played',
    group: 'pitch',
    noEffect: filtering(),
  },
  ratio: {
    ...range('log', 0.25, 16, 2),
    label: 'Ratio',
    description: 'The harmonic of the note on which sync puts the cutoff',
    group: 'pitch',
    noEffect: filtering(notSynced),
  },
  'env.depth': {
    ...range('linear', -6, 6, 0, 'oct'),
    label: 'Envelope depth',
    description: 'How far hard playing moves the cutoff, up or down',
    group: 'env',
    noEffect: filtering(),
  },
  'env.sensitivity': {
    ...range('linear', -24, 24, 0, 'dB'),
    label: 'Sensitivity',
    description: 'Gain into the envelope follower: raise it for a quiet instrument',
    group: 'env',
    noEffect: filtering(zero('env.depth')),
  },
  'env.attack': {
    ...range('log', 1, 500, 8, 'ms'),
    label: 'Attack',
    description: 'Time constant of the envelope as it rises',
    group: 'env',
    noEffect: filtering(zero('env.depth')),
  },
  'env.release': {
    ...range('log', 10, 2000, 120, 'ms'),
    label: 'Release',
    description: 'Time constant of the envelope as it falls',
    group: 'env',
    noEffect: filtering(zero('env.depth')),
  },
  'lfo.depth': {
    ...range('linear', -6, 6, 0, 'oct'),
    label: 'LFO depth',
    description: 'How far the LFO moves the cutoff to each side',
    group: 'lfo',
    noEffect: filtering(),
  },
  'lfo.rate': {
    ...range('log', 0.01, 2000, 2, 'Hz'),
    label: 'LFO rate',
    description: 'Frequency of the LFO while it runs free',
    group: 'lfo',
    noEffect: filtering(locked, zero('lfo.depth')),
  },
  'lfo.shape': {
    ...choice(['sine', 'triangle', 'saw', 'ramp', 'square', 'random']),
    label: 'LFO shape',
    description: 'The saw falls, the ramp rises, and random holds a new value for each cycle',
    group: 'lfo',
    noEffect: filtering(zero('lfo.depth')),
  },
  'lfo.phase': {
    ...range('linear', 0, 180, 0, 'deg'),
    label: 'Stereo phase',
    description: "How far the right channel's LFO runs behind the left's",
    group: 'lfo',
    noEffect: filtering(zero('lfo.depth')),
  },
  'lfo.division': {
    ...noteValues('free 4/1 2/1 1/1 1/2 1/4d 1/4 1/8d 1/4t 1/8 1/8t 1/16'),
    label: 'LFO division',
    description: 'Locks one LFO cycle to a note value of the tempo: d is dotted, t a triplet',
    group: 'lfo',
    noEffect: filtering(zero('lfo.depth')),
  },
  tempo: {
    ...range('log', 20, 300, 120, 'bpm'),
    label: 'Tempo',
    description: 'Set by hand, by tapping or by MIDI clock',
    group: 'lfo',
    noEffect: [],
    outsidePresets: true,
  },
  drive: {
    ...range('linear', 0, 36, 0, 'dB'),
    label: 'Drive',
    description: 'Gain into the saturating circuit. With drive and regen at 0 the filter is clean',
    group: 'drive',
    noEffect: filtering(),
  },
  regen: {
    ...range('linear', 0, 1, 0),
    label: 'Regen',
    description: 'Feedback beyond the resonance. Near 1 the filter sings by itself',
    group: 'drive',
    noEffect: filtering(),
  },
  poles: {
    ...choice(['two', 'four']),
    label: 'Poles',
    description: 'The slope: two is 12 dB an octave, four is 24',
    group: 'drive',
    noEffect: filtering(),
  },
  autolevel: {
    ...SWITCH,
    label: 'Auto level',
    description: 'Keeps the filtered sound about as loud as the dry one',
    group: 'drive',
    noEffect: filtering(),
  },
  follow: {
    ...choice(['notes', 'guitar', 'bass']),
    label: 'Follow',
    description: "Where sync gets its note: from MIDI and OSC, or from the input's own pitch",
    group: 'pitch',
    noEffect: filtering(syncOff),
  },
  trim: {
    ...range('linear', -24, 24, 0, 'dB'),
    label: 'Trim',
    description:
      "Matches the instrument's level to the envelope, the drive and the tracker. The loudness stays",
    group: 'input',
    noEffect: [bypassed],
    outsidePresets: true,
  },
  mute: {
    ...SWITCH,
    label: 'Mute',
    description: 'Silences the output',
    group: 'footswitch',
    noEffect: [],
    outsidePresets: true,
    transient: true,
  },
  tuner: {
    ...SWITCH,
    label: 'Tuner',
    description: 'Silences the output and shows the note',
    group: 'footswitch',
    noEffect: [],
    outsidePresets: true,
    transient: true,
  },
  'tuner.reference': {
    ...range('linear', 415, 466, 440, 'Hz'),
    label: 'Tuner A',
    description: 'The pitch that the tuner takes for the A above middle C',
    group: 'input',
    noEffect: [],
    outsidePresets: true,
  },
  pedal: {
    ...range('linear', 0, 1, 0),
    label: 'Pedal',
    description:
      'The expression pedal, from heel to toe. It moves what the preset sweeps, or else the cutoff',
    group: 'pedal',
    noEffect: [bypassed],
    cc: [11],
    outsidePresets: true,
  },
} satisfies Record<string, Declaration>;

export type ParameterName = keyof typeof TABLE;

export interface Parameter extends Declaration {
  readonly name: ParameterName;
}

/** Values in each parameter's own unit. A switch is 0 or 1, and a choice is its index. */
export type ParameterValues = Record<ParameterName, number>;

export const PARAMETERS: readonly Parameter[] = (Object.keys(TABLE) as ParameterName[]).map((name) => ({
  name,
  ...TABLE[name],
}));

/** Builds a record with one entry for each parameter. */
export function byParameter<T>(entry: (parameter: Parameter, index: number) => T): Record<ParameterName, T> {
  const entries = PARAMETERS.map((parameter, index) => [parameter.name, entry(parameter, index)]);
  return Object.fromEntries(entries) as Record<ParameterName, T>;
}

export const PARAMETER = byParameter((parameter) => parameter);

export const INITIAL_VALUES: Readonly<ParameterValues> = byParameter(({ initial }) => initial);
