import type { Presets } from '../presets/index.js';

const PROGRAMS = 128;

/** The bank that one channel has selected. It stays for every later program change. */
export class ProgramBank {
  private coarse = 0;
  private fine = 0;
  private fineIsFresh = false;

  /** CC 0. It resets the other half, unless that was sent first for the same program change. */
  selectCoarse(value: number): void {
    this.coarse = value;
    if (!this.fineIsFresh) this.fine = 0;
  }

  /** CC 32. */
  selectFine(value: number): void {
    [this.fine, this.fineIsFresh] = [value, true];
  }

  /** Pedalboards count their banks in either half alone. */
  get number(): number {
    const { coarse, fine } = this;
    return coarse > 0 && fine > 0 ? coarse * PROGRAMS + fine : coarse + fine;
  }

  /** Keyboards send the banks of their own sounds, so a bank with no preset in it counts as the first. */
  presetFor(program: number, presets: Presets): number {
    this.fineIsFresh = false;
    const offset = this.number * PROGRAMS;
    const isUsed =
      offset > 0 && presets.list().some(({ number }) => number > offset && number <= offset + PROGRAMS);
    return isUsed ? offset + program : program;
  }
}
