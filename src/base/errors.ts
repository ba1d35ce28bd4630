import { explain, plainly, type Trouble } from './trouble.js';

/** A failure whose message names the cause and the remedy. Shown without a stack; exit status 1. */
export class Failure extends Error {
  readonly trouble: Trouble;

  /** Give codes where the sentence could reach a phone, and would name a flag or a command. */
  constructor(why: string | Trouble) {
    super(typeof why === 'string' ? why : explain(why));
    this.trouble = typeof why === 'string' ? plainly(why) : why;
  }
}

/** A mistake in what the user typed, sent or configured. Exit status 2. */
export class UsageError extends Failure {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function troubleOf(error: unknown): Trouble {
  return error instanceof Failure ? error.trouble : plainly(messageOf(error));
}

/** The system's name for an error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
