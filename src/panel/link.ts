/** The panel's copy of the daemon's status, kept fresh over a WebSocket that reconnects by itself. */

import type { Parameter, ParameterName } from '../dsp/parameters/table.js';
import type { Status } from '../control/pedal/status.js';

const RETRY_MS = 500;
/** The daemon speaks several times a second. Wi-Fi that drops out closes no socket, so silence must count. */
const SILENCE_MS = 3000;

export class Link {
  /** Undefined while there is no connection. */
  state: Status | undefined;
  /** The control that was moved last on this page. */
  touched: ParameterName = 'cutoff';
  private socket: WebSocket | undefined;
  private timer: number | undefined;
  private sequence = 0;
  private reported: Partial<Status> = {};
  /** Moves that the daemon has not confirmed yet. They win over its reports, so no knob fights the finger. */
  private readonly unconfirmed = new Map<ParameterName, { value: number; sequence: number }>();

  constructor(private readonly onChange: () => void) {
    this.connect();
  }

  set(...moves: [Parameter, number][]): void {
    if (!this.state) return;
    const sequence = ++this.sequence;
    for (const [{ name }, value] of moves) this.unconfirmed.set(name, { value, sequence });
    const set = Object.fromEntries(moves.map(([{ name }, value]) => [name, value]));
    this.socket?.send(JSON.stringify({ set, sequence }));
    this.touched = moves[0][0].name;
    this.merge();
  }

  private connect(): void {
    this.socket = new WebSocket(`ws://${location.host}/api/live`);
    this.socket.onmessage = ({ data }: MessageEvent<string>) => this.receive(data);
    this.socket.onclose = () => this.drop();
    this.after(SILENCE_MS, () => this.drop());
  }

  private receive(json: string): void {
    const { confirmed, status } = JSON.parse(json) as { confirmed: number; status?: Partial<Status> };
    this.after(SILENCE_MS, () => this.drop());
    if (!status) return;
    Object.assign(this.reported, status);
    for (const [name, { sequence }] of this.unconfirmed) {
      if (sequence <= confirmed) this.unconfirmed.delete(name);
    }
    this.merge();
  }

  private merge(): void {
    const reported = this.reported as Status;
    const parameters = { ...reported.parameters };
    for (const [name, { value }] of this.unconfirmed) parameters[name] = value;
    this.state = { ...reported, parameters };
    this.onChange();
  }

  private drop(): void {
    if (this.socket) this.socket.onmessage = this.socket.onclose = null;
    this.socket?.close();
    this.unconfirmed.clear();
    this.state = undefined;
    this.onChange();
    this.after(RETRY_MS, () => this.connect());
  }

  private after(delayMs: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delayMs);
  }
}

/** Calls the HTTP API. Throws an Error whose message is meant for the player. */
export async function post<T>(path: string, fields: object = {}, signal?: AbortSignal): Promise<T> {
  const request = { method: 'POST', body: JSON.stringify(fields), signal };
  const response = await fetch(`/api/${path}`, request).catch(() => {
    throw new Error('The pedal does not answer.');
  });
  const body = (await response.json()) as T & { error: string };
  if (!response.ok) throw new Error(body.error);
  return body;
}
