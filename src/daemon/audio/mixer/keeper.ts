/** What a pedal does to a card's mixer unasked. */

import { isDeepStrictEqual } from 'node:util';
import type { SeenCard, SeenCards } from '../seen-cards.js';
import type { Reading } from './reading.js';
import { isAsAlsactlLeaves, isUnmet, type MixerNeed } from './rules.js';

/** udev and the boot each run alsactl, which on a busy host may come after sallen. */
const ALSACTL_MS = 30_000;

interface Arrival {
  atMs: number;
  isNew: boolean;
  /** The controls that have been set since. None is set twice. */
  set: Set<string>;
}

export class Keeper {
  private readonly arrivals = new Map<string, Arrival>();

  constructor(private readonly seen: SeenCards) {}

  /** What to remember of the card, and its needs with the values that they are to have now. */
  plan(
    { device: { id }, needs }: Reading,
    plugged: string,
    nowMs: number,
  ): { card: SeenCard; needs: MixerNeed[] } {
    const known = this.seen.get(id);
    const hasCome = known?.plugged !== plugged;
    // The owner has set the amplifier to suit a card that played before sallen looked at mixers.
    const isNew = !known?.plugged && !this.seen.isFromBefore;
    if (hasCome) this.arrivals.set(id, { atMs: nowMs, isNew, set: new Set() });
    const last = this.arrivals.get(id);
    const arrival = last && nowMs - last.atMs < ALSACTL_MS ? last : undefined;
    const controls = { ...known?.controls };

    const planned = needs.map((need): MixerNeed => {
      const { key, values } = need.control;
      const stored = key in controls ? controls[key] : undefined;
      if (arrival && !arrival.set.has(key) && (hasCome || isAsAlsactlLeaves(need))) {
        // alsactl stores a mixer only at a proper shutdown. After a pulled plug, the card is as it was first found.
        const isBack = stored && isDeepStrictEqual(values, stored.found);
        const next = { ...need, wanted: arrival.isNew ? need.wanted : isBack ? stored.kept : values };
        if (isUnmet(next)) arrival.set.add(key);
        return next;
      }
      // Whatever has moved since, the player has moved.
      if (stored && (!arrival || arrival.set.has(key))) controls[key] = { ...stored, kept: values };
      return { ...need, wanted: values };
    });
    return { card: { ...known, id, plugged, controls }, needs: planned };
  }
}
