/** Tells xruns that last from those that pass. */

/** Xruns last once they have come in so many different seconds of the last so many. */
const TROUBLED_SECONDS = 5;
const WINDOW_SECONDS = 30;

/** A stall causes many xruns at once, and no longer buffer would have helped. So seconds are counted, not xruns. */
export class XrunWatch {
  private troubled: boolean[] = [];

  constructor(private xruns: number) {}

  /** Call it once a second with the count of all xruns so far. Returns whether they last. */
  note(xruns: number): boolean {
    this.troubled = [...this.troubled, xruns !== this.xruns].slice(-WINDOW_SECONDS);
    this.xruns = xruns;
    return this.troubled.filter(Boolean).length >= TROUBLED_SECONDS;
  }
}
