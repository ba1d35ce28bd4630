/** The panel's WebSocket: knob moves come in, and whatever changed in the status goes out. */

import type { WebSocket } from 'ws';
import { messageOf } from '../../base/errors.js';
import { setParameters } from './routes/playing.js';
import { asFields, parseFields } from './reply.js';
import { fullStatus, quickStatus, type Sources } from './status.js';

const TICK_MS = 33;
/** Devices, presets and mappings change seldom and cost more to gather. */
const TICKS_PER_FULL_STATUS = 8;

interface Client {
  socket: WebSocket;
  /** Each field of the status as it was last sent, in JSON. */
  sent: Map<string, string>;
  /** The last `sequence` that has been applied, and the last that the client has been told of. */
  applied: number;
  confirmed: number;
}

type Encoded = [field: string, json: string][];

function encode(status: object): Encoded {
  return Object.entries(status).map(([field, value]) => [field, JSON.stringify(value)]);
}

export class LiveFeed {
  private readonly clients = new Set<Client>();
  private timer: NodeJS.Timeout | undefined;
  private ticks = 0;
  private attached = 0;

  constructor(private readonly sources: Sources) {}

  attach(socket: WebSocket): void {
    const client: Client = { socket, sent: new Map(), applied: 0, confirmed: 0 };
    const origin = `web:${++this.attached}`;
    socket.on('message', (data: Buffer) => this.receive(client, data.toString(), origin));
    socket.on('close', () => {
      this.clients.delete(client);
      if (this.clients.size === 0) clearInterval(this.timer);
    });
    if (this.clients.size === 0) this.timer = setInterval(() => this.tick(), TICK_MS);
    this.clients.add(client);
    this.update(client, encode(fullStatus(this.sources)), true);
  }

  private receive(client: Client, text: string, origin: string): void {
    try {
      const { set, sequence } = parseFields(text);
      if (typeof sequence === 'number' && Number.isFinite(sequence)) client.applied = sequence;
      setParameters(this.sources.pedal.store, asFields(set), origin);
    } catch (error) {
      client.socket.send(JSON.stringify({ error: messageOf(error) }));
    }
  }

  private tick(): void {
    const full = ++this.ticks % TICKS_PER_FULL_STATUS === 0;
    const fields = encode(full ? fullStatus(this.sources) : quickStatus(this.sources.pedal));
    for (const client of this.clients) this.update(client, fields, full);
  }

  /** With `always`, a message goes out even if nothing changed, so that the panel can tell silence from loss. */
  private update(client: Client, fields: Encoded, always: boolean): void {
    // A slow reader skips updates rather than queueing them, and gets the latest when it catches up.
    if (client.socket.bufferedAmount > 0 && client.sent.size > 0) return;
    const changed = fields.filter(([field, json]) => client.sent.get(field) !== json);
    if (changed.length === 0 && client.applied === client.confirmed && !always) return;
    for (const [field, json] of changed) client.sent.set(field, json);
    client.confirmed = client.applied;
    const status = changed.map(([field, json]) => `"${field}":${json}`).join();
    client.socket.send(`{"confirmed":${client.confirmed},"status":{${status}}}`);
  }
}
