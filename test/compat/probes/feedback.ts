/** What a controller is sent without asking: OSC feedback, and the values that OSCQuery streams. */

import { on, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { message, parse, sized } from '../../control/osc/wire.js';
import { createUser, launch, PATIENCE_MS, tagsOf, type Daemon } from '../build.js';
import type { JsonObject } from '../compare.js';
import { shapeOf } from '../shape.js';

type Packets = AsyncIterator<Buffer[]>;

/** The types that arrive at each address, up to the message that gives the cutoff as `cutoffHz`. */
async function hearUntil(packets: Packets, cutoffHz: number): Promise<JsonObject> {
  const heard: JsonObject = {};
  for (;;) {
    const [packet] = (await packets.next()).value as Buffer[];
    const { address, args } = parse(packet);
    heard[address] = tagsOf(packet);
    if (address === '/sallen/cutoff' && args[0] === cutoffHz) return heard;
  }
}

async function* unframe(socket: Socket): Packets {
  let unread = Buffer.alloc(0);
  for await (const [chunk] of on(socket, 'data', { signal: AbortSignal.timeout(PATIENCE_MS) })) {
    unread = Buffer.concat([unread, chunk as Buffer]);
    while (unread.length >= 4 && unread.length >= 4 + unread.readUInt32BE()) {
      const end = 4 + unread.readUInt32BE();
      yield [unread.subarray(4, end)];
      unread = unread.subarray(end);
    }
  }
}

/** A new client gets the whole state. It comes over TCP here, since a busy host may drop datagrams. */
async function hearGreeting(daemon: Daemon): Promise<JsonObject> {
  const socket = connect(daemon.oscPort, '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  const packets = unframe(socket);
  socket.write(sized(message('/sallen/refresh', 1)));
  const start = await hearUntil(packets, (await daemon.parameters()).cutoff);
  // A change is sent after the greeting, so it marks the end.
  await daemon.call('/api/parameters', { cutoff: 640 });
  return { ...start, ...(await hearUntil(packets, 640)) };
}

async function hearStream(daemon: Daemon): Promise<JsonObject> {
  const socket = new WebSocket(daemon.url.replace('http', 'ws'));
  onTestFinished(() => socket.terminate());
  const packets = on(socket, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) });
  await once(socket, 'open');
  socket.send(JSON.stringify({ COMMAND: 'LISTEN', DATA: '/sallen/cutoff' }));
  socket.send(message('/sallen/cutoff'));
  await hearUntil(packets, (await daemon.parameters()).cutoff);
  await daemon.call('/api/parameters', { cutoff: 320 });
  return hearUntil(packets, 320);
}

export async function probeFeedback(root: string): Promise<JsonObject> {
  const user = createUser(root);
  writeFileSync(user.configPath, '[osc]\nfeedback = "sender"\n');
  const daemon = await launch(user);
  const greeting = await hearGreeting(daemon);
  const { osc } = await daemon.call('/api/status');
  return { greeting, status: shapeOf({ osc }), stream: await hearStream(daemon) };
}
