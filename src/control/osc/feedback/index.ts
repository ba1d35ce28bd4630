import type { Pedal } from '../../pedal/index.js';
import type { Origin } from '../../pedal/store.js';
import { MethodReading, type Client } from './client.js';
import type { AddressSpace } from '../space/index.js';

const INTERVAL_MS = 33;

/** Brings every client up to date, at most about 30 times a second, and rests while nothing changes. */
export class Feedback {
  readonly clients = new Set<Client>();
  private readonly unsubscribe: (() => void)[];
  private timer?: NodeJS.Timeout;
  private updatedMs = -Infinity;

  constructor(
    { store, presets, mapper, tuner }: Pedal,
    private readonly space: AddressSpace,
  ) {
    this.unsubscribe = [store, presets, mapper, tuner].map((source) => source.onChange(() => this.wake()));
  }

  add(client: Client): void {
    this.clients.add(client);
    this.wake();
  }

  /** Sends the whole state again. */
  refresh(origin: Origin): void {
    for (const client of this.clients) if (client.origin === origin) client.forget();
    this.wake();
  }

  wake(): void {
    if (this.timer || this.clients.size === 0) return;
    const waitMs = Math.max(0, this.updatedMs + INTERVAL_MS - performance.now());
    this.timer = setTimeout(() => this.update(), Math.ceil(waitMs));
  }

  close(): void {
    clearTimeout(this.timer);
    this.clients.clear();
    for (const end of this.unsubscribe) end();
  }

  private update(): void {
    this.timer = undefined;
    this.updatedMs = performance.now();
    let state: MethodReading[] | undefined;
    for (const client of this.clients) {
      const { listening } = client;
      const readings = listening
        ? [...listening]
            .flatMap((address) => this.space.own.get(address) ?? [])
            .map((each) => new MethodReading(each))
        : (state ??= this.space.state().map((method) => new MethodReading(method)));
      // The note changes without notice, so those who LISTEN are served by polling.
      if (!client.update(readings) || listening?.size) this.wake();
    }
  }
}
