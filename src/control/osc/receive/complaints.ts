import { messageOf, UsageError } from '../../../base/errors.js';
import type { Log } from '../../../base/log.js';
import { LIMITS } from '../limits.js';

const QUOTE_LENGTH = 80;

/** Text from the network, short and with nothing in it that a terminal would obey. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text);
}

/** Logs each complaint once, and only so many, because a sender can repeat itself without end. */
export class Complaints {
  /** How many packets, messages and connections were refused, whether logged or not. */
  refused = 0;
  private readonly made = new Set<string>();

  constructor(private readonly log: Log) {}

  refuse(what: string, error: unknown): void {
    this.refused++;
    const text = `OSC: refused ${what}: ${messageOf(error).replace(/([^.?])$/, '$1.')}`;
    // A UsageError repeats the value, which changes with each step of a fader.
    this.once(text, error instanceof UsageError ? what : text);
  }

  isNew(key: string): boolean {
    return this.made.size < LIMITS.complaints && !this.made.has(key);
  }

  /** Complaints with the same `key` are one. */
  once(text: string, key = text): void {
    if (!this.isNew(key)) return;
    this.made.add(key);
    this.log.warn(text.replace(/\p{Cc}/gu, '\ufffd'));
    if (this.made.size === LIMITS.complaints) {
      this.log.warn(
        `After ${LIMITS.complaints} complaints about OSC no more are logged. \`sallen status --json\` counts them.`,
      );
    }
  }
}
