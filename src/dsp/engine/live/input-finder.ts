import { clamp, gainOf } from '../core/maths';
import { rate } from '../core/stream';

/** Each input's level is taken over windows of this length, which hold most of a cycle of the lowest note. */
const WINDOW_MS: f64 = 25;

function windows(seconds: f64): i32 {
  return i32((1000 * seconds) / WINDOW_MS);
}

/** An input is played while it is 12 dB over its own hiss and hum. That threshold lies from −54 to −34 dBFS. */
const OVER_NOISE: f64 = 4;
const LEAST_NOISE: f64 = gainOf(-66);
const MOST_NOISE: f64 = gainOf(-46);
/** 20 dB a second, so a hum that sets in counts as played for a second at most. */
const NOISE_RISE: f64 = gainOf((20 * WINDOW_MS) / 1000);
/** What lies 26 dB under another input is that one's crosstalk. */
const CROSSTALK: f64 = 0.05;
/** Signal must come in three windows, close together. The crack of a plug is shorter. */
const SURENESS_STEP: i32 = 8;
const SURE: i32 = 3 * SURENESS_STEP;
/** A note's fading end still counts as playing for this long. */
const RING_WINDOWS: i32 = windows(1);

/** How long an input must be played alone. It takes longer once its neighbour has been played for a while. */
const ALONE_WINDOWS: i32 = windows(3);
const ALONE_AGAIN_WINDOWS: i32 = windows(20);
const A_WHILE_WINDOWS: i32 = windows(1);
/** Inputs that were played together for this long are a stereo source, or two players. */
const TOGETHER_WINDOWS: i32 = windows(2);

/** What is known of one input. */
class Watched {
  low: f64 = 0;
  high: f64 = 0;
  /** Half the swing in the last window, which leaves out a steady offset. */
  level: f64 = 0;
  noise: f64 = 0;
  /** From 0 to SURE: up a step in each window with signal, and down by 1 in each without. */
  sureness: i32 = 0;
  played: bool = false;
  playedWindows: i32 = 0;
}

/** Finds the one input that carries an instrument, if there is just one. It only listens. */
export class InputFinder {
  /** The input that is played alone, counted from 1, or 0. A pause does not change it. */
  alone: i32 = 0;
  /** Whether the first two inputs have been played together. It stays so until `reset`. */
  together: bool = false;
  /** Frames until the end of the window, which is the only place where the two above change. */
  untilWindow: i32 = 0;
  private readonly windowFrames: i32 = i32(Math.round((WINDOW_MS * rate) / 1000));
  private readonly inputs: Watched[] = [];
  private loudestBefore: f64 = 0;
  /** The input that was last played, counted from 0, and for how many windows no other has been. */
  private candidate: i32 = 0;
  private aloneWindows: i32 = 0;
  private ringLeft: i32 = 0;
  private togetherWindows: i32 = 0;

  constructor(channels: i32) {
    for (let c = 0; c < channels; c++) this.inputs.push(new Watched());
  }

  reset(): void {
    this.alone = this.candidate = this.aloneWindows = this.ringLeft = this.togetherWindows = 0;
    this.together = false;
    this.untilWindow = this.windowFrames;
    this.loudestBefore = 0;
    for (let c = 0; c < this.inputs.length; c++) {
      const input = this.inputs[c];
      input.low = Infinity;
      input.high = -Infinity;
      input.level = input.sureness = input.playedWindows = 0;
      input.noise = MOST_NOISE;
      input.played = false;
    }
  }

  /** `samples` are interleaved. Reads `frames` of them from frame `start`, and at most `untilWindow`. */
  run(samples: StaticArray<f32>, start: i32, frames: i32): void {
    const inputs = this.inputs;
    const end = (start + frames) * inputs.length;
    for (let c = 0; c < inputs.length; c++) {
      let low = inputs[c].low;
      let high = inputs[c].high;
      for (let at = start * inputs.length + c; at < end; at += inputs.length) {
        const x = samples[at];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      inputs[c].low = low;
      inputs[c].high = high;
    }
    this.untilWindow -= frames;
    if (this.untilWindow > 0) return;
    this.untilWindow = this.windowFrames;
    this.findPlayed();
    this.decide();
  }

  private findPlayed(): void {
    const inputs = this.inputs;
    let loudest: f64 = 0;
    for (let c = 0; c < inputs.length; c++) {
      const input = inputs[c];
      input.level = clamp(0.5 * (input.high - input.low) || 0, 0, 1);
      input.low = Infinity;
      input.high = -Infinity;
      input.noise = clamp(min(input.level, input.noise * NOISE_RISE), LEAST_NOISE, MOST_NOISE);
      loudest = max(loudest, input.level);
    }
    const crosstalk = CROSSTALK * max(loudest, this.loudestBefore);
    this.loudestBefore = loudest;
    for (let c = 0; c < inputs.length; c++) {
      const input = inputs[c];
      const signal = input.level > max(crosstalk, OVER_NOISE * input.noise);
      input.sureness = max(0, min(SURE, input.sureness + (signal ? SURENESS_STEP : -1)));
      input.played = signal && input.sureness === SURE;
    }
  }

  private decide(): void {
    const inputs = this.inputs;
    const candidate = this.candidate;
    let playedCount = 0;
    let first = 0;
    for (let c = inputs.length - 1; c >= 0; c--) {
      if (!inputs[c].played || !this.counts(c)) continue;
      inputs[c].playedWindows = min(A_WHILE_WINDOWS, inputs[c].playedWindows + 1);
      playedCount++;
      first = c;
    }
    const both = inputs[0].played && inputs[1].played;
    this.togetherWindows = min(TOGETHER_WINDOWS, this.togetherWindows + (both ? 1 : 0));
    this.together = this.togetherWindows === TOGETHER_WINDOWS;

    if (playedCount > 1 || (playedCount === 1 && first !== candidate)) {
      this.candidate = first;
      this.alone = this.aloneWindows = 0;
      this.ringLeft = RING_WINDOWS;
      return;
    }
    this.ringLeft = playedCount === 1 ? RING_WINDOWS : max(0, this.ringLeft - 1);
    const sounding = this.ringLeft > 0 && inputs[candidate].level > OVER_NOISE * LEAST_NOISE;
    if (!sounding || this.alone > 0) return;
    const neighbour = candidate ^ 1;
    const again = neighbour < inputs.length && inputs[neighbour].playedWindows === A_WHILE_WINDOWS;
    const needed = again ? ALONE_AGAIN_WINDOWS : ALONE_WINDOWS;
    if (++this.aloneWindows < needed) return;
    this.alone = candidate + 1;
    // Or the knocks and hums of a long evening would add up to a second instrument.
    if (this.together) return;
    this.togetherWindows = 0;
    for (let c = 0; c < inputs.length; c++) if (c !== candidate) inputs[c].playedWindows = 0;
  }

  /**
   * An input past the second may be the card's loopback, which carries what sallen plays. So it does not count
   * while one of the first two sounds, or once an input outside its own pair has been found. Its own pair does
   * count: a loopback that was taken for an instrument shows on both, and is dropped before it can howl.
   */
  private counts(channel: i32): bool {
    const inputs = this.inputs;
    const candidate = this.candidate;
    if (channel < 2) return true;
    if (this.alone > 0) return channel >> 1 === candidate >> 1;
    return inputs[0].sureness + inputs[1].sureness === 0 && (candidate >= 2 || this.ringLeft === 0);
  }
}
