import type { Log } from '../../base/log.js';
import { explainFileError } from '../../base/file-errors.js';

/** A change must be on the disk within 2 s, and an SD card can take half a second to sync. */
const SAVE_DELAY_MS = 1250;

interface Options {
  /** What messages call the place. */
  dir: string;
  snapshot(): string;
  write(text: string): Promise<void>;
  log: Log;
}

/** Gathers changes into few writes, one at a time. More changes never put a write off. */
export class Saver {
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();
  private failing = false;
  private closed = false;

  /** `written` is what need not be written again. */
  constructor(
    private readonly options: Options,
    private written?: string,
  ) {}

  changed(): void {
    if (!this.closed) this.timer ??= setTimeout(() => void this.flush(), SAVE_DELAY_MS).unref();
  }

  /** Writes what is still unsaved. Never rejects. */
  close(): Promise<void> {
    this.closed = true;
    return this.flush();
  }

  /** Writes what is unsaved without the delay, and says whether all is on the disk. */
  async saveNow(): Promise<boolean> {
    await this.flush();
    return !this.failing;
  }

  private flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.writing = this.writing.then(() => this.save()));
  }

  private async save(): Promise<void> {
    const { dir, log } = this.options;
    try {
      const text = this.options.snapshot();
      if (text !== this.written) await this.options.write(text);
      this.written = text;
      if (this.failing) log.info(`The state is being saved in ${dir} again.`);
      this.failing = false;
    } catch (error) {
      if (!this.failing) {
        log.warn(
          `${explainFileError('save the state in', dir, error)} The sound goes on, but a restart would lose changes.`,
        );
      }
      this.failing = true;
      this.changed();
    }
  }
}
