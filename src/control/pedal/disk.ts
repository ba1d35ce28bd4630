/**
 * "Saved" means on the disk. A change to something stored, such as a preset or a mapping, is written at once, and
 * confirmed only when that is done. Knobs and the place in a set list are saved too, but nobody waits for them.
 */

import { Failure } from '../../base/errors.js';
import type { Trouble } from '../../base/trouble.js';
import type { Unsaved } from './status.js';

/** The change holds while the daemon runs, which goes on trying to write it. */
export class NotSaved extends Failure {}

export class Disk {
  /** Why the last write failed, until one succeeds. */
  unsaved: Unsaved | null = null;
  /** Counts the changes to what is stored. */
  revision = 0;
  /** The write of the changes that were made in this very turn, if any were. */
  due: Promise<void> | undefined;
  /** Writes all that is unsaved, and sets `unsaved`. The daemon provides it. */
  flush = (): Promise<void> => Promise.resolve();
  private latest = Promise.resolve();

  get trouble(): Trouble | null {
    return this.unsaved && { cause: 'unsaved', name: this.unsaved.cause, detail: this.unsaved.message };
  }

  changed(): void {
    this.revision++;
    this.latest = this.due ??= Promise.resolve().then(async () => {
      this.due = undefined;
      await this.flush();
      if (this.trouble) throw new NotSaved(this.trouble);
    });
    this.latest.catch(() => undefined);
  }

  /** Resolves to what `act` gives, once whatever it has stored is on the disk. Rejects with a NotSaved. */
  async confirm<T>(act: () => T | Promise<T>): Promise<T> {
    const { revision } = this;
    const result = await act();
    if (revision !== this.revision) await this.latest;
    return result;
  }
}
