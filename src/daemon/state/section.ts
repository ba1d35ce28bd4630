/** A part of the daemon that keeps a value of its own, under one key at the top of the state file. */

interface SectionBase {
  readonly key: string;
  /** At start. Throws a UsageError if the value is of no use. It then stays in the file until the section has another. */
  restore(value: unknown): void;
  /** After `restore`: the stored value must be replaced, even if nothing else changes. */
  readonly isOutdated?: boolean;
  /** Undefined while there is nothing to keep. */
  snapshot(): unknown;
  /** Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void;
}

/** It holds a secret, or belongs to this host alone. A backup leaves it out, and a restore leaves it alone. */
interface LocalSection extends SectionBase {
  readonly local: true;
}

export interface PortableSection extends SectionBase {
  readonly local?: false;
  /** What a backup holds, if that is not `snapshot()`. */
  portable?(): unknown;
  /**
   * Checks a value from a backup, which is undefined if the backup has none, and changes nothing. Throws a
   * UsageError. The function that it returns applies the value while the daemon runs, must not fail, and gives
   * sentences for the user. `isOwn` says that this pedal had the value before a restore.
   */
  prepare(value: unknown, isOwn: boolean): () => Promise<string[]> | string[];
}

export type Section = LocalSection | PortableSection;
