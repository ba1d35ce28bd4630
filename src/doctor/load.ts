/** Will this host hold it? */

import { type AudioSettings, DEFAULTS } from '../daemon/audio/settings.js';
import type { Finding } from './finding.js';
import { type Shares, timeHeaviestSound } from './heaviest-sound.js';

/** The other half of a period is for waking up, the driver, and a CPU that is slower when hot or idle. */
const MOST_SHARE = 0.5;
const CHOICES = [64, 128, 256, 512, 1024];
/** For the period in use. The others get the fewest passes. */
const SECONDS = 2;
const USUAL_HTTP_PORT = 8080;

export interface Period {
  rate: number;
  frames: number;
}

/** Blocks for a few seconds. It keeps the ordinary priority, so it does not disturb a pedal that is playing. */
export function checkLoad(
  { rate = DEFAULTS.rate, frames = DEFAULTS.frames }: Pick<AudioSettings, keyof Period>,
  command: string,
): Finding {
  const time = (tried: number): Shares => timeHeaviestSound(rate, tried, tried === frames ? SECONDS : 0);
  return judgeLoad({ rate, frames }, time, command);
}

/** `command` is the start of the remedy, to which the flags are added. */
export function judgeLoad(
  { rate, frames }: Period,
  time: (frames: number) => Shares,
  command: string,
): Finding {
  const check = 'load';
  const shares = time(frames);
  const holds = shares.worst <= MOST_SHARE;
  const measured =
    `the heaviest sound takes ${percent(shares.mean)} of a period of ${frames} frames at ${rate} Hz, ` +
    `and ${percent(shares.worst)} at worst`;
  const others = CHOICES.filter((choice) => (holds ? choice < frames : choice > frames));
  // A longer period evens out the heavy moments, but does not lower the mean much.
  const hopeless = shares.mean > 1.5 * MOST_SHARE;
  const shortest = hopeless ? undefined : others.find((choice) => time(choice).worst <= MOST_SHARE);

  if (holds) {
    const advice = shortest
      ? `Recommended: --frames ${frames}. For less delay, the CPU also holds --frames ${shortest}, if the interface does`
      : `Recommended: --frames ${frames}`;
    return { check, level: 'ok', message: `${measured}\n${advice}` };
  }
  if (shortest) {
    return {
      check,
      level: 'warn',
      message: `${measured}, so it may click\nRecommended: --frames ${shortest}. Under JACK, give the server that period`,
      remedy: `${command} --frames ${shortest}`,
    };
  }
  const slower = rate > DEFAULTS.rate;
  const longest = Math.max(frames, 2 * DEFAULTS.frames);
  const lighter = slower ? 'a lower rate' : 'lighter sounds: two poles, or no drive and no regen';
  return {
    check,
    level: 'warn',
    message: `${measured}, and no buffer leaves it half a period to spare\nRecommended: --frames ${longest}, and ${lighter}`,
    remedy: `${command} --frames ${longest}${slower ? ` --rate ${DEFAULTS.rate}` : ''}`,
  };
}

/** A pedal that runs on `httpPort` is changed in place, since a second one could not start beside it. */
export function commandToSetBuffer(httpPort: number | undefined): string {
  return httpPort === undefined ? 'sallen run' : audioCommand(httpPort);
}

export function audioCommand(httpPort: number): string {
  return httpPort === USUAL_HTTP_PORT ? 'sallen audio' : `sallen audio --http-port ${httpPort}`;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(share < 0.1 ? 1 : 0)} %`;
}
