import { codeOf } from '../../base/errors.js';
import { explainFileError } from '../../base/file-errors.js';
import type { Log } from '../../base/log.js';
import type { Disk } from '../../control/pedal/disk.js';
import type { Unsaved } from '../../control/pedal/status.js';

/** A knob must be on the disk within 2 s, and an SD card can take half a second to sync. */
const SAVE_DELAY_MS = 1250;

const CAUSES: Partial<Record<string, Unsaved['cause']>> = {
  ENOSPC: 'full',
  EDQUOT: 'full',
  EROFS: 'read-only',
  EACCES: 'denied',
  EPERM: 'denied',
};

interface Saving {
  /** What messages call the place. */
  dir: string;
  snapshot(): string;
  write(text: string): Promise<void>;
  disk: Pick<Disk, 'unsaved'>;
  log: Log;
}

/** Gathers changes into few writes, one at a time. More changes never put a write off. */
export class Saver {
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();
  private closed = false;

  /** `written` is what need not be written again. */
  constructor(
    private readonly saving: Saving,
    private written?: string,
  ) {}

  changed(): void {
    if (!this.closed) this.timer ??= setTimeout(() => void this.flush(), SAVE_DELAY_MS).unref();
  }

  close(): Promise<void> {
    this.closed = true;
    return this.flush();
  }

  /** Writes what is unsaved without the delay. Never rejects: the disk's `unsaved` tells of a failure. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.writing = this.writing.then(() => this.save()));
  }

  private async save(): Promise<void> {
    const { dir, disk, log } = this.saving;
    try {
      const text = this.saving.snapshot();
      if (text !== this.written) await this.saving.write(text);
      this.written = text;
      if (disk.unsaved) log.info(`The state is being saved in ${dir} again.`);
      disk.unsaved = null;
    } catch (error) {
      const message = `${explainFileError('save the state in', dir, error)} The sound goes on, but a restart would lose your changes.`;
      if (!disk.unsaved) log.warn(message);
      disk.unsaved = { cause: CAUSES[codeOf(error) ?? ''] ?? 'other', message };
      this.written = undefined;
      this.changed();
    }
  }
}
