/** Moves a card's controls so that the level never jumps up. */

import { setTimeout as sleep } from 'node:timers/promises';
import { isUnmet, type MixerNeed } from './rules.js';

/** For each dB. */
const STEP_MS = 100;
const FAINT_DB = -30;
const MOST_STEPS = 60;

/** Gives up on a control as soon as someone else moves it. */
async function fade({ control, wanted }: MixerNeed, from: number[], db: number): Promise<void> {
  const steps = Math.min(MOST_STEPS, Math.max(1, Math.ceil(-db)));
  let now = from;
  for (let step = 1; step <= steps; step++) {
    const next = from.map((value, n) => Math.round(value + ((wanted[n] - value) * step) / steps));
    if (next.join() !== now.join() && !(await control.move(now, next))) return;
    now = next;
    await sleep(STEP_MS, undefined, { ref: false });
  }
}

/** Takes all the needs of one card, met or not: a volume that is up goes down first while a switch is opened. */
export async function meet(needs: MixerNeed[]): Promise<void> {
  const changes = needs.filter(isUnmet);
  const rises = ({ control, wanted }: MixerNeed): boolean =>
    wanted.some((value, n) => value > control.values[n]);
  const set = ({ control, wanted }: MixerNeed): Promise<boolean> => control.move(control.values, wanted);
  for (const need of changes.filter((each) => !rises(each))) await set(need);

  const switches = changes.filter((need) => rises(need) && !need.control.scale);
  const volumes = needs.filter((need) => need.control.scale && (rises(need) || !changes.includes(need)));
  const fades: Parameters<typeof fade>[] = [];
  for (const need of volumes) {
    const { values, scale } = need.control;
    const db = Math.min(...(scale?.db ?? []));
    // Of several outputs, nobody knows which one the amplifier is on.
    if (switches.length > 0 && need.side === 'output' && scale && db > FAINT_DB) {
      const faint = values.map(() => scale.faint);
      if (await need.control.move(values, faint)) fades.push([need, faint, FAINT_DB]);
    } else if (rises(need)) fades.push([need, values, db]);
  }
  for (const need of switches) await set(need);
  // One after the other, since two volumes in a row would add up.
  for (const each of fades) await fade(...each);
}
