/** The factory presets from 107 on, in the order of their numbers. Each is written as `--set` would take it. */

import type { ParameterName } from '../../dsp/parameters/table.js';
import { parseSettings } from '../pedal/values.js';
import type { Preset } from './preset.js';
import type { Sweep } from './status.js';

function preset(
  name: string,
  description: string,
  settings: string,
  sweep: Sweep,
  knobs: ParameterName[],
): Preset {
  return { name, description, values: parseSettings(settings), sweep, knobs };
}

export const CLASSICS: readonly Preset[] = [
  preset(
    'wah',
    'The classic wah for an expression pedal: a peak that widens as it rises',
    'response=bandpass cutoff=998.6 q=4 autolevel=on level=1.3 smoothing=15',
    { cutoff: [450, 2216], q: [8, 2] },
    ['drive', 'mix', 'level', 'autoengage'],
  ),
  preset(
    'bass-wah',
    'A wah an octave lower, which keeps the bottom of a bass',
    'response=bandpass cutoff=500 q=3 lows.level=0.4 lows.cutoff=110 autolevel=on level=0.5 smoothing=15',
    { cutoff: [220, 1130], q: [4.5, 2] },
    ['lows.level', 'drive', 'level', 'autoengage'],
  ),
  preset(
    'funk',
    'An envelope filter that quacks on every note, however fast',
    `response=bandpass cutoff=330 q=4 trigger.depth=2 trigger.attack=12 trigger.decay=130
      env.depth=0.8 env.attack=2 env.release=50 autolevel=on level=0`,
    { cutoff: [220, 700] },
    ['trigger.depth', 'trigger.decay', 'q', 'cutoff'],
  ),
  preset(
    'funk-bass',
    'A round envelope filter for bass, which opens on every note',
    `cutoff=210 q=3.5 trigger.depth=2.1 trigger.attack=12 trigger.decay=130 env.depth=1 env.attack=2 env.release=70
      autolevel=on level=0.5`,
    { cutoff: [120, 400] },
    ['trigger.depth', 'trigger.decay', 'q', 'cutoff'],
  ),
  preset(
    'ladder-sweep',
    'A warm, steep low-pass that follows your touch',
    'poles=four drive=9 cutoff=550 q=2.5 env.depth=3 env.attack=15 env.release=250 autolevel=on level=0.5',
    { cutoff: [300, 2000] },
    ['cutoff', 'q', 'env.depth', 'drive'],
  ),
  preset(
    'phaser',
    'Two notches that sweep slowly up and down',
    'response=allpass poles=four q=0.5 mix=0.5 cutoff=750 lfo.depth=1.3 lfo.rate=0.5 lfo.shape=triangle autolevel=on level=1.7',
    { 'lfo.rate': [0.1, 7] },
    ['lfo.rate', 'lfo.depth', 'cutoff', 'mix'],
  ),
  preset(
    'bass-phaser',
    'A phaser that leaves the lows alone',
    `response=allpass poles=four q=0.5 mix=0.5 cutoff=800 lfo.depth=1.2 lfo.rate=0.4 lfo.shape=triangle lows.level=1
      autolevel=on level=1.5`,
    { 'lfo.rate': [0.1, 7] },
    ['lfo.rate', 'lfo.depth', 'cutoff', 'lows.cutoff'],
  ),
  preset(
    'twin-peaks',
    'Two peaks that open together and sharpen as you play harder',
    `cutoff=200 q=2.5 filter2.routing=parallel filter2.response=lowpass filter2.offset=2.23 filter2.q=7 env.depth=2.5
      env.attack=12 mod1.source=envelope mod1.target=q mod1.amount=0.4 autolevel=on level=0.5`,
    { cutoff: [130, 450] },
    ['env.sensitivity', 'env.depth', 'filter2.offset', 'drive'],
  ),
  preset(
    'twin-peaks-bass',
    'The twin peaks from the bottom of a bass up, with a little fuzz',
    `drive=12 cutoff=75 q=1.6 filter2.routing=parallel filter2.response=lowpass filter2.offset=2.23 filter2.q=6 env.depth=3.9
      env.attack=12 mod1.source=envelope mod1.target=q mod1.amount=0.6 autolevel=on level=-0.5`,
    { cutoff: [50, 200] },
    ['env.sensitivity', 'env.depth', 'filter2.offset', 'drive'],
  ),
  preset(
    'talking',
    'Each note says "wow"',
    `response=vowel drive=15 vowel.from=oo vowel.to=ah q=1.3 trigger.attack=70 trigger.decay=250
      mod1.source=trigger mod1.target=vowel.position mod1.amount=1 autolevel=on level=1`,
    { 'vowel.position': [0, 1] },
    ['vowel.from', 'vowel.to', 'trigger.attack', 'trigger.decay'],
  ),
  preset(
    'talking-bass',
    'Each note of a bass says "yow", over its own lows',
    `response=vowel drive=18 vowel.from=aw vowel.to=ee cutoff=850 q=1.3 lows.level=0.7 trigger.decay=120
      mod1.source=trigger mod1.target=vowel.position mod1.amount=1 autolevel=on level=0.5`,
    { 'vowel.position': [0, 1] },
    ['vowel.from', 'vowel.to', 'trigger.decay', 'lows.level'],
  ),
  preset(
    'step-wah',
    'A wah that jumps through eight positions, in time',
    'response=bandpass cutoff=280 q=3 steps.depth=2.8 autolevel=on level=0',
    { cutoff: [220, 500] },
    ['steps.division', 'steps.count', 'steps.depth', 'q'],
  ),
  preset(
    'triggered-sweep',
    'Each note starts a slow sweep from bright to dark, like a synth',
    'drive=18 poles=four cutoff=300 q=5 trigger.depth=4 trigger.decay=450 autolevel=on level=0.5',
    { 'trigger.decay': [80, 2000] },
    ['trigger.depth', 'trigger.decay', 'cutoff', 'q'],
  ),
  preset(
    'triggered-bass',
    'Each note of a bass starts a quick sweep downward',
    'drive=15 poles=four cutoff=230 q=4 trigger.depth=3.2 trigger.decay=200 autolevel=on level=0.5',
    { 'trigger.decay': [60, 1200] },
    ['trigger.depth', 'trigger.decay', 'cutoff', 'q'],
  ),
  preset(
    'swell',
    'Each note fades in, as if bowed',
    `cutoff=400 q=0.7 level=-16 trigger.depth=4 trigger.attack=160 trigger.decay=5000
      mod1.source=trigger mod1.target=level mod1.amount=0.258`,
    { cutoff: [200, 900] },
    ['trigger.attack', 'trigger.sensitivity', 'cutoff', 'q'],
  ),
  preset(
    'tremolo',
    'The level pulses, and the tone stays',
    'mix=0 level=-2 lfo.rate=5.5 mod1.source=lfo mod1.target=level mod1.amount=0.1',
    { 'lfo.rate': [2, 12] },
    ['lfo.rate', 'mod1.amount', 'lfo.shape', 'lfo.division'],
  ),
];

