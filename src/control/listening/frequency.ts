/** Measures the pitch of a held note to a fraction of a cent, where the tracker trades that for speed. */

import { Dip } from '../../dsp/common/dip.js';
import { Fourier } from './fourier.js';

/** Over five cycles of A0, and short enough for the tuner to settle in 0.3 s. */
export const WINDOW_SECONDS = 0.2;
const LOWEST_HZ = 25;
const HIGHEST_HZ = 4200;
const LEAST_RATE = 44_100;
/** Above this mismatch the sound is a chord or a noise. */
const CLEAR = 0.2;
const PARTIALS = 6;
/** A partial is looked for this near to its harmonic, as a share of the fundamental. */
const SEARCH = 0.12;
/** −40 dB. */
const WEAKEST_PARTIAL = 1e-4;

/** Hum blurs into a partial between these frequencies, which is therefore trusted less. */
const HUM_BAND_HZ = { lowest: 30, highest: 80 };
const HUM_BAND_TRUST = 0.02;

/** One partial of the note. */
interface Peak {
  harmonic: number;
  hz: number;
  power: number;
}

export class FrequencyMeter {
  private readonly stride: number;
  private readonly rate: number;
  private readonly fourier: Fourier;
  private readonly dip = new Dip();

  constructor(readonly inputRate: number) {
    this.stride = Math.max(1, Math.floor(inputRate / LEAST_RATE));
    this.rate = inputRate / this.stride;
    this.fourier = new Fourier(1.5 * WINDOW_SECONDS * this.rate);
  }

  /** The frequency of the fundamental in WINDOW_SECONDS of input, or undefined if that is not one note. */
  measure(input: Float64Array): number | undefined {
    const samples = this.thin(input);
    const curve = this.mismatch(samples);
    this.dip.findPeriod(curve, Math.max(2, Math.floor(this.rate / HIGHEST_HZ)), curve.length);
    if (this.dip.mismatch > CLEAR) return undefined;
    const partials = this.partials(samples, this.rate / this.dip.lag);
    return partials.length > 0 ? fundamentalOf(partials) : undefined;
  }

  private thin(input: Float64Array): Float64Array {
    const { stride } = this;
    const samples = new Float64Array(Math.floor(input.length / stride));
    for (let i = 0; i < samples.length * stride; i++) samples[Math.floor(i / stride)] += input[i];
    return samples;
  }

  /** The same curve as the tracker's, over the whole window. It is blind to the note's decay. */
  private mismatch(samples: Float64Array): Float64Array {
    const curve = this.fourier.autocorrelation(samples).subarray(0, Math.ceil(this.rate / LOWEST_HZ));
    let early = curve[0];
    let late = early;
    for (let lag = 0; lag < curve.length; lag++) {
      curve[lag] = 1 - curve[lag] / Math.sqrt(Math.abs(early * late) + 1e-12);
      early -= samples[samples.length - 1 - lag] ** 2;
      late -= samples[lag] ** 2;
    }
    return curve;
  }

  private partials(samples: Float64Array, roughHz: number): Peak[] {
    const powers = this.fourier.powers(samples);
    const binHz = this.rate / this.fourier.size;
    const found: Peak[] = [];
    for (let harmonic = 1; harmonic <= PARTIALS; harmonic++) {
      const first = Math.floor(((harmonic - SEARCH) * roughHz) / binHz);
      const near = powers.subarray(first, Math.ceil(((harmonic + SEARCH) * roughHz) / binHz) + 1);
      const power = Math.max(...near);
      const bin = first + near.indexOf(power);
      if (!(power > powers[bin - 1] && power >= powers[bin + 1])) continue;
      // In logarithms the window's peak is very nearly a parabola.
      const [below, at, above] = [-1, 0, 1].map((step) => Math.log(powers[bin + step]));
      found.push({ harmonic, power, hz: (bin + (0.5 * (below - above)) / (below - 2 * at + above)) * binHz });
    }
    const strongest = Math.max(...found.map(({ power }) => power));
    return found.filter(({ power }) => power > WEAKEST_PARTIAL * strongest);
  }
}

/**
 * A stiff string's partial n is sharp of its harmonic in proportion to n² − 1, by several cents on a bass.
 * This fits that line, trusting the strong and the high partials most, and so finds even a weak fundamental.
 */
function fundamentalOf(partials: Peak[]): number {
  const trust = ({ harmonic, hz, power }: Peak): number =>
    power * harmonic ** 2 * (hz > HUM_BAND_HZ.lowest && hz < HUM_BAND_HZ.highest ? HUM_BAND_TRUST : 1);
  const total = partials.reduce((sum, partial) => sum + trust(partial), 0);
  const mean = (of: (partial: Peak) => number): number =>
    partials.reduce((sum, partial) => sum + trust(partial) * of(partial), 0) / total;
  const x = ({ harmonic }: Peak): number => harmonic ** 2 - 1;
  const y = ({ harmonic, hz }: Peak): number => hz / harmonic;
  const [meanX, meanY] = [mean(x), mean(y)];
  const spread = mean((partial) => (x(partial) - meanX) ** 2);
  // With one partial alone there is no line, and the slope falls to 0.
  const slope = mean((partial) => (x(partial) - meanX) * (y(partial) - meanY)) / (spread + 0.01);
  return meanY - slope * meanX;
}
