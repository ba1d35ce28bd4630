/** Which settings to try on a card, and in what order. */

import type { Granted } from '../../native.js';
import { type AudioSettings, DEFAULTS } from '../settings.js';

export interface BufferSize {
  frames: number;
  periods: number;
}

/** What sallen settles on for a card, where the user fixed nothing. */
export interface Tuning extends BufferSize {
  /** Through ALSA's plug layer, which converts formats, channels and rates. */
  plug: boolean;
}

export interface Attempt extends Tuning {
  rate: number;
}

export interface OpenFault {
  /** `period`: a side granted a longer period than was asked for. `silent`: it opened, and no period came. */
  kind: 'rate' | 'format' | 'channels' | 'busy' | 'period' | 'silent' | 'other';
  /** The driver's words. */
  message: string;
  granted?: Granted | undefined;
}

export const USUAL: Tuning = { frames: DEFAULTS.frames, periods: DEFAULTS.periods, plug: false };

const buffers = (...pairs: [number, number][]): BufferSize[] =>
  pairs.map(([frames, periods]) => ({ frames, periods }));
/** A try that stays silent takes 0.6 s, so these steps are wide. */
const WHILE_OPENING = buffers([128, 3], [256, 3], [512, 3], [1024, 3]);
/** Each is followed by a third period. They end at 32 ms, past which a click is the lesser evil. */
const AFTER_XRUNS = buffers([256, 2], [512, 2]);
const LONGEST_SERVER_FRAMES = 512;

function above(steps: BufferSize[], { frames, periods }: BufferSize): BufferSize | undefined {
  return steps.find((step) => step.frames >= frames && step.frames * step.periods > frames * periods);
}

export function fixesBuffer({ frames, periods }: AudioSettings): boolean {
  return (frames ?? periods) !== undefined;
}

/** What is remembered counts only where the user has fixed nothing. */
export function firstTuning(settings: AudioSettings, remembered: Tuning = USUAL): Tuning {
  if (!fixesBuffer(settings)) return remembered;
  return {
    frames: settings.frames ?? USUAL.frames,
    periods: settings.periods ?? USUAL.periods,
    plug: remembered.plug,
  };
}

export function longestPeriod({ inputFrames, outputFrames }: Granted): number {
  return Math.max(inputFrames, outputFrames);
}

export interface Plan {
  settings: AudioSettings;
  first: Attempt;
  /** The rates to try, in order. */
  rates: number[];
}

/** What to try on ALSA after `last` has failed so, or undefined if nothing is left. */
export function nextAttempt(
  last: Attempt,
  { kind, granted }: OpenFault,
  { settings, first, rates }: Plan,
): Attempt | undefined {
  const throughPlug = last.plug ? undefined : { ...first, plug: true };
  if (kind === 'busy') return undefined;
  if (kind === 'format' || kind === 'channels') return throughPlug;
  if (kind === 'period' && granted) return { ...last, frames: longestPeriod(granted) };
  if (kind === 'rate') {
    const rate = rates.at(rates.indexOf(last.rate) + 1);
    // A rate that the user asked for is not made up by resampling.
    return rate ? { ...last, rate } : settings.rate === undefined ? throughPlug : undefined;
  }
  if (settings.frames !== undefined) return throughPlug;
  const steps = WHILE_OPENING.map(({ frames, periods }) => ({
    frames,
    periods: settings.periods ?? periods,
  }));
  const longer = above(steps, last);
  return longer ? { ...last, ...longer } : throughPlug;
}

/** The next longer buffer, or undefined at the end. A sound server has no count of periods to change. */
export function stepUp(tuning: Tuning, isAlsa: boolean): Tuning | undefined {
  const frames = 2 * tuning.frames;
  if (!isAlsa) return frames <= LONGEST_SERVER_FRAMES ? { ...tuning, frames } : undefined;
  // A third period of the card's own length comes before any longer period.
  const third = { frames: tuning.frames, periods: 3 };
  const longer = above(tuning.frames <= LONGEST_SERVER_FRAMES ? [third, ...AFTER_XRUNS] : [], tuning);
  return longer && { ...tuning, ...longer };
}

export function describeTuning({ frames, periods, plug }: Tuning, isAlsa: boolean): string {
  if (!isAlsa) return `${frames} frames`;
  return `${frames} frames × ${periods} periods${plug ? ", through ALSA's plug layer" : ''}`;
}
