/** What a row of the table says, and short ways to say it. */

import type { Rule } from './no-effect.js';

export type Taper = 'linear' | 'log' | 'quartic' | 'switch' | 'choice';
export type Unit = '' | 'Hz' | 'dB' | 'ms' | 'oct' | 'deg' | 'bpm' | 'rad/s';

/** The panel's groups of knobs, in order, with their titles. */
export const GROUPS = {
  gate: 'Gate',
  voices: 'Voices',
  filter: 'Filter',
  drive: 'Drive',
  vowel: 'Vowel',
  filter2: 'Filter 2',
  lows: 'Lows',
  output: 'Output',
  pitch: 'Pitch',
  env: 'Envelope',
  trigger: 'Trigger',
  lfo: 'LFO',
  steps: 'Steps',
  mod1: 'Slot 1',
  mod2: 'Slot 2',
  mod3: 'Slot 3',
  mod4: 'Slot 4',
  pedal: 'Pedal',
  input: 'Input',
} as const;

/** One of those, or a place that the panel makes for single controls. */
export type Group = keyof typeof GROUPS | 'readout' | 'footswitch';

export interface Declaration {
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
  readonly curve: Taper;
  /** The names of the values 0, 1, 2 and so on of a switch or a choice. Only ever append to them. */
  readonly choices?: readonly string[];
  /** For a choice of note values: the beats in each. */
  readonly beats?: readonly number[];
  /** It takes whole numbers only. */
  readonly whole?: boolean;
  /** It takes no 0..1 control, so that its choices can grow. */
  readonly byNameOnly?: boolean;
  /** Controller numbers in the default MIDI map. */
  readonly cc?: readonly number[];
  /** Belongs to the performance rather than the sound: presets neither save nor reset it. */
  readonly outsidePresets?: boolean;
  /** Not saved, so that the pedal never starts with it on. */
  readonly transient?: boolean;
}

type Scale = Pick<Declaration, 'unit' | 'min' | 'max' | 'initial' | 'curve' | 'choices' | 'beats'>;

export function range(curve: Taper, min: number, max: number, initial: number, unit: Unit = ''): Scale {
  return { curve, min, max, initial, unit };
}

export function choice(choices: readonly string[], initial = choices[0]): Scale {
  return { ...range('choice', 0, choices.length - 1, choices.indexOf(initial)), choices };
}

export const SWITCH: Scale = { ...choice(['off', 'on']), curve: 'switch' };

/** `d` is dotted and `t` a triplet. The first choice is a word, and has no beats. */
export function noteValues(names: string, initial?: string): Scale {
  const choices = names.split(' ');
  const beats = choices.map((name, index) => {
    const [count, part] = name.split('/').map((number) => parseInt(number));
    const [times, over] = name.endsWith('d') ? [3, 2] : name.endsWith('t') ? [2, 3] : [1, 1];
    return index === 0 ? 0 : (4 * count * times) / (part * over);
  });
  return { ...choice(choices, initial), beats };
}
