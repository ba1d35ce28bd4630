import { Block } from '../../core/block';
import { rate } from '../../core/stream';

/** Four bands, in single precision. */
export type Quad = v128;
export const QUADS: i32 = 4;

const LOWEST_HZ: f64 = 50;
const HIGHEST_HZ: f64 = 7000;
const DAMPING: f64 = 0.4;
/** States below this are set to zero, before they can become denormal. */
const LEAST: f32 = 1e-12;

/** Splits the input into bands that are evenly spaced in pitch, each through two band-passes, and keeps their peaks. */
export class Bands {
  private readonly peaks: StaticArray<Quad> = new StaticArray<Quad>(QUADS);
  private readonly states: StaticArray<Quad> = new StaticArray<Quad>(4 * QUADS);
  private readonly tangents: StaticArray<Quad> = new StaticArray<Quad>(QUADS);

  constructor() {
    for (let band = 0; band < 4 * QUADS; band++) {
      const hz = LOWEST_HZ * Math.pow(HIGHEST_HZ / LOWEST_HZ, f64(band) / (4 * QUADS - 1));
      changetype<StaticArray<f32>>(this.tangents)[band] = f32(Math.tan(Math.PI * min(0.4, hz / rate)));
    }
  }

  reset(): void {
    for (let n = 0; n < this.states.length; n++) this.states[n] = this.peaks[n >> 2] = f32x4.splat(0);
  }

  run(input: Block, start: i32, end: i32): void {
    const states = this.states;
    const damping = f32x4.splat(f32(DAMPING));
    const one = f32x4.splat(1);
    for (let q = 0; q < QUADS; q++) {
      const t = this.tangents[q];
      const gain = f32x4.div(one, f32x4.add(one, f32x4.mul(t, f32x4.add(damping, t))));
      const feed = f32x4.mul(t, gain);
      const twice = f32x4.add(t, t);
      let a1 = states[4 * q];
      let a2 = states[4 * q + 1];
      let b1 = states[4 * q + 2];
      let b2 = states[4 * q + 3];
      let peak = this.peaks[q];
      for (let i = start; i < end; i++) {
        const a = f32x4.add(f32x4.mul(a1, gain), f32x4.mul(feed, f32x4.sub(f32x4.splat(f32(input[i])), a2)));
        const b = f32x4.add(f32x4.mul(b1, gain), f32x4.mul(feed, f32x4.sub(a, b2)));
        a1 = f32x4.sub(f32x4.add(a, a), a1);
        b1 = f32x4.sub(f32x4.add(b, b), b1);
        a2 = f32x4.add(a2, f32x4.mul(twice, a));
        b2 = f32x4.add(b2, f32x4.mul(twice, b));
        peak = f32x4.pmax(peak, f32x4.abs(b));
      }
      states[4 * q] = a1;
      states[4 * q + 1] = a2;
      states[4 * q + 2] = b1;
      states[4 * q + 3] = b2;
      this.peaks[q] = peak;
    }
  }

  /** The peaks of four bands since they were last taken. */
  take(q: i32): Quad {
    const states = this.states;
    const peak = this.peaks[q];
    this.peaks[q] = f32x4.splat(0);
    for (let n = 4 * q; n < 4 * q + 4; n++)
      states[n] = v128.and(states[n], f32x4.ge(f32x4.abs(states[n]), f32x4.splat(LEAST)));
    return f32x4.mul(peak, f32x4.splat(f32(DAMPING * DAMPING)));
  }
}
