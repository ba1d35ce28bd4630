/** How well the input repeats itself, for every period that an instrument can have. */

import { TINY } from '../block.js';
import type { Instrument } from './instruments.js';
import { Prefilter } from './prefilter.js';

/** A string that is tuned a little beyond the range still counts. */
const RANGE_MARGIN = 1.04;
/** How far back each memory reaches, in periods of its lag, and at least. */
const QUICK_PERIODS = 0.35;
const QUICK_LEAST_SECONDS = 0.0035;
const STEADY_PERIODS = 1.1;
const STEADY_LEAST_CYCLES_OF_LOWEST = 0.9;

/** A running comparison of the input with its own past, which forgets sooner at shorter lags. */
export class Memory {
  /** For each lag: 0 if the input repeats exactly, about 1 if it is unrelated, 2 if it is inverted. */
  readonly mismatch: Float64Array;
  private readonly products: Float64Array;
  private readonly energies: Float64Array;
  private readonly keep: Float64Array;

  constructor(lags: number, hop: number, periods: number, leastSamples: number) {
    this.mismatch = new Float64Array(lags);
    this.products = new Float64Array(lags);
    this.energies = new Float64Array(lags);
    this.keep = this.mismatch.map((_, lag) => Math.exp(-hop / Math.max(periods * lag, leastSamples)));
  }

  reset(): void {
    for (let lag = 0; lag < this.keep.length; lag++) this.products[lag] = this.energies[lag] = 0;
  }

  add(hopProducts: Float64Array, hopEnergies: Float64Array): void {
    const { mismatch, products, energies, keep } = this;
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
  readonly rate: number;
  readonly hopSeconds: number;
  readonly shortestLag: number;
  /** The one sees a new note at once, and the other is not fooled by a part of a cycle. */
  readonly quick: Memory;
  readonly steady: Memory;
  /** Mean squares over the last hop: of what is compared, and of the input with its low notes left in. */
  power = NaN;
  inputPower = NaN;
  private readonly prefilter: Prefilter;
  private readonly lags: number;
  private readonly hop: number;
  /** The past, oldest first, and then the hop that is being filled. */
  private readonly history: Float64Array;
  private readonly products: Float64Array;
  private readonly energies: Float64Array;

  constructor(inputRate: number, instrument: Instrument) {
    const { lowestHz, highestHz, hop } = instrument;
    this.hop = hop;
    this.prefilter = new Prefilter(inputRate, instrument);
    const { rate } = this.prefilter;
    this.rate = rate;
    this.hopSeconds = hop / rate;
    this.shortestLag = Math.max(2, Math.round(rate / highestHz / RANGE_MARGIN)) | 0;
    this.lags = (4 * Math.ceil(((RANGE_MARGIN * rate) / lowestHz + 2) / 4)) | 0;
    this.quick = new Memory(this.lags, hop, QUICK_PERIODS, QUICK_LEAST_SECONDS * rate);
    this.steady = new Memory(
      this.lags,
      hop,
      STEADY_PERIODS,
      (STEADY_LEAST_CYCLES_OF_LOWEST * rate) / lowestHz,
    );
    this.history = new Float64Array(this.lags + hop);
    this.products = new Float64Array(this.lags);
    this.energies = new Float64Array(this.lags);
  }

  reset(): void {
    for (let i = 0; i < this.history.length; i++) this.history[i] = 0;
    this.prefilter.reset();
    this.quick.reset();
    this.steady.reset();
    this.power = this.inputPower = 0;
  }

  /** How many more frames complete the hop. */
  get wanted(): number {
    return this.prefilter.wanted;
  }

  /** Takes at most `wanted` frames. Returns whether they completed a hop, and so updated the memories. */
  take(input: Float64Array, start: number, end: number): boolean {
    const { prefilter, history, lags, hop } = this;
    if (!prefilter.take(input, start, end)) return false;
    history.copyWithin(0, hop);
    history.set(prefilter.output, lags);
    this.inputPower = prefilter.inputPower;
    this.correlate();
    this.quick.add(this.products, this.energies);
    this.steady.add(this.products, this.energies);
    return true;
  }

  /** Four lags at a time share their loads, which makes this loop quicker. */
  private correlate(): void {
    const { history, products, energies, lags, hop } = this;
    const end = lags + hop;
    for (let lag = 0; lag < lags; lag += 4) {
      let sum0 = 0;
      let sum1 = 0;
      let sum2 = 0;
      let sum3 = 0;
      let past1 = history[lags - lag - 1];
      let past2 = history[lags - lag - 2];
      let past3 = history[lags - lag - 3];
      for (let i = lags; i < end; i++) {
        const now = history[i];
        const past0 = history[i - lag];
        sum0 += now * past0;
        sum1 += now * past1;
        sum2 += now * past2;
        sum3 += now * past3;
        past3 = past2;
        past2 = past1;
        past1 = past0;
      }
      // The tiny terms keep the memories away from denormals, and make silence a mismatch of 1.
      products[lag] = sum0 + TINY * TINY;
      products[lag + 1] = sum1 + TINY * TINY;
      products[lag + 2] = sum2 + TINY * TINY;
      products[lag + 3] = sum3 + TINY * TINY;
    }
    const present = products[0];
    let past = present;
    for (let lag = 0; lag < lags; lag++) {
      energies[lag] = 0.5 * (present + Math.abs(past)) + TINY;
      const entering = history[lags - lag - 1];
      const leaving = history[end - lag - 1];
      past += entering * entering - leaving * leaving;
    }
    this.power = present / hop;
  }
}
