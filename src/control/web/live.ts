/** The panel's WebSocket: knob moves come in, and whatever changed in the status goes out, with the spectrum on request. */

import type { WebSocket } from 'ws';
import { messageOf, UsageError } from '../../base/errors.js';
import { SpectrumAnalyser } from '../listening/spectrum.js';
import { setParameters } from './routes/playing.js';
import { asFields, parseFields } from './reply.js';
import { fullStatus, quickStatus, type Sources } from './status.js';

const TICK_MS = 33;
/** Devices, presets and mappings change seldom and cost more to gather. */
const TICKS_PER_FULL_STATUS = 8;
const TICKS_PER_SPECTRUM = 2;

interface Client {
  socket: WebSocket;
  /** Each field of the status as it was last sent, in JSON. */
  sent: Map<string, string>;
  /** The last `sequence` that has been applied, and the last that the client has been told of. */
  applied: number;
  confirmed: number;
  wantsSpectrum: boolean;
}

type Encoded = [field: string, json: string][];

/** These lists are long, and stay the same objects until they change. */
const LASTING = ['presets', 'setlists'];
const encoded = new WeakMap<object, string>();

function encodeOnce(list: object): string {
  const json = encoded.get(list) ?? JSON.stringify(list);
  encoded.set(list, json);
  return json;
}

function encode(status: object): Encoded {
  return Object.entries(status).map(([field, value]) => [
    field,
    LASTING.includes(field) ? encodeOnce(value as object) : JSON.stringify(value),
  ]);
}

export class LiveFeed {
  private readonly clients = new Set<Client>();
  private readonly analyser = new SpectrumAnalyser();
  private timer: NodeJS.Timeout | undefined;
  private ticks = 0;
  private attached = 0;

  constructor(private readonly sources: Sources) {}

  attach(socket: WebSocket): void {
    const client: Client = { socket, sent: new Map(), applied: 0, confirmed: 0, wantsSpectrum: false };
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
      const { set, sequence, spectrum } = parseFields(text);
      if (typeof sequence === 'number' && Number.isFinite(sequence)) client.applied = sequence;
      if (spectrum !== undefined) {
        if (typeof spectrum !== 'boolean') throw new UsageError('"spectrum" must be true or false.');
        client.wantsSpectrum = spectrum;
        if (set === undefined) return;
      }
      setParameters(this.sources.pedal.store, asFields(set), origin);
    } catch (error) {
      client.socket.send(JSON.stringify({ error: messageOf(error) }));
    }
  }

  private tick(): void {
    const full = ++this.ticks % TICKS_PER_FULL_STATUS === 0;
    const fields = encode(full ? fullStatus(this.sources) : quickStatus(this.sources.pedal));
    for (const client of this.clients) this.update(client, fields, full);
    if (this.ticks % TICKS_PER_SPECTRUM === 0) this.sendSpectrum();
  }

  /** It is computed once for all who look, and not at all if nobody does. */
  private sendSpectrum(): void {
    let message: string | undefined;
    for (const { socket, wantsSpectrum } of this.clients) {
      if (!wantsSpectrum || socket.bufferedAmount > 0) continue;
      socket.send(
        (message ??= JSON.stringify({ spectrum: this.analyser.measure(this.sources.pedal.audio.tap) })),
      );
    }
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
