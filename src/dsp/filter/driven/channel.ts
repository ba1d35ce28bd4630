import * as block from '../../block.js';
import { SILENT } from '../filter.js';
import type { Coefficients, Side } from './circuit.js';
import { type InputStage, Oversampler, OVERSAMPLER_STATES } from './oversampler.js';

const { createBlock, TINY } = block;

/** So far down the tanh that it is a straight line. */
const CLEAN: InputStage = { gain: createBlock().fill(2 ** -50), swing: createBlock().fill(2 ** 50) };
/** Stands for the circuit's noise. From here an oscillation at 20 Hz takes 0.6 s to grow. */
const SEED_VOLTS = 1e-4;
/** Two channels whose states differ by less than this share, −140 dB, count as the same. */
const ALIKE = 1e-7;

/** One channel of the driven filter: its resamplers, its input stage and its capacitors. */
export class Channel implements Side {
  readonly capacitors: Float64Array;
  readonly inner: Float64Array;
  readonly wet: Oversampler;
  /** Whether its state is the first channel's, to the bit. */
  isTwin = false;
  /** All that the wet signal remembers, so that one call can copy it. */
  private readonly state: Float64Array;
  private readonly dryState: Float64Array;
  private readonly dry: Oversampler;
  private aligned = false;

  constructor(
    rate: number,
    public coefficients: Coefficients,
  ) {
    this.state = new Float64Array(2 + OVERSAMPLER_STATES);
    this.dryState = new Float64Array(OVERSAMPLER_STATES);
    this.capacitors = this.state.subarray(0, 2);
    this.wet = new Oversampler(rate, this.state.subarray(2));
    this.dry = new Oversampler(rate, this.dryState);
    this.inner = this.wet.inner;
  }

  /** The resamplers on the way up may still be busy: their signal is cut off at the input stage. */
  get isSilent(): boolean {
    return Math.abs(this.capacitors[0]) + Math.abs(this.capacitors[1]) < SILENT;
  }

  reset(): void {
    for (let i = 0; i < this.state.length; i++) this.state[i] = 0;
    for (let i = 0; i < this.dryState.length; i++) this.dryState[i] = 0;
    this.isTwin = true;
  }

  /** Sends a dry signal through resamplers like the wet one's. */
  align(samples: Float64Array, frames: number): void {
    this.aligned = true;
    this.dry.up(samples, CLEAN, frames);
    this.dry.down(samples, frames);
  }

  copy(other: Channel): void {
    this.state.set(other.state);
  }

  /** Becomes the other's twin if their states have grown alike. */
  approach(other: Channel): void {
    const { state } = this;
    if (Math.abs(state[0] - other.state[0]) > ALIKE) return;
    let difference = 0;
    let size = 0;
    for (let i = 0; i < state.length; i++) {
      difference += Math.abs(state[i] - other.state[i]);
      size += Math.abs(state[i]);
    }
    this.isTwin = difference <= ALIKE * size;
    if (this.isTwin) this.copy(other);
  }

  /** Gives an oscillation something to grow from. */
  seed(): void {
    const { capacitors } = this;
    if (Math.abs(capacitors[0]) + Math.abs(capacitors[1]) < SEED_VOLTS / 2) capacitors[0] = SEED_VOLTS;
  }

  settle(): void {
    const { state, dryState } = this;
    for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < TINY) state[i] = 0;
    if (!this.aligned) return;
    this.aligned = false;
    for (let i = 0; i < dryState.length; i++) if (Math.abs(dryState[i]) < TINY) dryState[i] = 0;
  }
}
