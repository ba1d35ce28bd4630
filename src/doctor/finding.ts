import type { Files } from '../daemon/audio/device/cards.js';

/** One result of `sallen doctor`. The field names and the checks' names are public: `doctor --json`. */
export interface Finding {
  check: string;
  /** `warn`: the pedal plays, but worse or with less. `fail`: it does not play. */
  level: 'ok' | 'warn' | 'fail';
  message: string;
  /** Shell commands that mend it, one to a line. */
  remedy?: string;
}

/** What the checks of the host read. */
export interface Host extends Files {
  user: string;
  uid: number;
  /** Of this process, which keeps the groups that it had at login. */
  gids: number[];
}
