import FFT from 'fft.js';

/** Spectra of one size. A shorter signal is padded with zeros. */
export class Fourier {
  readonly size: number;
  private readonly fft: FFT;
  private readonly padded: Float64Array;
  private readonly complex: Float64Array;
  private window = new Float64Array(0);

  constructor(leastSize: number) {
    this.size = 2 ** Math.ceil(Math.log2(leastSize));
    this.fft = new FFT(this.size);
    this.padded = new Float64Array(this.size);
    this.complex = new Float64Array(2 * this.size);
  }

  /**
   * The power in each bin up to half the rate, where a full-scale sine reads 1. The window is Blackman and
   * Harris's: a partial is 8 bins wide, and leaks nothing above −92 dB beyond them.
   */
  powers(samples: Float64Array): Float64Array {
    if (this.window.length !== samples.length) this.window = blackmanHarris(samples.length);
    this.padded.fill(0, samples.length);
    for (let i = 0; i < samples.length; i++) this.padded[i] = samples[i] * this.window[i];
    return this.squares();
  }

  /** The sum of each sample times the one `lag` later, for lags up to the size less the signal's length. */
  autocorrelation(samples: Float64Array): Float64Array {
    const { padded, complex, size } = this;
    padded.fill(0).set(samples);
    const squares = this.squares();
    // The squares are real and even, so the forward transform is also the inverse.
    for (let bin = 0; bin < size; bin++) padded[bin] = squares[Math.min(bin, size - bin)];
    this.fft.realTransform(complex, padded);
    for (let lag = 0; lag < squares.length; lag++) squares[lag] = complex[2 * lag] / size;
    return squares;
  }

  private squares(): Float64Array {
    const { complex } = this;
    this.fft.realTransform(complex, this.padded);
    const squares = new Float64Array(this.size / 2 + 1);
    for (let bin = 0; bin < squares.length; bin++)
      squares[bin] = complex[2 * bin] ** 2 + complex[2 * bin + 1] ** 2;
    return squares;
  }
}

function blackmanHarris(length: number): Float64Array<ArrayBuffer> {
  const terms = [0.35875, -0.48829, 0.14128, -0.01168];
  return Float64Array.from({ length }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / length;
    return (2 * terms.reduce((sum, term, k) => sum + term * Math.cos(k * angle), 0)) / (terms[0] * length);
  });
}
