/** A failure whose message names the cause and the remedy. Shown without a stack; exit status 1. */
export class Failure extends Error {}

/** A mistake in what the user typed, sent or configured. Exit status 2. */
export class UsageError extends Failure {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's name for an error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
