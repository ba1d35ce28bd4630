/**
 * Which controls keep the sound from passing whole, by the names that the kernel's drivers give them.
 * A control that is not named here is never touched: it may be phantom power, or a preamp's gain.
 */

import { isDeepStrictEqual } from 'node:util';
import type { MixerFault } from '../../../control/pedal/setup-status.js';
import type { Side } from '../device/cards.js';
import type { Volume } from '../device/pipewire-graph.js';
import { type MixerControl, pipeWireControls } from './controls.js';

/** A control that matters, and the values with which the sound passes. It is a fault if it has others. */
export interface MixerNeed {
  control: MixerControl;
  kind: MixerFault['kind'];
  side: Side;
  wanted: number[];
}

/** An output is left a little down on purpose as often as not, and an input further for a hot signal. */
const LOW_DB = { output: -3, input: -18 };
/** Where `alsactl init` leaves a volume. */
const INIT_DB = { output: -20, input: 12 };

const MASTER = /^(Master|PCM) Playback (Volume|Switch)$/;
const OUTPUT =
  /^((PCM|Speaker|Headphone|Line Out|Front|DAC|Digital|Playback Volume|Line 0[12]( \(.*\))?|.* Out(put)?) )?Playback (Volume|Switch)$/;
const INPUT = /^((Line|Mic|Master|PCM|Capture Volume) )?Capture (Volume|Switch)$/;
const MONITOR = /^(Direct Monitor Playback (Switch|Enum)|(Mic|Sidetone) Playback Switch)$/;

/** A codec whose routes start open. `mark` is a control that only its boards have. */
interface Board {
  mark: string;
  input: RegExp;
  output: RegExp;
  dry: RegExp;
  microphone?: RegExp;
  raised?: RegExp;
}

const BOARDS: Board[] = [
  // The WM8731: Audio Injector Stereo and Zero.
  {
    mark: 'Output Mixer HiFi Playback Switch',
    input: /^Line Capture Switch$/,
    output: /^(Output Mixer HiFi Playback Switch|Master Playback Volume)$/,
    dry: /^Output Mixer (Line Bypass|Mic Sidetone) Switch$/,
    raised: /^Capture Volume$/,
  },
  // The DA7212: Codec Zero and IQaudIO Codec, from AUX IN to AUX OUT.
  {
    mark: 'AUX Jack Switch',
    input: /^((AUX Jack|Mixin (Left Aux Left|Right Aux Right)) Switch|(Aux|Mixin PGA|ADC) (Switch|Volume))$/,
    output: /^((HP Jack|Headphone|Mixout (Left DAC Left|Right DAC Right)) Switch|(DAC|Headphone) Volume)$/,
    dry: /^Mixout (Left|Right) (Aux|Mixin) .*Switch$/,
    microphone: /^Mixin (Left|Right) Mic 2 Switch$/,
  },
];

export function isUnmet({ control, wanted }: MixerNeed): boolean {
  return !isDeepStrictEqual(control.values, wanted);
}

/** To the nearest step. */
export function isAsAlsactlLeaves({ control: { scale }, side }: MixerNeed): boolean {
  return scale?.db.every((db) => Math.abs(db - INIT_DB[side]) < 1.5) ?? false;
}

function switchedOff(control: MixerControl, kind: MixerNeed['kind'], side: Side): MixerNeed {
  return { control, kind, side, wanted: control.values.map(() => 0) };
}

function open(control: MixerControl, side: Side): MixerNeed[] {
  const { name, values, scale } = control;
  if (scale) {
    const wanted = values.map((value, n) => (scale.db[n] < LOW_DB[side] ? scale.unity : value));
    return [{ control, kind: 'quiet', side, wanted }];
  }
  // Of a volume without a scale, nobody knows where 0 dB is.
  return name.endsWith('Volume') ? [] : [{ control, kind: 'muted', side, wanted: values.map(() => 1) }];
}

function lowered(control: MixerControl): MixerNeed[] {
  const { values, scale } = control;
  if (!scale) return [];
  const wanted = values.map((value, n) => (scale.db[n] >= INIT_DB.input ? scale.unity : value));
  return [{ control, kind: 'loud', side: 'input', wanted }];
}

/** A card's inputs are alternatives, so one that is switched on will do. Else it is the line input, if there is one. */
function inputAmong(controls: MixerControl[]): MixerControl[] {
  const switches = controls.filter(({ name }) => name.endsWith('Switch'));
  const chosen =
    switches.find(({ values }) => values.some(Boolean)) ??
    switches.find(({ name }) => name.startsWith('Line')) ??
    switches.at(0) ??
    controls.at(0);
  const stem = ({ name }: MixerControl): string => name.replace(/\w+$/, '');
  return controls.filter((each) => chosen && each.key === each.name && stem(each) === stem(chosen));
}

/** What a card needs for the sides on which it plays. */
export function cardNeeds(controls: MixerControl[], sides: Side[]): MixerNeed[] {
  const named = (pattern: RegExp | undefined): MixerControl[] =>
    controls.filter(({ name }) => pattern?.test(name));
  const board = BOARDS.find(({ mark }) => controls.some(({ name }) => name === mark));
  // Below a master, the speakers and the headphones are switched by their sockets.
  const outputs = named(board?.output ?? (named(/^Master Playback Volume$/).length > 0 ? MASTER : OUTPUT));
  const inputs = board ? named(board.input) : inputAmong(named(INPUT));
  // On a card with no other output, "Line" is that output, and not the line input's monitor.
  const monitors = [
    ...named(board?.dry ?? MONITOR),
    ...(outputs.length > 0 ? named(/^Line Playback Switch$/) : []),
  ];
  const needs = [
    ...(sides.includes('input') ? monitors : []).map((each) => switchedOff(each, 'dry', 'output')),
    ...named(board?.microphone).map((each) => switchedOff(each, 'microphone', 'input')),
    ...named(board?.raised).flatMap(lowered),
    ...inputs.flatMap((each) => open(each, 'input')),
    ...outputs.flatMap((each) => open(each, 'output')),
  ];
  return needs.filter(({ side }) => sides.includes(side));
}

/** Puts PipeWire's volumes in the place of the card's own controls, where PipeWire sets those itself. */
export function withPipeWire(needs: MixerNeed[], side: Side, volumes: Volume[]): MixerNeed[] {
  const isTaken = ({ kind, side: own, control }: MixerNeed): boolean =>
    own === side &&
    volumes.some(({ setsVolume, setsMute }) => (control.scale ? setsVolume : setsMute && kind === 'muted')) &&
    [MASTER, OUTPUT, INPUT].some((pattern) => pattern.test(control.name));
  return [
    ...needs.filter((need) => !isTaken(need)),
    ...volumes.flatMap(pipeWireControls).flatMap((each) => open(each, side)),
  ];
}
