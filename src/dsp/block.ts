/**
 * Audio is processed in planar blocks that never cross a multiple of BLOCK frames since the last reset.
 * Whatever is not done per frame (ending a glide, flushing a tiny state) happens in a `settle` method on
 * those multiples alone, so the output is the same to the bit however the caller cuts up the stream.
 *
 * Only constructors allocate. Two habits keep it so, because V8 boxes a fraction on the heap whenever it
 * crosses a call that is not inlined, or enters a field that began as an integer:
 * - fractions travel in fields and arrays, never as arguments or results;
 * - a field that will hold fractions starts as NaN, until `reset`.
 */
export const BLOCK = 64;

/** −400 dB. JavaScript cannot turn denormals off, so states below this are set to zero. */
export const TINY = 1e-20;

export function createBlock(): Float64Array {
  return new Float64Array(BLOCK);
}

export function createBlocks(channels: number): Float64Array[] {
  return Array.from({ length: channels }, createBlock);
}

/** Writes each frame's largest magnitude over all channels. */
export function findPeaks(channels: Float64Array[], peaks: Float64Array, frames: number): void {
  const first = channels[0];
  for (let i = 0; i < frames; i++) peaks[i] = Math.abs(first[i]);
  for (let channel = 1; channel < channels.length; channel++) {
    const samples = channels[channel];
    for (let i = 0; i < frames; i++) peaks[i] = Math.max(peaks[i], Math.abs(samples[i]));
  }
}

/** Multiplies every channel by a gain for each frame. */
export function applyGains(channels: Float64Array[], gains: Float64Array, frames: number): void {
  for (let channel = 0; channel < channels.length; channel++) {
    const samples = channels[channel];
    for (let i = 0; i < frames; i++) samples[i] *= gains[i];
  }
}
