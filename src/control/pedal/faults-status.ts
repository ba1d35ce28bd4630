/** What `GET /api/faults` answers. The field names are public. */

export interface Fault {
  /** When it first came and last came, by the pedal's clock. A Pi with no network does not know the time. */
  first: string;
  last: string;
  /** How long the host had been on when it first came. */
  uptimeSeconds: number;
  /** How often it came, with other numbers perhaps. `message` is that of the last time. */
  count: number;
  message: string;
}

export interface FaultReport {
  /** The versions and the computer, for whoever is sent the file. */
  host: string;
  now: string;
  /** The latest first. */
  faults: Fault[];
}
