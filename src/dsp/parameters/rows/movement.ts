/** What moves a sound, beyond the envelope and the LFO: the trigger, the steps and the four slots. */

import { choice, type Declaration, noteValues, range, SWITCH } from '../declaration.js';
import { bypassed, filtering, hearsNoNotes, idle, is, type Rule, SLOTS, zero } from '../no-effect.js';

const SOURCES = ['off', 'envelope', 'trigger', 'lfo', 'steps', 'pedal', 'pitch'];
/** Each is the name of a parameter. */
const TARGETS =
  'cutoff q mode mix level drive filter2.offset vowel.position lfo.rate sub.level synth.level'.split(' ');
const PATTERN = [0, 0.6, 0.25, 1, 0.1, 0.75, 0.4, 0.9, 0, 0.5, 1, 0.3, 0.8, 0.15, 0.65, 0.45];

type StepName = `step${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16}`;
type SlotName = `${(typeof SLOTS)[number]}.${'source' | 'target' | 'amount'}`;

const trigger = { group: 'trigger', noEffect: [bypassed, idle('trigger')] } as const;
const steps = { group: 'steps', noEffect: [bypassed, idle('steps')] } as const;

function step(initial: number, index: number): [string, Declaration] {
  const unused: Rule = ({ get }) => get('steps.count') <= index && `steps.count is ${get('steps.count')}`;
  const row: Declaration = {
    ...range('linear', 0, 1, initial),
    label: `Step ${index + 1}`,
    description: 'The height of one step',
    group: 'steps',
    noEffect: [...steps.noEffect, unused],
  };
  return [`step${index + 1}`, row];
}

function slot(group: (typeof SLOTS)[number], index: number): [string, Declaration][] {
  const [off, nothing] = [is(`${group}.source`, 'off'), zero(`${group}.amount`)];
  const rows = {
    source: { ...choice(SOURCES), description: 'What moves the target', noEffect: [bypassed, nothing] },
    target: {
      ...choice(TARGETS),
      description: 'The parameter that is moved',
      noEffect: [bypassed, off, nothing],
    },
    amount: {
      ...range('linear', -1, 1, 0),
      description: "How far it is moved, as a share of its knob's travel",
      noEffect: [bypassed, off],
    },
  };
  return Object.entries(rows).map(([part, row]) => [
    `${group}.${part}`,
    { ...row, label: `Slot ${index + 1} ${part}`, group, byNameOnly: part !== 'amount' },
  ]);
}

export const MOVEMENT = {
  'trigger.depth': {
    ...range('linear', -6, 6, 0, 'oct'),
    label: 'Trigger depth',
    description: 'How far a sweep that starts with each note moves the cutoff, however hard the note',
    group: 'trigger',
    noEffect: filtering(),
  },
  'trigger.attack': {
    ...range('log', 1, 2000, 2, 'ms'),
    ...trigger,
    label: 'Rise',
    description: 'How long the sweep takes to reach its top',
  },
  'trigger.decay': {
    ...range('log', 10, 5000, 200, 'ms'),
    ...trigger,
    label: 'Decay',
    description: 'Time constant of its fall. At the longest it stays at the top',
  },
  'trigger.sensitivity': {
    ...range('linear', -24, 24, 0, 'dB'),
    label: 'Trigger sensitivity',
    description: 'Raise it if soft notes are missed, and lower it if noises count as notes',
    group: 'trigger',
    noEffect: [bypassed, hearsNoNotes],
  },
  'steps.depth': {
    ...range('linear', -6, 6, 0, 'oct'),
    label: 'Steps depth',
    description: 'How far the highest step moves the cutoff',
    group: 'steps',
    noEffect: filtering(),
  },
  'steps.count': {
    ...range('linear', 1, 16, 8),
    ...steps,
    whole: true,
    label: 'Steps',
    description: 'How many steps play before the pattern repeats',
  },
  'steps.division': {
    ...noteValues(
      'note 1/1 1/2d 1/1t 1/2 1/4d 1/2t 1/4 1/8d 1/4t 1/8 1/16d 1/8t 1/16 1/32d 1/16t 1/32',
      '1/16',
    ),
    ...steps,
    label: 'Step length',
    description: 'A note value of the tempo. With note, each note that is played takes the next step',
  },
  'steps.glide': {
    ...range('linear', 0, 1, 0),
    ...steps,
    label: 'Step glide',
    description: 'The share of a step that is spent sliding to it',
  },
  ...(Object.fromEntries(PATTERN.map(step)) as Record<StepName, Declaration>),
  ...(Object.fromEntries(SLOTS.flatMap(slot)) as Record<SlotName, Declaration>),
  autoengage: {
    ...SWITCH,
    label: 'Auto engage',
    description: 'Bypasses the sound while the expression pedal rests at the heel',
    group: 'pedal',
    noEffect: [bypassed],
  },
} satisfies Record<string, Declaration>;
