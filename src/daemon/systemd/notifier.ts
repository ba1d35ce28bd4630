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

/**
 * Does nothing unless systemd set NOTIFY_SOCKET. The watchdog is fed only while `isAlive()`.
 * The variables stay in the environment, because the daemon may replace itself and must go on notifying.
 */
export function createNotifier(
  send: (socketPath: string, text: string) => void,
  isAlive: () => boolean,
  env: NodeJS.ProcessEnv = process.env,
): Notifier {
  const notify = (text: string): void => {
    if (!env.NOTIFY_SOCKET) return;
    try {
      send(env.NOTIFY_SOCKET, text);
    } catch {
      // A manager that is busy or gone is no reason to stop the sound.
    }
  };

  const timeoutMs = watchdogTimeoutMs(env);
  const feed = (): void => {
    if (isAlive()) notify('WATCHDOG=1');
  };
  const feeder = timeoutMs ? setInterval(feed, timeoutMs / FEEDS_PER_TIMEOUT).unref() : undefined;

  return {
    ready: () => notify('READY=1'),
    // A newline would start another assignment, and device names come from outside.
    status: (text) => notify(`STATUS=${text.replace(/\p{Cc}+/gu, ' ')}`),
    reloading: () => notify(`RELOADING=1\nMONOTONIC_USEC=${process.hrtime.bigint() / 1000n}`),
    stopping: () => {
      clearInterval(feeder);
      notify('STOPPING=1');
    },
  };
}

/** 0 if there is no watchdog, or if it watches another process whose environment we inherited. */
function watchdogTimeoutMs(env: NodeJS.ProcessEnv): number {
  if (!env.NOTIFY_SOCKET || (env.WATCHDOG_PID && Number(env.WATCHDOG_PID) !== process.pid)) return 0;
  const timeoutMs = Number(env.WATCHDOG_USEC) / 1000;
  return timeoutMs > 0 && timeoutMs < 2 ** 31 ? timeoutMs : 0;
}
