/** Tells systemd how the daemon is doing, in the words of sd_notify(3). Main thread only. */
export interface Notifier {
  /** The controls are up. Also ends a reload, whether or not the new configuration was good. */
  ready(): void;
  /** The line that `systemctl status` shows. */
  status(text: string): void;
  reloading(): void;
  stopping(): void;
}

/** Several feeds to a timeout, so that one late timer or one reopening of the device costs nothing. */
const FEEDS_PER_TIMEOUT = 4;
const RETRY_MS = 250;
/** systemd drops a message of over 4096 bytes whole, and a character takes up to three. */
const MAX_STATUS_LENGTH = 1000;

/**
 * Does nothing unless systemd set NOTIFY_SOCKET. The watchdog is fed only while `isAlive()`.
 * The variables stay in the environment, because the daemon may replace itself and must go on notifying.
 */
export function createNotifier(
  send: (socketPath: string, text: string) => void,
  isAlive: () => boolean,
  env: NodeJS.ProcessEnv = process.env,
): Notifier {
  const delivered = (text: string): boolean => {
    try {
      if (env.NOTIFY_SOCKET) send(env.NOTIFY_SOCKET, text);
      return true;
    } catch {
      return false;
    }
  };

  // `send` never blocks, so it fails while systemd's queue is full, as it can be during boot.
  // A lost READY=1 would get the daemon killed: the latest message of each kind is tried until it arrives.
  const unsent = new Map<string, string>();
  let retry: NodeJS.Timeout | undefined;
  const flush = (): void => {
    clearTimeout(retry);
    for (const [kind, text] of unsent) if (delivered(text)) unsent.delete(kind);
    if (unsent.size > 0) retry = setTimeout(flush, RETRY_MS).unref();
  };
  const notify = (kind: 'state' | 'status', text: string): void => {
    unsent.set(kind, text);
    flush();
  };

  const timeoutMs = watchdogTimeoutMs(env);
  const feed = (): void => {
    if (timeoutMs && isAlive()) delivered('WATCHDOG=1');
  };
  const feeder = timeoutMs ? setInterval(feed, timeoutMs / FEEDS_PER_TIMEOUT).unref() : undefined;

  return {
    ready: () => {
      notify('state', 'READY=1');
      // If the daemon has just replaced itself, the watchdog has been counting all along.
      feed();
    },
    // A newline would start another assignment, and device names come from outside.
    status: (text) =>
      notify('status', `STATUS=${text.replace(/\p{Cc}+/gu, ' ').slice(0, MAX_STATUS_LENGTH)}`),
    reloading: () => notify('state', `RELOADING=1\nMONOTONIC_USEC=${process.hrtime.bigint() / 1000n}`),
    stopping: () => {
      clearInterval(feeder);
      notify('state', 'STOPPING=1');
    },
  };
}

/** 0 if there is no watchdog, or if it watches another process whose environment we inherited. */
function watchdogTimeoutMs(env: NodeJS.ProcessEnv): number {
  if (!env.NOTIFY_SOCKET || (env.WATCHDOG_PID && Number(env.WATCHDOG_PID) !== process.pid)) return 0;
  const timeoutMs = Number(env.WATCHDOG_USEC) / 1000;
  return timeoutMs > 0 && timeoutMs < 2 ** 31 ? timeoutMs : 0;
}
