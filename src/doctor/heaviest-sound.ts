/** Times the engine, with no device, on the sound that costs the most. */

import { parseSettings } from '../control/pedal/values.js';
import { CAPACITY_FRAMES, Processor } from '../dsp/load.js';
import { createTargets, SLOT } from '../dsp/parameters/targets.js';

/** Every part of the signal path at work, the limiter too. */
export const HEAVIEST_SOUND =
  parseSettings(`poles=four drive=24 regen=0.5 q=8 mode=0.3 mix=0.9 autolevel=on level=12
  sync=on follow=guitar env.depth=1 lfo.depth=1 lfo.rate=5 lfo.phase=90 trigger.depth=1 steps.depth=1
  filter2.routing=parallel lows.level=0.5 gate.threshold=-60 sub.level=0.5 synth.level=0.5 synth.wave=square
  mod1.source=lfo mod1.target=q mod1.amount=0.1 mod2.source=envelope mod2.target=drive mod2.amount=0.1
  mod3.source=steps mod3.target=level mod3.amount=-0.1 mod4.source=trigger mod4.target=cutoff mod4.amount=0.1`);

/** Long enough for the pitch to be found, and to change. */
const PASS_SECONDS = 0.4;
const LEAST_PASSES = 3;

/** The time that a period takes, as a share of the time that it lasts. */
export interface Shares {
  mean: number;
  worst: number;
}

/**
 * `passes` hold the time of each period, for the same sound played again and again. Other programs interrupt at
 * a different place each time, and the sound's own heavy periods come at the same one. So the median is taken.
 */
export function sharesOf(passes: Float64Array[], periodMs: number): Shares {
  const shares = passes[0].map((_, period) => {
    const times = Float64Array.from(passes, (pass) => pass[period]).sort();
    return times[(times.length - 1) >> 1] / periodMs;
  });
  return { mean: shares.reduce((sum, share) => sum + share) / shares.length, worst: Math.max(...shares) };
}

/** Plays as fast as it can for about `seconds`, and blocks meanwhile. */
export function timeHeaviestSound(rate: number, frames: number, seconds: number): Shares {
  const processor = new Processor({ rate, inputChannels: 2, outputChannels: 2 });
  // A longer period crosses to the engine in pieces.
  const piece = Math.min(frames, CAPACITY_FRAMES);
  const inputs = recordRiff(rate, piece);

  const passes: Float64Array[] = [];
  const endMs = performance.now() + 1000 * seconds;
  while (passes.length < LEAST_PASSES || performance.now() < endMs) {
    processor.reset(createTargets(HEAVIEST_SOUND));
    const times = Float64Array.from(inputs, (input) => {
      // With a recall always waiting, two sounds play all the time.
      processor.targets[SLOT.recalls]++;
      processor.input.set(input);
      const startMs = performance.now();
      processor.exports.play(piece, true, false);
      return performance.now() - startMs;
    });
    passes.push(times);
  }
  return sharesOf(passes, (1000 * piece) / rate);
}

/** The demo's riff as stereo periods. The sides differ, so that neither can stand for the other. */
function recordRiff(rate: number, frames: number): Float32Array[] {
  const demo = new Processor({ rate, inputChannels: 0, outputChannels: 1 });
  demo.reset(createTargets());
  return Array.from({ length: Math.ceil((PASS_SECONDS * rate) / frames) }, () => {
    demo.exports.play(frames, false, false);
    return Float32Array.from({ length: 2 * frames }, (_, at) => demo.input[at >> 1] * (at & 1 ? 1.9 : 2));
  });
}
