/** The panel's copy of the daemon's status, kept fresh over a WebSocket that reconnects by itself. */

import type { Spectrum } from '../../control/pedal/listening-status.js';
import type { Status } from '../../control/pedal/status.js';
import type { ParameterName, ParameterValues } from '../../dsp/parameters/table.js';
import { Cell, usePart } from './cell.js';

const RETRY_MS = 500;
/** The daemon speaks several times a second. Wi-Fi that drops out closes no socket, so silence must count. */
const SILENCE_MS = 3000;

/** `locked` is a pedal that asks for the PIN before anything else. `off` was switched off from this page. */
export type Connection = 'starting' | 'open' | 'lost' | 'locked' | 'off';

export interface Access {
  unlocked: boolean;
  local: boolean;
  guards: 'set-up' | 'all';
}

interface Message {
  confirmed: number;
  status?: Partial<Status>;
  spectrum?: Spectrum;
}

class Link {
  /** The last that was heard, also while there is no connection. A field that did not change stays the same object. */
  readonly status = new Cell<Status | undefined>(undefined);
  readonly connection = new Cell<Connection>('starting');
  readonly spectrum = new Cell<Spectrum | undefined>(undefined);
  /** The control that was moved last on this page. */
  touched: ParameterName = 'cutoff';
  private socket: WebSocket | undefined;
  private timer: number | undefined;
  private frame: number | undefined;
  private heard: Spectrum | undefined;
  private sequence = 0;
  private wantsSpectrum = false;
  private switchingOff = false;
  private reported: Partial<Status> = {};
  /** Moves that the daemon has not confirmed yet. They win over its reports, so no knob fights the finger. */
  private readonly unconfirmed = new Map<ParameterName, { value: number; sequence: number }>();

  connect(): void {
    const scheme = location.protocol === 'https:' ? 'wss' : 'ws';
    this.socket = new WebSocket(`${scheme}://${location.host}/api/live`);
    this.socket.onopen = () => this.wantsSpectrum && this.send({ spectrum: true });
    this.socket.onmessage = ({ data }: MessageEvent<string>) => this.receive(JSON.parse(data) as Message);
    this.socket.onclose = () => this.drop();
    this.after(SILENCE_MS, () => this.drop());
  }

  set(values: Partial<ParameterValues>): void {
    if (this.connection.value !== 'open') return;
    const sequence = ++this.sequence;
    const moves = Object.entries(values) as [ParameterName, number][];
    for (const [name, value] of moves) this.unconfirmed.set(name, { value, sequence });
    this.send({ set: values, sequence });
    this.touched = moves[0][0];
    this.publish();
  }

  /** The daemon computes the spectrum only while some page wants it. */
  wantSpectrum(wanted: boolean): void {
    if (wanted === this.wantsSpectrum) return;
    this.wantsSpectrum = wanted;
    this.spectrum.value = this.heard = undefined;
    this.send({ spectrum: wanted });
  }

  /** From here on, silence is no fault. A pedal that answers again after it is back in use. */
  expectSilence(): void {
    this.switchingOff = true;
    this.connection.value = 'off';
  }

  private send(message: object): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  private receive({ confirmed, status, spectrum }: Message): void {
    this.after(SILENCE_MS, () => this.drop());
    if (spectrum) this.heard = spectrum;
    // A slow phone must skip reports, or it would fall ever further behind them.
    this.frame ??= requestAnimationFrame(() => this.show());
    if (!status) return;
    Object.assign(this.reported, status);
    for (const [name, { sequence }] of this.unconfirmed) {
      if (sequence <= confirmed) this.unconfirmed.delete(name);
    }
  }

  private show(): void {
    this.frame = undefined;
    this.publish();
    if (this.wantsSpectrum) this.spectrum.value = this.heard;
    if (!this.switchingOff) this.connection.value = 'open';
  }

  private publish(): void {
    const status = { ...this.reported } as Status;
    for (const [name, { value }] of this.unconfirmed)
      status.parameters = { ...status.parameters, [name]: value };
    this.status.value = status;
  }

  private drop(): void {
    if (this.socket) this.socket.onmessage = this.socket.onclose = null;
    this.socket?.close();
    cancelAnimationFrame(this.frame ?? 0);
    this.frame = undefined;
    this.unconfirmed.clear();
    this.spectrum.value = this.heard = undefined;
    this.switchingOff = false;
    if (this.connection.value === 'open') this.connection.value = 'lost';
    this.after(RETRY_MS, () => void this.retry());
  }

  /** A browser does not say why a WebSocket was refused, so this asks first. */
  private async retry(): Promise<void> {
    const access = await fetch('/api/access', { signal: AbortSignal.timeout(SILENCE_MS) })
      .then((response) => response.json() as Promise<Access>)
      .catch(() => undefined);
    if (access && (access.unlocked || access.guards !== 'all')) {
      // The pedal may answer here and still refuse the WebSocket. The page must not stay blank then.
      if (this.connection.value === 'starting') this.connection.value = 'lost';
      return this.connect();
    }
    if (access) this.connection.value = 'locked';
    else if (this.connection.value !== 'off') this.connection.value = 'lost';
    this.after(RETRY_MS, () => void this.retry());
  }

  private after(delayMs: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delayMs);
  }
}

export const link = new Link();

/** For event handlers. Nothing that has one is drawn before the first status. */
export function statusNow(): Status {
  return link.status.value as Status;
}

/** Follows one part of the status. `select` must give a field or a plain value, not an object of its own making. */
export function useStatus<Part>(select: (status: Status) => Part): Part {
  return usePart(link.status, (status) => select(status as Status));
}

export function useParameter(name: ParameterName): number {
  return useStatus(({ parameters }) => parameters[name]);
}
