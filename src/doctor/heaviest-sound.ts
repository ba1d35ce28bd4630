/** Times the Player, with no device, on the sound that costs the most. */

import { parseSetting } from '../control/pedal/values.js';
import { Player } from '../daemon/audio/thread/player.js';
import { createShared, TargetReader, TargetWriter } from '../daemon/audio/thread/shared.js';
import { CAPACITY_FRAMES } from '../daemon/audio/device/stream.js';
import type { ParameterValues } from '../dsp/parameters/table.js';
import { createTargets, SLOT } from '../dsp/parameters/targets.js';
import { Riff } from '../dsp/riff.js';

/** Every part of the signal path at work, the limiter too. */
const HEAVIEST_SOUND: Partial<ParameterValues> = {
  ...parseSetting('poles', 'four'),
  drive: 24,
  regen: 0.5,
  q: 8,
  mode: 0.3,
  mix: 0.9,
  autolevel: 1,
  level: 12,
  sync: 1,
  ...parseSetting('follow', 'guitar'),
  'env.depth': 1,
  'lfo.depth': 1,
  'lfo.rate': 5,
  'lfo.phase': 90,
};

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

/** Plays as fast as it can for about `seconds`, and blocks meanwhile. Call `warmUp` first. */
export function timeHeaviestSound(rate: number, frames: number, seconds: number): Shares {
  const shared = createShared();
  const writer = new TargetWriter(shared);
  const routing = { rate: rate | 0, inputChannels: 2, outputChannels: 2 };
  const player = new Player(routing, shared, new TargetReader(shared));
  const targets = createTargets(HEAVIEST_SOUND);
  // A longer period crosses to the Player in pieces.
  const piece = Math.min(frames, CAPACITY_FRAMES) | 0;
  const inputs = recordRiff(rate, piece);

  const passes: Float64Array[] = [];
  const endMs = performance.now() + 1000 * seconds;
  while (passes.length < LEAST_PASSES || performance.now() < endMs) {
    writer.publish(targets);
    player.reset();
    const times = Float64Array.from(inputs, (input) => {
      // With a recall always waiting, two voices play all the time.
      targets[SLOT.recalls]++;
      writer.publish(targets);
      player.input.set(input);
      const startMs = performance.now();
      player.play(piece);
      return performance.now() - startMs;
    });
    passes.push(times);
  }
  return sharesOf(passes, (1000 * piece) / rate);
}

/** The demo's riff as stereo periods. The sides differ, so that neither can stand for the other. */
function recordRiff(rate: number, frames: number): Float32Array[] {
  const riff = new Riff(rate | 0);
  const mono = new Float32Array(frames);
  riff.reset();
  riff.setTargets(createTargets());
  return Array.from({ length: Math.ceil((PASS_SECONDS * rate) / frames) }, () => {
    riff.run(mono, frames);
    return Float32Array.from({ length: 2 * frames }, (_, at) => mono[at >> 1] * (at & 1 ? 1.9 : 2));
  });
}
