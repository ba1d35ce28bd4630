import { BAND_COUNT, bandHz, FLOOR_DB } from '../../dsp/bands.js';
import type { TapSide, TapReader } from './tap.js';
import type { Spectrum } from '../pedal/listening-status.js';
import { Fourier } from './fourier.js';

/** Long enough to part the harmonics of a bass note. */
const WINDOW_SECONDS = 0.16;

export class SpectrumAnalyser {
  private fourier: Fourier | undefined;
  private rate = 0;

  /** `tap` is null while there is no audio. */
  measure(tap: TapReader | null): Spectrum {
    return { input: this.bands(tap, 'input'), output: this.bands(tap, 'output') };
  }

  private bands(tap: TapReader | null, side: TapSide): number[] {
    if (!tap) return Array<number>(BAND_COUNT).fill(FLOOR_DB);
    if (!this.fourier || tap.rate !== this.rate) this.fourier = new Fourier(WINDOW_SECONDS * tap.rate);
    this.rate = tap.rate;
    const powers = this.fourier.powers(tap.latest(side, WINDOW_SECONDS * tap.rate));
    const binsPerHz = this.fourier.size / tap.rate;
    return Array.from({ length: BAND_COUNT }, (_, band) => {
      // The strongest bin, so that a partial reads its own level however wide the band is.
      const [first, last] = [band - 0.5, band + 0.5].map((edge) => Math.round(bandHz(edge) * binsPerHz));
      const power = Math.max(0, ...powers.subarray(first, last + 1));
      return Math.max(FLOOR_DB, Math.min(0, Math.round(10 * Math.log10(power)))) + 0;
    });
  }
}
