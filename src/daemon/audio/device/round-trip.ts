/** Measures the way out of the card and back in through a cable, by finding bursts of noise in the input. */

import type { StreamInfo } from '../../../control/pedal/audio-status.js';
import { Failure } from '../../../base/errors.js';
import { CAPACITY_FRAMES, type Routing } from '../../../dsp/load.js';
import { loadNative } from '../../native.js';
import { createShared } from '../thread/shared.js';
import { closeStream, openStream, type Request } from './stream.js';

const BURSTS = 5;
const BURST_FRAMES = 512;
const GAP_SECONDS = 0.15;
const LONGEST_SECONDS = 1;
/** −18 dBFS. */
const PEAK = 0.125;
/** Noise alone stays under 0.25. A cable through two converters gives 0.6 or more. */
const LIKENESS = 0.4;

export interface RoundTrip {
  frames: number;
  ms: number;
  /** The input that heard it, counted from 1. */
  input: number;
  /** What each burst that came back measured. They differ only after an xrun. */
  bursts: number[];
  stream: StreamInfo;
}

/** The delay at which `heard` is most like `burst`, in either polarity and at any level. */
export function findDelay(burst: Float32Array, heard: Float32Array): number | undefined {
  const burstEnergy = burst.reduce((sum, x) => sum + x * x, 0);
  let best = { delay: undefined as number | undefined, strength: 0 };
  for (let delay = 0; delay + burst.length <= heard.length; delay++) {
    let product = 0;
    let energy = 0;
    for (let i = 0; i < burst.length; i++) {
      product += burst[i] * heard[delay + i];
      energy += heard[delay + i] * heard[delay + i];
    }
    const strength = Math.abs(product);
    if (strength > best.strength && strength > LIKENESS * Math.sqrt(energy * burstEnergy))
      best = { delay, strength };
  }
  return best.delay;
}

function createTape({ rate, inputChannels, outputChannels }: Routing): Tape {
  const starts = Array.from({ length: BURSTS }, (_, n) => Math.round((n + 1) * GAP_SECONDS * rate));
  const length = starts[BURSTS - 1] + BURST_FRAMES + LONGEST_SECONDS * rate;
  const sent = new Float32Array(length + CAPACITY_FRAMES);
  let seed = 1;
  for (const start of starts) {
    for (let i = 0; i < BURST_FRAMES; i++)
      sent[start + i] = (seed = (seed * 48_271) % 0x7fffffff) & 256 ? PEAK : -PEAK;
  }
  return {
    starts,
    length,
    sent,
    heard: Array.from({ length: inputChannels }, () => new Float32Array(sent.length)),
    input: new Float32Array(CAPACITY_FRAMES * inputChannels),
    output: new Float32Array(CAPACITY_FRAMES * outputChannels),
  };
}

interface Tape {
  starts: number[];
  length: number;
  sent: Float32Array;
  heard: Float32Array[];
  input: Float32Array;
  output: Float32Array;
}

function record(request: Request): [Tape, StreamInfo] {
  const native = loadNative();
  try {
    const { client: tape, info } = openStream(request, createShared().counters, createTape);
    const { inputChannels: ins, outputChannels: outs } = info;
    for (let at = 0; at < tape.length;) {
      const frames = native.exchange();
      if (frames === 0)
        throw new Failure(`"${info.outputDevice}" stopped during the measurement. Try again.`);
      for (let i = 0; i < frames; i++, at++) {
        for (let c = 0; c < ins; c++) tape.heard[c][at] = tape.input[i * ins + c];
        for (let c = 0; c < outs; c++) tape.output[i * outs + c] = tape.sent[at];
      }
    }
    return [tape, info];
  } finally {
    closeStream();
  }
}

/** Blocks for about two seconds. */
export function measureRoundTrip(request: Request): RoundTrip {
  const [{ starts, sent, heard }, stream] = record(request);
  for (const [channel, samples] of heard.entries()) {
    if (stream.input !== null && stream.input !== channel + 1) continue;
    const bursts = starts.flatMap((start) => {
      const window = samples.subarray(start, start + BURST_FRAMES + LONGEST_SECONDS * stream.rate);
      return findDelay(sent.subarray(start, start + BURST_FRAMES), window) ?? [];
    });
    if (bursts.length < BURSTS / 2) continue;
    const frames = bursts.toSorted((a, b) => a - b)[bursts.length >> 1];
    return { frames, ms: (1000 * frames) / stream.rate, input: channel + 1, bursts, stream };
  }
  throw new Failure(
    `Nothing came back from "${stream.outputDevice}". Run a cable from an output to an input, and turn up ` +
      'its gain. For an input past the second, add --input.',
  );
}
