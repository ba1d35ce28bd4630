/** The live feed: knob moves come in, and whatever changed in the status goes out, with the spectrum on request. */

import type { WebSocket } from 'ws';
import { UsageError } from '../../base/errors.js';
import { SpectrumAnalyser } from '../listening/spectrum.js';
import type { Pedal } from '../pedal/index.js';
import { checkExpected } from '../presets/expected.js';
import { checkDeadline, readClock } from './deadline.js';
import { encode, leanStatus, type Encoded } from './lean.js';
import { asFields, describeError, parseFields, type Fields } from './reply.js';
import { setParameters } from './routes/playing.js';
import type { Routes } from './routes/route.js';
import { fullStatus, quickStatus, type StatusSources } from './status.js';

const TICK_MS = 33;
/** Devices, presets and mappings change seldom and cost more to gather. */
const TICKS_PER_FULL_STATUS = 8;
const TICKS_PER_SPECTRUM = 2;
/** What may be on its way to a lean client. The kernel alone would queue many seconds' worth for a slow link. */
const WINDOW_CHARACTERS = 6000;

function move(pedal: Pedal, message: Fields, origin: string): void {
  checkDeadline(message.deadline);
  checkExpected(pedal.presets, message);
  setParameters(pedal.store, asFields(message.set), origin);
}

function objectOf(fields: Encoded): string {
  return `{${fields.map(([field, json]) => `"${field}":${json}`).join()}}`;
}

class StatusReader {
  /** The last `sequence` that has been applied. */
  applied = 0;
  wantsSpectrum = false;
  private confirmed = 0;
  /** Each field of the status as it was last sent, in JSON. */
  private readonly sent = new Map<string, string>();
  /** In characters. A ping carries the first count, and its pong says that so much has arrived. */
  private readonly flow = { written: 0, asked: 0, arrived: 0 };

  constructor(
    private readonly socket: WebSocket,
    readonly lean: boolean,
  ) {
    socket.on('pong', (data) => (this.flow.arrived = Math.max(this.flow.arrived, Number(String(data)) || 0)));
  }

  /** A slow reader skips updates rather than queueing them, and gets the latest when it catches up. */
  hasRoom(share = 1): boolean {
    const { written, arrived } = this.flow;
    return this.socket.bufferedAmount === 0 && (!this.lean || written - arrived < share * WINDOW_CHARACTERS);
  }

  send(text: string): void {
    const { flow, socket } = this;
    socket.send(text);
    flow.written += text.length;
    if (!this.lean || flow.written - flow.asked < WINDOW_CHARACTERS / 4) return;
    socket.ping(String((flow.asked = flow.written)));
  }

  /** With `always`, a message goes out even if nothing changed, so that the panel can tell silence from loss. */
  update(fields: Encoded, always: boolean): void {
    const changed = fields.filter(([field, json]) => this.sent.get(field) !== json);
    if (changed.length === 0 && this.applied === this.confirmed && !always) return;
    for (const [field, json] of changed) this.sent.set(field, json);
    this.confirmed = this.applied;
    this.send(
      `{"confirmed":${this.confirmed},"clock":${Math.floor(readClock())},"status":${objectOf(changed)}}`,
    );
  }
}

export class LiveFeed {
  /** With whether each is owed the slow part of the status. */
  private readonly readers = new Map<StatusReader, boolean>();
  private readonly analyser = new SpectrumAnalyser();
  private timer: NodeJS.Timeout | undefined;
  private ticks = 0;
  private attached = 0;

  constructor(private readonly sources: StatusSources) {}

  attach(socket: WebSocket, lean: boolean): void {
    const reader = new StatusReader(socket, lean);
    const origin = `web:${++this.attached}`;
    socket.on('message', (data: Buffer) => this.receive(reader, data.toString(), origin));
    socket.on('close', () => {
      this.readers.delete(reader);
      if (this.readers.size === 0) clearInterval(this.timer);
    });
    if (this.readers.size === 0) this.timer = setInterval(() => this.tick(), TICK_MS);
    this.readers.set(reader, false);
    const status = fullStatus(this.sources);
    reader.update(encode(lean ? leanStatus(status) : status, lean), true);
  }

  private receive(reader: StatusReader, text: string, origin: string): void {
    try {
      const message = parseFields(text);
      const { set, sequence, spectrum } = message;
      if (typeof sequence === 'number' && Number.isFinite(sequence)) reader.applied = sequence;
      if (spectrum !== undefined) {
        if (typeof spectrum !== 'boolean') throw new UsageError('"spectrum" must be true or false.');
        reader.wantsSpectrum = spectrum;
        if (set === undefined) return;
      }
      move(this.sources.pedal, message, origin);
    } catch (error) {
      reader.send(JSON.stringify(describeError(error)));
    }
  }

  /** Each part is gathered once for all who look, and not at all if nobody does. */
  private tick(): void {
    const { sources } = this;
    const ticks = ++this.ticks;
    const quick: Encoded[] = [];
    let whole: Encoded | undefined, lean: Encoded | undefined;
    let spectrum: string | undefined;
    for (const [reader, wasOwed] of this.readers) {
      const isOwed = wasOwed || ticks % TICKS_PER_FULL_STATUS === 0;
      const hasRoom = reader.hasRoom();
      this.readers.set(reader, isOwed && !hasRoom);
      if (!hasRoom) continue;
      if (!isOwed)
        reader.update(
          (quick[Number(reader.lean)] ??= encode(quickStatus(sources.pedal), reader.lean)),
          false,
        );
      else if (reader.lean) reader.update((lean ??= encode(leanStatus(fullStatus(sources)), true)), true);
      else reader.update((whole ??= encode(fullStatus(sources), false)), true);
      // The spectrum gives way first.
      if (reader.wantsSpectrum && ticks % TICKS_PER_SPECTRUM === 0 && reader.hasRoom(0.5))
        reader.send(
          (spectrum ??= JSON.stringify({ spectrum: this.analyser.measure(sources.pedal.audio.tap) })),
        );
    }
  }
}

export const LIVE_ROUTES: Routes = {
  // For a client that cannot open the WebSocket. It sends its moves, if it has any, and gets the whole lean status.
  'POST /api/live': {
    takes: ['moves'],
    answer(sources, { fields: { moves = [] } }) {
      if (!Array.isArray(moves)) throw new UsageError('"moves" must be a list, such as [{"set": {"q": 8}}].');
      let refusal;
      for (const message of moves) {
        try {
          move(sources.pedal, asFields(message), 'web:live');
        } catch (error) {
          refusal = describeError(error);
        }
      }
      const status: unknown = JSON.parse(objectOf(encode(leanStatus(fullStatus(sources)), true)));
      return { ...refusal, clock: Math.floor(readClock()), status };
    },
  },
};
