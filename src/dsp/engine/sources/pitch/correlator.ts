/** How well the input has repeated itself since its note began, for every period that an instrument can have. */

import { clamp, TINY } from '../../core/maths';
import { Instrument } from './instruments';
import { Prefilter } from './prefilter';

/** A string that is tuned a little beyond the range still counts. */
const RANGE_MARGIN: f64 = 1.04;
/** A lag is judged once this share of a cycle has come round again. */
const LEAST_OVERLAP: f64 = 0.25;
/** How far the past may be raised, and moved in samples, to explain the present. */
const MOST_GAIN: f64 = 1.2;
const MOST_SHIFT: f64 = 1;
/** Below this a sample counts as 0, so that no product is denormal. */
const LEAST_SAMPLE: f64 = 1e-15;

/** Lags and lengths are in samples of the thinned input. Its past is kept newest first. */
export class Correlator {
  readonly rate: f64;
  readonly hop: i32;
  readonly hopSeconds: f64;
  readonly shortestLag: i32;
  readonly lags: i32;
  /** How much of the past belongs to the present note. Nothing older is looked at. */
  span: i32 = 0;
  /** For each lag, from `compare`: 0 if the input repeats exactly, about 1 if it is unrelated, 2 if it is inverted. */
  readonly mismatch: Float64Array;
  private readonly history: Float32Array;
  /** The same with its low notes left in. */
  private readonly plain: Float32Array;
  /** Entry n is the sum of the squares of the newest n samples. */
  private readonly energies: Float32Array;
  /** A ring with a row for each hop: for each lag, the sum of its samples times those one lag before. */
  private readonly products: Float32Array;
  private readonly rows: i32;
  private row: i32 = 0;

  constructor(
    instrument: Instrument,
    private readonly prefilter: Prefilter,
  ) {
    const rate = prefilter.rate;
    const hop = instrument.hop;
    const lags = 4 * i32(ceil(((RANGE_MARGIN * rate) / instrument.lowestHz + 2) / 4));
    const rows = lags / hop + 1;
    this.rate = rate;
    this.hop = hop;
    this.hopSeconds = hop / rate;
    this.shortestLag = max(2, i32(Math.round(rate / instrument.highestHz / RANGE_MARGIN)));
    this.lags = lags;
    this.rows = rows;
    this.mismatch = new Float64Array(lags);
    this.history = new Float32Array(lags + rows * hop);
    this.plain = new Float32Array(lags + rows * hop);
    this.energies = new Float32Array(lags + rows * hop + 1);
    this.products = new Float32Array(rows * lags);
  }

  reset(): void {
    this.span = 0;
    this.history.fill(0);
    this.plain.fill(0);
    this.energies.fill(0);
  }

  /** Takes the prefilter's hop. */
  advance(): void {
    const history = this.history;
    const energies = this.energies;
    const hop = this.hop;
    const lags = this.lags;
    history.copyWithin(hop, 0);
    this.plain.copyWithin(hop, 0);
    for (let i = 0; i < hop; i++) {
      const x = this.prefilter.output[hop - 1 - i];
      history[i] = abs(x) < LEAST_SAMPLE ? 0 : f32(x);
      this.plain[i] = f32(this.prefilter.plain[hop - 1 - i]);
    }
    this.span = min(history.length, this.span + hop);
    // The older sums are the last hop's, plus this hop's energy.
    energies.copyWithin(hop, 0);
    for (let i = 0; i < hop; i++) energies[i + 1] = energies[i] + history[i] * history[i];
    const added = f32x4.splat(energies[hop]);
    for (let at = energies.dataStart + 4 * (hop + 1), n = hop; n < history.length; n += 4, at += 16)
      v128.store(at, f32x4.add(v128.load(at), added));

    this.row = (this.row + 1) % this.rows;
    const row = this.products.dataStart + 4 * lags * this.row;
    for (let lag = 0; lag < lags; lag += 4) {
      let sum = f32x4.splat(0);
      for (let i = 0, at = history.dataStart; i < hop; i += 2, at += 8) {
        const first = f32x4.mul(v128.load32_splat(at), v128.load(at + 4 * lag));
        sum = f32x4.add(
          sum,
          f32x4.add(first, f32x4.mul(v128.load32_splat(at, 4), v128.load(at + 4 * lag, 4))),
        );
      }
      v128.store(row + 4 * lag, sum);
    }
  }