export const VOICES: readonly Preset[] = [
  preset(
    'octave-bass',
    'The instrument, and an octave below it',
    'sub.level=0.9 instrument.level=0.8 cutoff=3000 q=0.7 autolevel=on level=0.5',
    { 'sub.level': [0.3, 1] },
    ['sub.level', 'instrument.level', 'cutoff', 'drive'],
  ),
  preset(
    'saw-lead',
    'A guitar plays a sawtooth synth, one note at a time',
    `follow=guitar synth.level=1 instrument.level=0.55 synth.glide=25 cutoff=1000 q=2.5 trigger.depth=2 trigger.decay=300
      autolevel=on level=-1.2`,
    { cutoff: [500, 4000] },
    ['cutoff', 'q', 'synth.glide', 'synth.octave'],
  ),
  preset(
    'square-bass',
    'A bass plays a square-wave synth, through a low-pass that snaps shut',
    `follow=bass synth.level=1 synth.wave=square instrument.level=0.55 poles=four cutoff=340 q=3 trigger.depth=2.7
      trigger.decay=140 autolevel=on level=1.3`,
    { cutoff: [160, 1200] },
    ['cutoff', 'q', 'trigger.decay', 'instrument.level'],
  ),
  preset(
    'slow-pad',
    'A soft synth that swells in behind each note of a guitar',
    `follow=guitar instrument.level=0.4 synth.glide=80 cutoff=600 q=1.5 trigger.depth=1.7 trigger.attack=700 trigger.decay=5000
      lfo.depth=0.4 lfo.rate=0.3 lfo.phase=120 mod1.source=trigger mod1.target=synth.level mod1.amount=1
      autolevel=on level=1.2`,
    { cutoff: [400, 2000] },
    ['trigger.attack', 'cutoff', 'instrument.level', 'synth.octave'],
  ),
  preset(
    'keyboard-synth',
    'A mono synth for a MIDI keyboard, with the filter on its note',
    'synth.level=1 synth.glide=60 sync=on ratio=3 q=3 trigger.depth=2.5 trigger.decay=250 cutoff=2000 autolevel=on level=0.5',
    { ratio: [1.5, 12] },
    ['ratio', 'q', 'synth.wave', 'synth.glide'],
  ),
];
