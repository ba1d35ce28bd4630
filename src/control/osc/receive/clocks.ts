/** Notices senders whose time tags are far ahead, as those of a phone with a fast clock are. */

import type { Hint } from '../../pedal/audio-status.js';
import type { Complaints } from './complaints.js';

/** Sequencers send up to about 0.2 s early on purpose. */
const NOTICED_SECONDS = 0.3;
const HINT_MS = 60_000;
const MAX_HOSTS = 16;

function describe(host: string, seconds: number): string {
  const lead = seconds < 120 ? `${seconds.toFixed(1)} s` : `${Math.round(seconds / 60)} minutes`;
  return `The OSC time tags from ${host} are ${lead} ahead of this host's clock, so its controls act late or not at all.`;
}

export class Clocks {
  /** `timetags` in [osc]. */
  obeysTags = true;
  private readonly ahead = new Map<string, { seconds: number; heardMs: number }>();
  private readonly ignored = new Set<string>();

  constructor(private readonly complaints: Complaints) {}

  obeys(host: string): boolean {
    return this.obeysTags && !this.ignored.has(host);
  }

  /** `seconds` is how far ahead the earliest tag of a packet is. */
  hear(host: string, seconds: number): void {
    if (seconds < NOTICED_SECONDS) return void this.ahead.delete(host);
    if (!this.ahead.has(host) && this.ahead.size >= MAX_HOSTS) this.ahead.clear();
    this.ahead.set(host, { seconds, heardMs: performance.now() });
  }

  /** Logs it once, if the host is ahead. */
  complain(host: string): void {
    const { seconds } = this.ahead.get(host) ?? {};
    if (seconds === undefined) return;
    const remedy = 'Unless that is meant, set both clocks, or write timetags = false under [osc].';
    this.complaints.once(`${describe(host, seconds)} ${remedy}`, `clock ${host}`);
  }

  /** Until the daemon stops, the hosts that are ahead at present act at once. Returns them. */
  ignoreAhead(): string[] {
    const hosts = this.current().map(([host]) => host);
    for (const host of hosts) this.ignored.add(host);
    return hosts;
  }

  hints(): Hint[] {
    return this.current().map(([host, { seconds }]) => {
      const text = describe(host, seconds);
      return {
        text: `${text} Set both clocks, or write timetags = false under [osc].`,
        offer: { text, button: 'Ignore its time tags', route: 'osc/ignore-timetags', fields: {} },
      };
    });
  }

  private current(): [string, { seconds: number }][] {
    const nowMs = performance.now();
    return [...this.ahead].filter(([host, { heardMs }]) => this.obeys(host) && nowMs - heardMs < HINT_MS);
  }
}