  /**
   * Compares at most the newest `length` samples with those a lag before, for the lags between `from` and `to`. It is
   * blind to a change of level. Returns the first lag that it has not judged.
   */
  compare(from: i32, to: i32, length: f64): i32 {
    const energies = this.energies;
    const hop = this.hop;
    const lags = this.lags;
    const products = this.products.dataStart;
    const most = min(this.rows, i32(ceil(length / hop)));
    let lag = max(0, from) & ~3;
    for (; lag < min(to, lags); lag += 4) {
      const hops = min(most, (this.span - lag - 3) / hop);
      if (hops < most && hops * hop <= LEAST_OVERLAP * lag) break;
      let sum = f32x4.splat(0);
      for (let n = 0, row = this.row; n < hops; n++, row = (row > 0 ? row : this.rows) - 1)
        sum = f32x4.add(sum, v128.load(products + 4 * (row * lags + lag)));
      const at = energies.dataStart + 4 * lag;
      const through = v128.load(at + 4 * hops * hop);
      // The difference is only as exact as the sums.
      const past = f32x4.pmax(f32x4.sub(through, v128.load(at)), f32x4.mul(through, f32x4.splat(1e-4)));
      const size = f32x4.mul(f32x4.sqrt(past), f32x4.splat(sqrt(energies[hops * hop])));
      const four = f32x4.sub(f32x4.splat(1), f32x4.div(sum, f32x4.add(size, f32x4.splat(f32(TINY)))));
      const out = this.mismatch.dataStart + 8 * lag;
      v128.store(out, f64x2.promote_low_f32x4(four));
      v128.store(out, f64x2.promote_low_f32x4(f32x4.shuffle(four, four, 2, 3, 2, 3)), 16);
    }
    return lag;
  }

  /** How far the newest `length` samples are from those a period before, as a share of the power of a whole period. */
  surprise(period: f64, length: i32): f64 {
    const history = this.history;
    const lag = i32(period);
    const part = period - lag;
    let sum: f64 = 0;
    for (let i = 0; i < length; i++) {
      const error = history[i] - history[i + lag] * (1 - part) - history[i + lag + 1] * part;
      sum += error * error;
    }
    return (sum * (lag + length)) / (length * (this.energies[lag + length] + TINY));
  }

  /** The mean square of the newest samples, or of those a lag before. */
  power(length: i32, lag: i32 = 0): f64 {
    return (this.energies[lag + length] - this.energies[lag]) / f32(length);
  }

  /** The power in the newest `length` samples that those a lag before do not explain, even if faded or shifted a little. */
  unexplained(lag: i32, length: i32): f64 {
    const history = this.history;
    let product: f64 = 0;
    let energy = TINY;
    let slopeProduct: f64 = 0;
    let slopeEnergy = TINY;
    let cross: f64 = 0;
    for (let i = 0; i < length; i++) {
      const past: f64 = history[i + lag];
      const slope: f64 = 0.5 * (history[i + lag + 1] - history[i + lag - 1]);
      product += history[i] * past;
      energy += past * past;
      slopeProduct += history[i] * slope;
      slopeEnergy += slope * slope;
      cross += past * slope;
    }
    const gain = clamp(product / energy, 0, MOST_GAIN);
    const leftProduct = slopeProduct - gain * cross;
    const shift = clamp(leftProduct / slopeEnergy, -MOST_SHIFT, MOST_SHIFT);
    const explained = gain * (2 * product - gain * energy) + shift * (2 * leftProduct - shift * slopeEnergy);
    return (this.energies[length] - explained) / length;
  }

  /** The share of the power of the last two to four periods that is in their fundamental. */
  fundamental(period: f64): f64 {
    const plain = this.plain;
    const cycles = clamp(floor(this.span / period), 2, 4);
    const length = i32(cycles * period);
    // Goertzel's recurrence, under a Hann window, which is deaf to DC and to the other harmonics.
    const turn = 2 * Math.cos((2 * Math.PI) / period);
    const windowTurn = 2 * Math.cos((2 * Math.PI) / length);
    let cosine: f64 = 1;
    let lastCosine = windowTurn / 2;
    let state: f64 = 0;
    let lastState: f64 = 0;
    let energy: f64 = 0;
    for (let i = 0; i < length; i++) {
      const x = plain[i] * (1 - cosine);
      const next = x - lastState + turn * state;
      const nextCosine = windowTurn * cosine - lastCosine;
      lastState = state;
      state = next;
      lastCosine = cosine;
      cosine = nextCosine;
      energy += x * plain[i];
    }
    const power = state * state + lastState * lastState - turn * state * lastState;
    return (2 * power) / (length * energy + TINY);
  }
}
