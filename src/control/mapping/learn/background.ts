import type { ControlEvent } from '../control.js';
import { timeOf } from '../history.js';
import type { Gesture } from './gesture.js';
import { atMost, type Verdict } from './verdict.js';

/** A keyboard sends volume, pan and the like within this time of a program change. */
const PATCH_MS = 30;
const BANK_SELECT_MS = 500;
const BANK_SELECT = [0, 32];
/** The selectors of RPN and NRPN, the fine half of a velocity, and from 120 the channel modes. */
const HOUSEKEEPING = [...BANK_SELECT, 88, 98, 99, 100, 101];
const FIRST_CHANNEL_MODE = 120;
/** Messages that are closer than this were sent by a program, not by a foot. */
const MACHINE_MS = 20;
const MAX_REMEMBERED = 256;

/** Knows what instruments send while they are simply being played, and lowers the confidence in that. */
export class Background {
  private readonly programs: ControlEvent[] = [];
  private readonly notes: ControlEvent[] = [];

  hear(event: ControlEvent): void {
    const { kind } = event.control;
    const list = kind === 'program' ? this.programs : kind === 'note' && event.value > 0 ? this.notes : [];
    if (list.push({ ...event, timeMs: timeOf(event) }) > MAX_REMEMBERED) list.shift();
  }

  /** Undefined if the gesture is certainly not the player's answer. */
  discount(gesture: Gesture, verdict: Verdict): Verdict | undefined {
    const { control, first } = gesture;
    switch (control.kind) {
      case 'aftertouch':
      case 'timbre':
        return atMost('doubtful', verdict);
      case 'bend':
        return this.notes.some(({ origin }) => origin === first.origin)
          ? atMost('doubtful', verdict)
          : verdict;
      case 'note':
        return this.amongOthers(this.notes, gesture, verdict);
      case 'program':
        return this.amongOthers(this.programs, gesture, verdict);
      case 'cc':
      case 'cc14':
        return this.isPatchChange(gesture, control.number) || isHousekeeping(gesture, control.number)
          ? undefined
          : verdict;
      default:
        return verdict;
    }
  }

  /** One note of a tune, or one patch of several, is not a switch, unless it was struck twice at the end. */
  private amongOthers(heard: readonly ControlEvent[], { first }: Gesture, verdict: Verdict): Verdict {
    const numberOf = ({ control }: ControlEvent): number => ('number' in control ? control.number : -1);
    const isIt = heard
      .filter(({ origin, channel }) => origin === first.origin && channel === first.channel)
      .map((event) => numberOf(event) === numberOf(first));
    if (isIt.every(Boolean)) return verdict;
    return atMost(isIt.slice(-2).every(Boolean) ? 'likely' : 'last resort', verdict);
  }

  private isPatchChange({ first, samples }: Gesture, number: number): boolean {
    const beforeMs = BANK_SELECT.includes(number) ? BANK_SELECT_MS : PATCH_MS;
    const changes = this.programs.filter(({ origin }) => origin === first.origin).map(timeOf);
    return samples.every(({ timeMs }) =>
      changes.some((at) => timeMs >= at - beforeMs && timeMs <= at + PATCH_MS),
    );
  }
}

/** Knob boxes use these numbers too, so they count once they have been swept, or pressed by a foot. */
function isHousekeeping({ samples, values, high }: Gesture, number: number): boolean {
  if (!HOUSEKEEPING.includes(number) && number < FIRST_CHANNEL_MODE) return false;
  if (values.size > 8) return false;
  const isSlow = samples.some(({ timeMs }, at) => at > 0 && timeMs - samples[at - 1].timeMs >= MACHINE_MS);
  return !isSlow || high === 0;
}
