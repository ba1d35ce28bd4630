/** How well the input repeats itself, for every period that an instrument can have. */

import { TINY } from '../../core/maths';
import { add, both, mulAdd } from '../../core/pair';
import { Block } from '../../core/block';
import { Instrument } from './instruments';
import { Prefilter } from './prefilter';

/** A string that is tuned a little beyond the range still counts. */
const RANGE_MARGIN: f64 = 1.04;
/** How far back each memory reaches, in periods of its lag, and at least. */
const QUICK_PERIODS: f64 = 0.35;
const QUICK_LEAST_SECONDS: f64 = 0.0035;
const STEADY_PERIODS: f64 = 1.1;
const STEADY_LEAST_CYCLES_OF_LOWEST: f64 = 0.9;

/** A running comparison of the input with its own past, which forgets sooner at shorter lags. */
export class Memory {
  /** For each lag: 0 if the input repeats exactly, about 1 if it is unrelated, 2 if it is inverted. */
  readonly mismatch: Float64Array;
  private readonly products: Float64Array;
  private readonly energies: Float64Array;
  private readonly keep: Float64Array;

  constructor(lags: i32, hop: i32, periods: f64, leastSamples: f64) {
    this.mismatch = new Float64Array(lags);
    this.products = new Float64Array(lags);
    this.energies = new Float64Array(lags);
    this.keep = new Float64Array(lags);
    for (let lag = 0; lag < lags; lag++)
      this.keep[lag] = Math.exp(-f64(hop) / max(periods * lag, leastSamples));
  }

  reset(): void {
    for (let lag = 0; lag < this.keep.length; lag++) this.products[lag] = this.energies[lag] = 0;
  }

  add(hopProducts: Float64Array, hopEnergies: Float64Array): void {
    const mismatch = this.mismatch;
    const products = this.products;
    const energies = this.energies;
    const keep = this.keep;
    for (let lag = 0; lag < keep.length; lag++) {
      const product = products[lag] * keep[lag] + hopProducts[lag];
      const energy = energies[lag] * keep[lag] + hopEnergies[lag];
      products[lag] = product;
      energies[lag] = energy;
      mismatch[lag] = 1 - product / energy;
    }
  }
}

export class Correlator {
  /** Of the thinned input, in which lags are counted. */
  readonly rate: f64;
  readonly hopSeconds: f64;
  readonly shortestLag: i32;
  /** The one sees a new note at once, and the other is not fooled by a part of a cycle. */
  readonly quick: Memory;
  readonly steady: Memory;
  /** Mean squares over the last hop: of what is compared, and of the input with its low notes left in. */
  power: f64 = 0;
  inputPower: f64 = 0;
  private readonly prefilter: Prefilter;
  private readonly lags: i32;
  private readonly hop: i32;
  /** The past, oldest first, and then the hop that is being filled. */
  private readonly history: Float64Array;
  private readonly products: Float64Array;
  private readonly energies: Float64Array;

  constructor(instrument: Instrument) {
    const lowestHz = instrument.lowestHz;
    const highestHz = instrument.highestHz;
    const hop = instrument.hop;
    this.hop = hop;
    const rate = (this.prefilter = new Prefilter(instrument)).rate;
    this.rate = rate;
    this.hopSeconds = hop / rate;
    this.shortestLag = max(2, i32(Math.round(rate / highestHz / RANGE_MARGIN)));
    const lags = (this.lags = 4 * i32(ceil(((RANGE_MARGIN * rate) / lowestHz + 2) / 4)));
    this.quick = new Memory(lags, hop, QUICK_PERIODS, QUICK_LEAST_SECONDS * rate);
    this.steady = new Memory(lags, hop, STEADY_PERIODS, (STEADY_LEAST_CYCLES_OF_LOWEST * rate) / lowestHz);
    this.history = new Float64Array(lags + hop);
    this.products = new Float64Array(lags);
    this.energies = new Float64Array(lags);
  }

  reset(): void {
    for (let i = 0; i < this.history.length; i++) this.history[i] = 0;
    this.prefilter.reset();
    this.quick.reset();
    this.steady.reset();
    this.power = this.inputPower = 0;
  }

  /** How many more frames complete the hop. */
  get wanted(): i32 {
    return this.prefilter.wanted;
  }

  /** Takes at most `wanted` frames. Returns whether they completed a hop, and so updated the memories. */
  take(input: Block, start: i32, end: i32): bool {
    const prefilter = this.prefilter;
    const history = this.history;
    const lags = this.lags;
    const hop = this.hop;
    if (!prefilter.take(input, start, end)) return false;
    history.copyWithin(0, hop);
    for (let i = 0; i < hop; i++) history[lags + i] = prefilter.output[i];
    this.inputPower = prefilter.inputPower;
    this.correlate();
    this.quick.add(this.products, this.energies);
    this.steady.add(this.products, this.energies);
    return true;
  }

  private correlate(): void {
    const history = this.history;
    const products = this.products;
    const energies = this.energies;
    const lags = this.lags;
    const hop = this.hop;
    const end = lags + hop;
    // Four lags at a time, the longest in lane 0 of `longer`. The tiny terms keep the memories away from denormals, and
    // make silence a mismatch of 1.
    for (let lag = 0; lag < lags; lag += 4) {
      let longer = both(0);
      let shorter = both(0);
      for (let i = lags; i < end; i++) {
        const past = history.dataStart + 8 * (i - lag - 3);
        longer = mulAdd(both(history[i]), v128.load(past), longer);
        shorter = mulAdd(both(history[i]), v128.load(past, 16), shorter);
      }
      const at = products.dataStart + 8 * lag;
      v128.store(at, add(f64x2.shuffle(shorter, shorter, 1, 0), both(TINY * TINY)));
      v128.store(at, add(f64x2.shuffle(longer, longer, 1, 0), both(TINY * TINY)), 16);
    }
    const present = products[0];
    let past = present;
    for (let lag = 0; lag < lags; lag++) {
      energies[lag] = 0.5 * (present + abs(past)) + TINY;
      const entering = history[lags - lag - 1];
      const leaving = history[end - lag - 1];
      past += entering * entering - leaving * leaving;
    }
    this.power = present / hop;
  }
}
