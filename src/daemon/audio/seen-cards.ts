/** The cards that have been chosen on this host, and what was done to their mixers. A section of the saved state. */

import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';

export const SEEN_SECTION = 'cards';
const MOST_CARDS = 100;

const values = z.array(z.number());
const seenCard = z.object({
  id: z.string(),
  /** The faults of its mixer that the player has chosen to leave. */
  left: z.array(z.string()).optional(),
  /** Tells one time that it was plugged in from the next. */
  plugged: z.string().optional(),
  /** Each control that sallen has changed: how it found it, and how it last stood. */
  controls: z.record(z.string(), z.object({ found: values, kept: values })).optional(),
});

const list = z.array(seenCard);
/** A pedal that was upgraded stays marked: any of its owner's cards may turn up in a later run. */
const section = z.union([list, z.object({ sinceUpgrade: list })]);

export type SeenCard = z.infer<typeof seenCard>;

export class SeenCards {
  readonly key = SEEN_SECTION;
  readonly local = true;
  /** The state is from a sallen that kept no such list, so a card that is not in it may have played before. */
  isFromBefore = true;
  /** Undefined if the saved state has no such section. */
  private cards: SeenCard[] | undefined;
  private readonly listeners = new Listeners();

  get ids(): string[] {
    return this.cards?.map(({ id }) => id) ?? [];
  }

  get(id: string): SeenCard | undefined {
    return this.cards?.find((card) => card.id === id);
  }

  set(card: SeenCard): void {
    if (JSON.stringify(card) === JSON.stringify(this.get(card.id))) return;
    this.cards = [card, ...(this.cards ?? []).filter(({ id }) => id !== card.id)].slice(0, MOST_CARDS);
    this.listeners.tell();
  }

  restore(value: unknown): void {
    const { data } = section.safeParse(value);
    if (!data) throw new UsageError('It is no list of sound cards');
    this.cards = Array.isArray(data) ? data : data.sinceUpgrade;
    this.isFromBefore = !Array.isArray(data);
  }

  snapshot(): z.infer<typeof section> | undefined {
    return this.cards && this.isFromBefore ? { sinceUpgrade: this.cards } : this.cards;
  }

  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }
}
